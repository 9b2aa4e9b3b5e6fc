"""Format times, numbers and counts for people to read."""

import math


def clock(seconds: float) -> str:
    minutes, second = divmod(int(abs(seconds)), 60)
    return f"{'−' if seconds < 0 else ''}{minutes // 60}:{minutes % 60:02}:{second:02}"


def fixed(number: float, decimals: int = 0) -> str:
    """With a true minus sign, and none on zero. A ruined number is a dash."""
    return f"{number:z,.{decimals}f}".replace("-", "−") if math.isfinite(number) else "—"


def significant(number: float, figures: int = 3) -> str:
    """To so many figures, or to the unit. Only a vanishing number has an exponent."""
    if not 1e-6 <= abs(number) < math.inf:
        return f"{number:z.{figures}g}".replace("-", "−") if math.isfinite(number) else "—"
    return fixed(number, max(figures - 1 - math.floor(math.log10(abs(number))), 0))


def date_and_time(iso: str) -> str:
    """An ISO time, to the second."""
    return iso[:19].replace("T", " ")


def percent(share: float, decimals: int = 1) -> str:
    return fixed(100 * share, decimals) + "%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("ch") else "s")


def printable(text: str) -> str:
    """The text, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
