"""What every format must do: be recognised by content, and meet damage with a clear refusal."""

import bz2
import gzip
import json
import lzma
import random
import warnings
from contextlib import suppress

import numpy as np
import pytest

from gpc_exec.api.file_check import check_file
from scenarios.formats.ephemerides import read_state
from scenarios.formats.gravity import read_gravity
from scenarios.formats.table import FORMATS, Holds, format_named, recognise
from scenarios.text.decoding import MAX_FILE_BYTES
from scenarios.text.errors import InputError
from scenarios.text.remarks import InputWarning
from sops.simulation.earth import EGM96_8X8
from tests.scenarios.formats.ephemerides.test_ccsds import OPM
from tests.support import gravity_files, state_files, tracking
from tests.support.flights import gpc
from tests.support.gravity_files import written
from tests.support.state_files import ELEMENTS, START, omm, tle

pytestmark = pytest.mark.filterwarnings("error", "ignore::gpc_exec.InputWarning")

ROUNDS = 60
BURN = (
    "MAN_EPOCH_IGNITION = 2023-01-01T00:10:00\nMAN_DURATION = 10\nMAN_DELTA_MASS = -1\n"
    "MAN_REF_FRAME = RTN\nMAN_DV_1 = 0\nMAN_DV_2 = 0.001\nMAN_DV_3 = 0\n"
)
READ_WHOLE = [
    ("OEM", state_files.oem()),
    ("NDM", omm("xml")),
    ("OMM", omm("kvn")),
    ("OMM", omm("json")),
    ("OMM", omm("csv")),
    ("TLE", "SAT\n" + tle("17005.00000000")),
    ("STK ephemeris", state_files.stk()),
    ("STK ephemeris", state_files.stk(width=3)),
    ("SP3", state_files.sp3()),
    ("SP3", state_files.sp3(has_velocities=False)),
    ("Horizons table", state_files.horizons()),
    ("Horizons table", state_files.horizons(is_csv=True)),
    ("Starlink ephemeris", state_files.starlink()),
    ("STK gravity field", gravity_files.grv()),
    ("GMAT gravity field", gravity_files.cof()),
]
"""A cut in one of these is always noticed, if it would change the result."""
SAMPLES = [
    *READ_WHOLE,
    ("OPM", OPM + BURN),
    ("gravity field", gravity_files.egm(EGM96_8X8.terms[:3])),
    ("gravity field", gravity_files.icgem()),
]
WORDS = [
    "",
    "0",
    "-",
    "9" * 30,
    "1e15",
    "1e-320",
    "nan",
    "=",
    "<",
    '"',
    ",",
    "\n",
    "é",
    "#",
    " " * 9,
]


def each(samples):
    return pytest.mark.parametrize(("name", "text"), samples, ids=[name for name, _ in samples])


def numbers_in(name, path):
    if format_named(name).holds == Holds.GRAVITY:
        field = read_gravity(path)
        return [field.mu, field.radius, *np.ravel(field.terms)]
    state = read_state(path, START + 590, with_maneuvers=True)
    return [*state.r, *state.v, *(part for burn in state.maneuvers for part in burn.dv)]


@each([*SAMPLES, ("TDM", tracking.tdm(["RANGE = 2024-05-01T06:00:10 30"]))])
def test_content_tells_the_format_whatever_the_files_name(tmp_path, name, text):
    found = check_file(str(written(tmp_path, text, "misnamed.tle")))
    assert (found.kind, found.errors) == (name, [])


def test_every_reader_has_a_sample_here():
    unsampled = {each.name for each in FORMATS if each.module} - {name for name, _ in SAMPLES}
    assert unsampled == {
        "TDM",
        "sensor log",
        "table of marks",
    }  # They have files of tests of their own.


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CCSDS_OCM_VERS = 3.0\n", "OCM format, which is not read; .* write an OEM"),
        ("<ndm><ocm>x</ocm></ndm>", "OCM format, which is not read; .* write an OEM"),
        ("CCSDS_CDM_VERS = 1.0\n", "CDM format, which is not read; ask its source"),
        (gravity_files.cof(), "GMAT gravity field format; expected .*OEM"),
        ("<html>Not found</html>", "not recognised; expected .*OEM"),
        ("030000000010GIIRV GSFC\n111164\n 000001 000002 000003\n", "IIRV format, which is not"),
        ("H1 CPF 2 ABC 2026 1 1\n10 0 61000 0.0 0 1.0 2.0 3.0\n", r"\(CPF\) format, which is not"),
        ("GEORB format file\nend_of_header\n59000 51.0 1.0 2.0\n", "GEORB format, which is not"),
        (f"FIELD\n  AE  1/F  GM  OMEGA\n  2  0DOT {'0.1E-10 ' * 5}\n", "GRGS gravity field format"),
        ("end_of_header\n59000 51 7000.0 0.0 0.0\n2 0 1.5 2.5\n", "not recognised"),
        ("PK\x03\x04", "compressed; unpack it"),
        ("DAF/SPK \0", "SPICE kernel"),
        (" \n", "the file is empty"),
    ],
    ids=lambda text: text[:12],
)
def test_what_is_not_a_state_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_state(written(tmp_path, text))


