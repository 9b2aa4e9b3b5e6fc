import ccsds_ndm
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.formats.ephemerides import read_ephemeris, read_state
from scenarios.quantities.frames import to_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError
from scenarios.text.remarks import InputWarning

HEADER = "CCSDS_{}_VERS = 2.0\nCREATION_DATE = 2023-01-01T00:00:00\nORIGINATOR = TEST\n"
METADATA = """\
OBJECT_NAME = SAT
OBJECT_ID = 1
CENTER_NAME = EARTH
REF_FRAME = EME2000
TIME_SYSTEM = UTC
"""
OEM = f"""{HEADER.format("OEM")}
META_START
{METADATA}START_TIME = 2023-01-01T00:00:00
STOP_TIME = 2023-01-01T00:00:02
META_STOP
COMMENT MASS=1000.0
2023-01-01T00:00:00 6800.0 0.0 0.0 0.0 7.6 0.0
2023-01-01T00:00:01 6799.9957 7.6 0.0 -0.0086 7.6 0.0
2023-01-01T00:00:02 6799.9828 15.2 0.0 -0.0172 7.6 0.0
"""
COVARIANCE = (
    "COVARIANCE_START\nEPOCH = 2023-01-01T00:00:00\n"
    + "".join("0.5 " * count + "\n" for count in range(1, 7))
    + "COVARIANCE_STOP\n"
)
OPM = f"""{HEADER.format("OPM")}{METADATA}EPOCH = 2023-01-01T00:00:00
X = 6800.0 [km]
Y = 0.0
Z = 0.0
X_DOT = 0.0
Y_DOT = 7.6 [km/s]
Z_DOT = 0.0
MASS = 1000.0 [kg]
DRAG_AREA = 9.290304
DRAG_COEFF = 2.2
"""
START = Epoch.parse("2023-01-01")


def as_xml(text):
    return ccsds_ndm.from_str(text).to_str("xml").replace("><", ">\n<")


SAMPLES = {"OEM": OEM + COVARIANCE, "OPM": OPM, "OEM XML": as_xml(OEM), "OPM XML": as_xml(OPM)}


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize("untidy", [False, True])
def test_every_form_gives_the_same_state(saved, sample, untidy):
    text = SAMPLES[sample]
    if untidy:
        text = "\r\n\t " + text.replace(" ", "\t").replace("\n", " \r\n\r\n  ").rstrip()
    state = read_state(saved(text, "utf-16" if untidy else "utf-8"))
    r, v = to_m50("EME2000", START, [6800e3 / 0.3048, 0, 0], [0, 7600 / 0.3048, 0])
    np.testing.assert_allclose([state.r, state.v], [r, v], rtol=1e-14)
    assert (state.name, state.epoch) == ("SAT", START)
    assert state.mass == pytest.approx(68.52177)
    assert "6800" in "".join(text.split("\n")[state.location.line - 1 :][:5])


def test_an_opm_keeps_its_own_epoch_and_gives_its_drag(saved):
    state = read_state(saved(OPM), START + 600)
    assert (state.epoch, state.drag_area, state.drag_coefficient) == (START, 100, 2.2)


def test_accelerations_on_some_rows_change_nothing(saved):
    plain = read_state(saved(OEM), START + 0.5)
    mixed = read_state(saved(OEM.replace("-0.0086 7.6 0.0", "-0.0086 7.6 0.0 1 2 3")), START + 0.5)
    assert list(mixed.r) == list(plain.r)


def test_the_time_system_and_frame_epoch_are_applied(saved):
    text = OPM.replace("EME2000", "TOD\nREF_FRAME_EPOCH = 2000-01-01T00:00:00")
    state = read_state(saved(text.replace("UTC", "GPS")))
    assert state.epoch == START - 18
    r, _ = to_m50("TOD", Epoch.parse("2000-01-01", "GPS"), [6800e3 / 0.3048, 0, 0], [0, 0, 0])
    np.testing.assert_allclose(state.r, r)


