"""A campaign of very short flights, and ways to read what it leaves."""

import csv
import json

SCENARIO = """\
extends: iss-rendezvous
duration: 1 min
iload_file: loads.yaml
orbiter:
  loop: null
  relative: {position: "0, 0, 700 ft"}
crew:
  marks: null
  burns:
    - {at: START + 30 s, aim: "0, 0, 700 ft", end: true}
expect: {burns: null, miss: 40 ft}
dispersions:
  epoch: {uniform: [0 s, 10 min]}
  orbiter.relative.position: {normal: {sigma: "30, 0, 10 ft"}}
  iloads.K_UND_WGT: {grid: [0.1, 0.3]}
  world: null
"""


def write_scenario(folder, more=""):
    """The folder's name needs quoting in a shell."""
    folder = folder / "it's mine"
    folder.mkdir(exist_ok=True)
    (folder / "loads.yaml").write_text("SIG_RR_RNG: 30\n")
    (folder / "short.yaml").write_text(SCENARIO + more)
    return folder / "short.yaml"


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text())


def cases_in(folder):
    with (folder / "cases.csv").open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def saved_cases(folder):
    """The number of each case in the order of arrival."""
    lines = (folder / "results.jsonl").read_text().splitlines()
    return [json.loads(line)["case"] for line in lines[1:]]