@pytest.mark.parametrize("name", ["egm96", "field.txt.gz", "run.mcap"])
@pytest.mark.parametrize(("packer", "tool"), [(gzip, "gunzip"), (bz2, "bunzip2"), (lzma, "unxz")])
def test_check_names_a_compressed_file_whatever_it_is_called(tmp_path, name, packer, tool):
    (tmp_path / name).write_bytes(packer.compress(gravity_files.egm().encode()))
    assert f"unpack it first with {tool}" in check_file(str(tmp_path / name)).errors[0].cause


def test_check_says_which_objects_give_no_state(tmp_path):
    def with_second_satellite(rows_of_first):
        lines, seen = [], 0
        for line in state_files.sp3(has_velocities=False).split("\n"):
            seen += (is_row := line.startswith("PL01"))
            lines += [line] * (not is_row or seen <= rows_of_first)
            lines += [line.replace("L01", "L02")] * (is_row and seen <= 2)
        return str(written(tmp_path, "\n".join(lines)))

    with pytest.warns(InputWarning, match="no state can be taken from L02: .*three positions"):
        assert check_file(with_second_satellite(11)).errors == []
    assert len(check_file(with_second_satellite(2)).errors) == 2


def test_an_oversized_file_is_refused(tmp_path):
    with (tmp_path / "huge.sp3").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 64 MB"):
        read_state(tmp_path / "huge.sp3")


@pytest.mark.parametrize("filler", [" ", "1", "1 ", "sensor time ", "<a", "\n", ", "])
def test_no_signature_is_trapped_by_a_long_run(filler):
    assert recognise("x" + filler * (99_000 // len(filler)) + ":", "") is None


@each(READ_WHOLE)
def test_a_cut_file_is_refused_or_gives_the_same_result(tmp_path, name, text):
    whole = numbers_in(name, written(tmp_path, text))
    for length in {*range(0, len(text), len(text) // 20), *range(len(text) - 45, len(text))}:
        with suppress(InputError):
            assert numbers_in(name, written(tmp_path, text[:length])) == whole, length


def test_an_opm_that_may_be_cut_in_a_number_gets_a_remark(tmp_path):
    with pytest.warns(InputWarning, match="Z_DOT has no line ending"):
        read_state(written(tmp_path, OPM[: OPM.index("\nMASS")]))


@each(SAMPLES)
def test_any_damage_gives_finite_numbers_or_a_placed_error(tmp_path, name, text):
    for seed in range(ROUNDS):
        luck, lines = random.Random(seed), text.split("\n")
        for _ in range(luck.randint(1, 3)):
            index = luck.randrange(len(lines))
            line, cut = lines[index], luck.randint(0, len(lines[index]))
            typo = line[:cut] + luck.choice(WORDS) + line[cut + luck.choice([0, 1, 5]) :]
            damage = luck.choice([[], [line[:cut]], [typo], [typo], [line, luck.choice(lines)]])
            lines[index : index + 1] = damage if len(lines) > 1 else [typo]
        path, place = written(tmp_path, "\n".join(lines)), None
        try:
            assert np.isfinite(numbers_in(name, path)).all(), seed
        except InputError as refusal:
            place = refusal.location.file
        assert place in (None, str(path)), seed


def test_check_lists_a_catalogue_and_checks_one_of_it(capsys, tmp_path):
    other = ELEMENTS | {"OBJECT_NAME": "B", "NORAD_CAT_ID": 7, "EPHEMERIS_TYPE": 2}
    path = written(tmp_path, omm("csv", [ELEMENTS, other]))
    listed = f"{path}: a valid OMM: 2 objects\nSAT (70001, 2016-001A)\nB (7, 2016-001A)\n"
    assert gpc(capsys, "check", path) == (0, listed, "")
    found = json.loads(gpc(capsys, "check", f"{path}#7", "--json").out)
    assert found["objects"] == [{"name": "B", "number": "7", "id": "2016-001A"}]
    assert found["remarks"] == [f"{path}:3: ephemeris type 2 is taken as 0, the usual SGP4"]


def test_a_flight_takes_its_target_from_a_catalogue(capsys, tmp_path):
    path = written(tmp_path, omm("json", [ELEMENTS, ELEMENTS | {"NORAD_CAT_ID": 7}]))
    status, out, _ = gpc(capsys, "run", "--target", f"{path}#7", "--until", 1, "--json")
    assert status < 2
    assert ELEMENTS["EPOCH"][:19] in out


def test_a_maneuver_that_the_state_includes_gets_no_remark(tmp_path):
    path = written(tmp_path, OPM + BURN.replace("2023-01-01T00", "2022-12-31T23"))
    with warnings.catch_warnings(action="error"):
        start = read_state(path).epoch
    with pytest.warns(InputWarning, match="left out: 1 maneuver"):
        assert read_state(path, start - 3600).maneuvers == ()


def test_a_flight_says_that_it_leaves_out_an_opms_maneuvers(capsys, tmp_path):
    path = written(tmp_path, (OPM + BURN).replace("7.6 ", "7.66 "))
    _, _, err = gpc(capsys, "run", "--target", path, "--until", 1)
    assert f"note: {path}:19: left out: 1 maneuver" in err