def test_only_the_useable_span_is_offered(saved):
    text = OEM.replace("STOP_TIME", "USEABLE_START_TIME = 2023-01-01T00:00:01\nSTOP_TIME")
    assert read_state(saved(text)).epoch == START + 1


@pytest.mark.parametrize(
    ("sample", "old", "new", "message"),
    [
        ("OEM", "EARTH", "MARS", ":8: .*'MARS'"),
        ("OEM", "EME2000", "RTN", ":9: .*unknown frame"),
        ("OEM", "UTC", "MET", ":10: .*unknown time scale"),
        ("OEM", "OBJECT_ID", "OBJECT_IDD", ":7: cannot read 'OBJECT_IDD"),
        ("OEM", "UTC", "UTC\nREF_FRAME = TOD", ":11: REF_FRAME is repeated"),
        ("OEM", "META_STOP", "", ":15: .*META_STOP"),
        ("OEM", "MASS=1000.0", "MASS=1,000", ":14: MASS"),
        ("OEM", "MASS=1000.0", "MASS=1000 lb", ":14: MASS is in 'lb'"),
        ("OEM", "6799.9957", "NaN", ":16: 'NaN' is not a finite"),
        ("OEM", "6799.9957", "1e999", ":16: .*not a finite"),
        ("OEM", "6799.9957", "6799,9957", ":16: .*decimal point"),
        ("OEM", "6799.9957 ", "", ":16: .*found 5"),
        ("OEM", "01-01T00:00:01", "13-01T00:00:01", ":16: .*month"),
        ("OEM", "T00:00:01", " 00:00:01", ":16: join the date and time"),
        ("OEM", "T00:00:01", "T00:00:03", ":17: .*before the one above"),
        ("OEM", "6800.0", "6.8", ":15: .*inside the Earth.*units mistake"),
        ("OEM", "COVARIANCE_STOP", "1 2 3 4 5 6 7\nCOVARIANCE_STOP", ":26: .*6 rows"),
        ("OEM", "0.5 " * 6 + "\n", "", ":25: .*5 rows"),
        ("OEM", "0.5 " * 6, "0.5", ":25: row 6"),
        ("OEM", "OEM_VERS", "TDM_VERS", "TDM format"),
        ("OPM", "6800.0 [km]", "6800000 [m]", ":10: X is in 'm'"),
        ("OPM", "6800.0", "6800,0", ":10: X: .*decimal point"),
        ("OPM", "6800.0", "3670", ":10: .*nautical miles read as kilometres"),
        ("OPM", "Y = 0.0", "Y = 0.0\nY = 1", ":12: Y is repeated"),
        ("OPM", "Z = 0.0\n", "", "Z is missing"),
        ("OPM", "1000.0", "-1", ":16: MASS cannot be negative"),
        ("OPM", "DRAG_AREA", "DRAG_ARE", ":17: cannot read"),
        ("OEM XML", "6799.9957", "NaN", r":\d+: X: 'NaN'"),
        ("OEM XML", "</body>", "", r":\d+: invalid XML"),
        ("OPM XML", "<opm", "<!DOCTYPE opm>\n<opm", ":2: .*DOCTYPE"),
        ("OPM XML", "<body>", "<body>" + "<a>" * 30 + "</a>" * 30, "nesting"),
    ],
)
def test_faults_are_placed_and_explained(saved, sample, old, new, message):
    with pytest.raises(InputError, match=message):
        read_state(saved(SAMPLES[sample].replace(old, new)))


