import json
import re
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from gpc_exec import Mission
from iloads import definitions
from scenarios.loading.catalogue import bundled_scenarios
from scenarios.loading.json_schema import scenario_schema
from scenarios.loading.loader import load_scenario
from scenarios.text.yaml_document import load_yaml, parse_yaml
from tests.docs.test_examples import scenario_examples
from tests.scenarios.formats.ephemerides.test_ccsds import OEM, OPM
from tests.scenarios.formats.ephemerides.test_tle import TLE
from tests.support.flights import flown, gpc

V1 = Path(__file__).parents[2] / "formats/v1"
TDM = """\
CCSDS_TDM_VERS = 2.0
CREATION_DATE = 2023-01-01T00:00:00
ORIGINATOR = TEST
META_START
TIME_SYSTEM = UTC
PARTICIPANT_1 = A
PARTICIPANT_2 = B
MODE = SEQUENTIAL
PATH = 1,2
RANGE_UNITS = km
META_STOP
DATA_START
RANGE = 2023-01-01T00:00:00 20.0
DATA_STOP
"""
GRAVITY = "2 0 -4.8417e-4 0\n2 1 0 0\n2 2 2.4e-6 -1.4e-6\n"
FAULTY = """\
extends: iss-rendezvous
seed: x                                         # whole number
wrold: 1                                        # did you mean world?
duration: .nan                                  # not a finite number
times:
  Go: 5                                         # unit is missing
  NOW: 3 s                                      # taken
target:
  state: {position: "1000, 0, 0 km"}            # inside the Earth
  mass: 3 ft                                    # a mass
iloads:
  K_UND_WGHT: 1                                 # did you mean K_UND_WGT?
  RNG_MIN: 4 s                                  # a length
  RNG_MIN: 4 ft                                 # repeated
  N_CYCLE_SUB: 2
  n_cycle_sub: 3                                # also given as N_CYCLE_SUB
crew:
  mine:
    - at: Go + 5 s
      when: N_ACEPT[0] > 1                      # did you mean N_ACCEPT?
      keys: SPEC 33 PRU                         # cannot type
      fault: radar explodes                     # no fault
    - hello                                     # expected keys and values
    - do: compoot                               # did you mean compute?
      check: FOO                                # nothing is named FOO
    - uplink: {vent: {force: "1, 2, 3 lbf", stop: NEVER}}   # nothing is named NEVER
    - uplink: {rnp: {year: 2023, day: 366}}     # no day 366
true_gravity: {terms: [[2, 0, 1, 0]]}           # C(2,0)
"""


def checked(capsys, file):
    status, out, _ = gpc(capsys, "check", file, "--json")
    found = json.loads(out)
    assert (status, found["valid"]) == ((2, False) if found["errors"] else (0, True))
    return found


def test_the_new_scenario_flies_as_printed(capsys, tmp_path):
    (file := tmp_path / "mine.yaml").write_text(gpc(capsys, "new").out, "utf-8")
    summary = json.loads(gpc(capsys, "run", file, "--json").out)
    assert (summary["scenario"], summary["digest"]) == ("mine", flown(seed=1).summary()["digest"])


@pytest.mark.parametrize("name", [*bundled_scenarios(), V1 / "scenario.yaml"], ids=str)
def test_a_new_scenario_is_its_original_and_its_examples_work(capsys, tmp_path, name):
    text, file = gpc(capsys, "new", name).out, tmp_path / "mine.yaml"
    file.write_text(text, "utf-8")
    own = {"name": "", "extends": None}
    copy, original = (load_scenario(each)[0].model_copy(update=own) for each in (file, name))
    assert copy == original
    file.write_text(re.sub(r"(?m)^# (?=[a-z_]+:|  +[-\w]+[: ](?!check|run))", "", text), "utf-8")
    assert load_yaml(file).data.keys() >= {"world", "iloads", "crew"}
    assert checked(capsys, file)["errors"] == []


