"""The manual's examples run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from gpc_exec import Mission

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def examples(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, code in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
        )
    ]


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples_run(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    for mission in (value for value in names.values() if isinstance(value, Mission)):
        assert mission.summary()["failures"] == []


def scenario_examples():
    """The manual's table of burns is solved by the planner's tests."""
    return [each for each in examples("yaml") if not each.values[0].startswith("burns:")]


@pytest.mark.parametrize("code", scenario_examples())
def test_scenario_examples_load(code, tmp_path):
    (tmp_path / "example.yaml").write_text(code, "utf-8")
    assert Mission.load(tmp_path / "example.yaml").duration > 0


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor
