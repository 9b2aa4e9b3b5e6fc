"""Picking one object from a catalogue of 30,000: python -m benchmarks.catalogues"""

import tempfile
from pathlib import Path

from benchmarks.tables import Figure, duration, report
from benchmarks.timing import cpu_seconds
from scenarios.formats.ephemerides import read_state
from tests.support.state_files import ELEMENTS, OMM_SYNTAXES, omm, tle

COUNT, LIMIT = 30_000, 2.0


def main() -> None:
    numbers = range(10_000, 10_000 + COUNT)
    sets = [ELEMENTS | {"OBJECT_NAME": f"SAT {n}", "NORAD_CAT_ID": n} for n in numbers]
    texts = {f"OMM in {syntax.upper()}": omm(syntax, sets) for syntax in OMM_SYNTAXES}
    texts["TLE"] = "".join(f"SAT {n}\n{tle(number=str(n))}" for n in numbers)
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "catalogue")
        for name, text in texts.items():
            path.write_text(text)
            seconds = cpu_seconds(read_state, f"{path}#{numbers[-1]}")
            figures.append(Figure(name, duration(seconds), f"under {LIMIT:g} s", seconds < LIMIT))
    report("Catalogues", figures)


if __name__ == "__main__":
    main()
