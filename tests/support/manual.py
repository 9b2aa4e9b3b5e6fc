"""The manual's pages, and the code and commands in them."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("**/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def failing_commands(page):
    """A lesson marks those that are meant to fail."""
    return [
        shlex.split(line) for line in re.findall(r"(?m)^(gpc .*)  # Fails", page.read_text("utf-8"))
    ]


def commands(page):
    """Those of its shell blocks, and then the whole `gpc` commands in its sentences and tables."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    quoted = re.findall(r"`(gpc [a-z]+ [^`]+)`", page.read_text("utf-8"))
    # An outline has a word in capitals for what the user supplies, or ends at an option's name.
    whole = [text for text in quoted if not re.search(r" \[?[A-Z]+\b| --[a-z-]+$", text)]
    return [shlex.split(re.sub(r"\s+# .*", "", line)) for line in dict.fromkeys(lines + whole)]