def test_check_lists_every_error_once_in_order_with_no_kernel(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr("gpc_exec.api.flight_file_check.compile_kernels", pytest.fail)
    (file := tmp_path / "mine.yaml").write_text(FAULTY)
    lines = enumerate(FAULTY.splitlines(), 1)
    wanted = {number: line.partition("# ")[2] for number, line in lines if "# " in line}
    errors = checked(capsys, file)["errors"]
    assert [error["line"] for error in errors] == list(wanted)
    assert all(wanted[error["line"]] in error["cause"] for error in errors)
    status, out, err = gpc(capsys, "check", file)
    assert (status, out, err.count(f"error: {file}:")) == (2, "", len(wanted))


@pytest.mark.parametrize(
    ("text", "count", "cause"),
    [
        ("description: bare", 3, "this key is required"),
        ("K_UND_WGT: -1\nRNG_MIM: 3\nRNG_MIN: 1 s", 3, "must be from"),
        ("extends: iss-rendezvous\n" + "".join(f"k{n}: 1\n" for n in range(500)), 100, "unknown"),
        (
            "extends: iss-rendezvous\norbiter: {relative: {position: '0, 0, 900 km'}, loop: ~}",
            1,
            "Earth",
        ),
        ("extends: iss-rendezvous\ndispersions: {met.x: {grid: [1]}}\nseed: x", 2, "dispersions"),
        ("K_UND_WGT:", 1, "the value is missing"),
        ("DT_MAX: []", 1, "takes one number"),
        ("format: '1'", 1, "without quotes"),
        ("extends: iss-rendezvous\nseed: '7'", 1, "without quotes"),
        ('extends: "~\\0"', 1, "there is no"),
        ("extends: absent.yaml", 1, "there is no file"),
        ("Dear Sir", 1, "this is not a scenario"),
        ("", 1, "empty"),
        (TLE.replace("4753", "4754"), 1, "checksum"),
        (OPM.replace("7.6", "76"), 1, "escape speed"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_check_refuses(capsys, tmp_path, text, count, cause):
    (file := tmp_path / "file").write_text(text)
    errors = checked(capsys, file)["errors"]
    assert (len(errors), cause in errors[0]["cause"]) == (count, True), errors


@pytest.mark.parametrize(
    ("text", "kind", "summary"),
    [
        ((V1 / "iloads.yaml").read_text(), "I-load file", "3 I-loads"),
        ((V1 / "sensors.csv").read_text(), "sensor log", " range"),
        (OEM, "OEM", "SAT, 3 states in 1 segment, from 2023-01-01T00:00:00"),
        (OPM, "OPM", "SAT at 2023-01-01T00:00:00"),
        (TLE, "TLE", "at 2000-06-27T18:50:19"),
        (TDM, "TDM", "1 range"),
        (GRAVITY, "gravity field", "degree 2"),
    ],
    ids=lambda value: value[:12],
)
def test_check_tells_a_file_by_its_content(capsys, tmp_path, text, kind, summary):
    (file := tmp_path / "é file").write_text(text, "utf-16")
    found = checked(capsys, file)
    assert (found["kind"], summary in found["summary"]) == (kind, True), found


def test_check_reads_logs_and_checkpoints(capsys, tmp_path):
    mission = Mission.load()
    mission.run(20)
    mission.checkpoint(saved := tmp_path / "saved")
    (log,) = mission._run.save_log(tmp_path)
    assert "a valid checkpoint: iss-rendezvous, at 20 s" in gpc(capsys, "check", saved).out
    assert checked(capsys, log)["summary"] == "iss-rendezvous, to 20 s"
    for file in (log, saved):
        file.write_bytes(file.read_bytes()[:-900])
    assert "cut short" in checked(capsys, log)["summary"]
    assert "cut short" in checked(capsys, saved)["errors"][0]["cause"]


@pytest.fixture(scope="module")
def validator():
    return Draft202012Validator(json.loads(json.dumps(scenario_schema())))


def test_the_schema_takes_every_bundled_scenario_and_example(validator):
    texts = [
        path.read_text("utf-8") for path in (*bundled_scenarios().values(), V1 / "scenario.yaml")
    ]
    texts += [example.values[0] for example in scenario_examples()]
    texts.append("extends: x\ncrew: {marks: ~, a: [end: 'ON']}\norbiter: {loop: {to: ~}}")
    for text in texts:
        validator.validate(parse_yaml(text, "example").data)


@pytest.mark.parametrize(
    "text",
    [
        "name: alone",
        "extends: x\nwrold: {}",
        "extends: x\nworld: {radar: {noise: 1 ft}}",
        "extends: x\niloads: {K_UND_WGHT: 1}",
        "extends: x\nduration: 600",
        "extends: x\ncrew: {a: [wen: ALARM]}",
        "extends: x\nexpect: {outcome: docket}",
    ],
)
def test_the_schema_catches_slips(validator, text):
    assert not validator.is_valid(parse_yaml(text, "example").data)


def test_the_schema_explains_its_keys_and_gives_defaults_with_units(capsys):
    schema = json.loads(gpc(capsys, "schema").out)
    Draft202012Validator.check_schema({**schema, "properties": {}})
    assert all(key["description"] for key in schema["properties"].values())
    assert schema["$defs"]["Orbiter"]["properties"]["weight"]["default"] == "250000 lb"
    iloads = schema["properties"]["iloads"]["anyOf"][0]["properties"]
    assert list(iloads) == list(definitions())
    assert iloads["RNG_MIN"]["description"] == f"{definitions()['RNG_MIN'].meaning} (ft)"