@pytest.mark.parametrize(
    "text",
    [
        OEM.replace("ORIGINATOR = TEST\n", "").replace("OBJECT_ID = 1\n", ""),
        OEM.replace("META_STOP", "INTERPOLATION = HERMITE\nMETA_STOP"),
        OEM.replace("META_STOP", "INTERPOLATION_DEGREE =\nREF_FRAME_EPOCH =\nMETA_STOP"),
        OPM.replace(METADATA, f"META_START\n{METADATA}META_STOP\n"),
        OPM + "SEMI_MAJOR_AXIS = 6800\nCX_X = 1\nUSER_DEFINED_OWNER = us\n",
    ],
    ids=["no originator", "no degree", "empty", "markers", "partial blocks"],
)
@pytest.mark.filterwarnings("error")
def test_keys_that_change_nothing_may_be_missing_or_spare(saved, text):
    assert list(read_state(saved(text)).r) == list(read_state(saved(OPM)).r)


def test_a_keyword_like_no_other_gets_a_remark(saved):
    with pytest.warns(InputWarning, match=":19: the keyword 'THRUSTING' is not known"):
        read_state(saved(OPM + "THRUSTING = YES\n"))


def wrapped(*messages):
    return "<ndm>\n{}</ndm>".format("".join(as_xml(each).partition("?>")[2] for each in messages))


def test_an_ndm_may_hold_several_objects_in_several_kinds_of_message(saved):
    path = saved(wrapped(OEM, OPM.replace("SAT", "OTHER").replace("6800.0", "6900.0")))
    assert np.linalg.norm(read_state(f"{path}#sat").r) == pytest.approx(6800e3 / 0.3048)
    assert np.linalg.norm(read_state(f"{path}#other").r) == pytest.approx(6900e3 / 0.3048)


@pytest.mark.parametrize(
    ("old", "new", "listed", "name"),
    [("SAT", "OTHER", r"OTHER \(1\)", "other"), ("ID = 1", "ID = 2", r"SAT \(2\)", "2")],
)
def test_another_name_or_id_is_another_object(saved, old, new, listed, name):
    second = OEM[OEM.index("META_START") :].replace(old, new).replace("6800.0", "6800.1")
    path = saved(OEM + second)
    with pytest.raises(InputError, match=rf"holds 2 objects; add #NAME.*SAT \(1\); {listed}"):
        read_state(path)
    assert np.linalg.norm(read_state(f"{path}#{name}").r) == pytest.approx(6800.1e3 / 0.3048)


def test_other_files_are_named_for_what_they_are(saved):
    with pytest.raises(InputError, match="expected a table of states"):
        read_ephemeris(saved(OPM))
    with pytest.raises(InputError, match="empty"):
        read_state(saved("\n"))


def test_the_examples_of_the_standard(reference_data):
    folder = reference_data / "ccsds"
    for name in ("OEMExample1.txt", "OEMExample3.xml"):
        with pytest.raises(InputError, match="MARS"):
            read_state(folder / name)
    assert read_state(folder / "OPMExample1.txt").name == "GODZILLA 5"
    assert read_state(folder / "OPMExample2.txt").drag_coefficient == 2.3


@pytest.mark.filterwarnings("error", "ignore::gpc_exec.InputWarning")
@settings(max_examples=300)
@given(st.sampled_from(list(SAMPLES)), st.randoms(use_true_random=True))
def test_any_damage_gives_a_state_or_a_placed_error(saved, sample, random):
    lines = SAMPLES[sample].split("\n")
    for _ in range(random.randint(1, 3)):
        index = random.randrange(len(lines))
        line, cut = lines[index], random.randint(0, len(lines[index]))
        typo = line[:cut] + random.choice("09e-.= <[é\n") + line[cut + random.randint(0, 1) :]
        damage = [[], [line[:cut]], [typo], [line, random.choice(lines)]]
        lines[index : index + random.choice([1, 1, 1, 3])] = random.choice(damage)
    path = saved("\n".join(lines))
    try:
        state = read_state(path, random.choice([None, START + 0.5]))
        place = state.location
        assert np.isfinite([state.r, state.v]).all()
    except InputError as error:
        place = error.location
    assert place.file == str(path)
