import math
import re
from contextlib import suppress

import ccsds_ndm
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from principal_functions.dynamics.m50 import M50_TO_J2000
from scenarios.formats.tracking import read_tracking, tdm
from scenarios.quantities.frames import frame_name, to_m50
from scenarios.setup.tracking.scatter import scatter
from scenarios.text.errors import InputError
from tests.support import tracking
from tests.support.tracking import START, segment

T = "2024-05-01T06:00:10"
KM = 1000 / 0.3048
LINES = [
    f"RANGE = {T} 30",
    f"DOPPLER_INSTANTANEOUS = {T} -0.002",
    f"ANGLE_1 = {T} 90",
    f"ANGLE_2 = {T} 30",
]


def read(text):
    return tdm.read_tracking(text, "t.tdm", "Chaser", "Station")


def first(kind, lines=LINES, **metadata):
    return read(tracking.tdm(lines, **metadata)).rows[kind][0][1]


def test_values_are_in_feet_and_m50():
    assert first("range")[0] == pytest.approx(30 * KM)
    assert first("range_rate")[0] == pytest.approx(-0.002 * KM)
    assert M50_TO_J2000 @ first("radec") == pytest.approx([0, math.sqrt(3) / 2, 0.5], abs=1e-12)


def test_xml_and_untidy_kvn_read_alike():
    text = tracking.tdm(LINES, TIME_SYSTEM="GPS")
    xml = ccsds_ndm.Tdm.from_str(text, format="kvn").to_str("xml")
    untidy = text.replace("\n", "\n\n\t").replace(" = ", "\t=  ").replace(" 30\n", " 30 \n").lower()
    assert read(xml).rows == read(untidy).rows == read(text).rows
    assert read(xml).span()[0] - START == 10 - 18


@pytest.mark.parametrize(("unit", "km"), [("km", 1), ("s", 299_792.458)])
@pytest.mark.parametrize(("applied", "total"), [("YES", 30), ("NO", 30.5)])
def test_a_range_correction_is_in_the_ranges_unit_and_applied_once(unit, km, applied, total):
    metadata = {"RANGE_UNITS": unit, "CORRECTION_RANGE": 0.5 / km, "CORRECTIONS_APPLIED": applied}
    assert first("range", [f"RANGE = {T} {30 / km}"], **metadata)[0] == pytest.approx(total * KM)


def test_the_other_corrections():
    metadata = {"CORRECTION_DOPPLER": 0.003, "CORRECTION_ANGLE_1": -90, "CORRECTION_ANGLE_2": -30}
    metadata["CORRECTIONS_APPLIED"] = "NO"
    assert first("range_rate", **metadata)[0] == pytest.approx(0.001 * KM)
    assert M50_TO_J2000 @ first("radec", **metadata) == pytest.approx([1, 0, 0], abs=1e-12)


@pytest.mark.parametrize(("tag", "delay"), [("START", 20), ("MIDDLE", 0), ("END", -20)])
def test_integrated_doppler_is_the_rate_at_the_middle_of_its_interval(tag, delay):
    middles = np.arange(100.0, 3000.0, 290.0)
    before, after = (
        np.linalg.norm(np.subtract(*tracking.true_states(middles + side))[:, :3], axis=1)
        for side in (-20, 20)
    )
    means = zip(START.isos(middles - delay), (after - before) / 40 / KM, strict=True)
    lines = [f"DOPPLER_INTEGRATED = {time} {rate:.12f}" for time, rate in means]
    readings = read(tracking.tdm(lines, INTEGRATION_INTERVAL=40, INTEGRATION_REF=tag))
    exact = read(tracking.tdm(tracking.observed(middles, ["DOPPLER_INSTANTANEOUS"])))
    assert not readings.notes
    for ours, true in zip(readings.rows["range_rate"], exact.rows["range_rate"], strict=True):
        assert (ours[0], ours[1][0]) == (true[0], pytest.approx(true[1][0], abs=0.002))


def test_integrated_doppler_with_no_interval_is_taken_at_its_tags_with_a_note():
    readings = read(tracking.tdm([f"DOPPLER_INTEGRATED = {T} 0.001"], INTEGRATION_REF="END"))
    assert readings.span()[0] == START + 10
    assert "no INTEGRATION_INTERVAL" in readings.notes[0]


def test_integrated_doppler_is_used_by_a_replay(tmp_path):
    lines = tracking.observed(np.arange(30.0, 330.0, 15.0), ["DOPPLER_INSTANTANEOUS"])
    text = tracking.tdm(lines, PATH="1,2,1", INTEGRATION_INTERVAL=1.0, INTEGRATION_REF="MIDDLE")
    files = tracking.files_for(tmp_path, text.replace("INSTANTANEOUS", "INTEGRATED"))
    assert tracking.replayed(files)[1]["samples"]["range_rate"]["used"] == 20


def test_every_tdm_of_an_ndm_is_read(tmp_path):
    xml = ccsds_ndm.Tdm.from_str(tracking.tdm(LINES), format="kvn").to_str("xml")
    message = xml[xml.index("<tdm") :]
    (tmp_path / "both").write_text(f"<ndm>{message}{message.replace(':10', ':20')}</ndm>")
    assert [time - START for time, _ in read_tracking(tmp_path / "both").rows["range"]] == [10, 20]


def test_angles_that_the_target_measured_are_turned_round():
    assert first("radec", PATH="1,2") == pytest.approx(-np.array(first("radec")))


def test_what_cannot_be_used_is_counted_beside_what_can():
    others = segment(LINES, PARTICIPANT_1="A", PARTICIPANT_2="B") + segment(
        LINES, ANGLE_TYPE="AZEL"
    )
    ours = tracking.tdm([*LINES[:3], f"DOPPLER_COUNT = {T} 1", f"RANGE = {T} -1"])
    readings = read(ours.replace("META_START", others + "META_START"))
    foreign = {"other_participants": 1, "ground_station": 1}
    assert readings.skipped == {
        "range": foreign | {"invalid": 1},
        "range_rate": foreign,
        "radec": foreign | {"incomplete": 1},
        "other": {"unsupported": 1},
    }
    assert readings.counts.total() == 11
    assert len(readings.notes) == 3


@pytest.mark.parametrize(
    ("lines", "metadata", "message"),
    [
        (LINES[:1], {"RANGE_UNITS": "RU"}, "12: nothing can be used: RANGE is in RU"),
        (LINES[:1], {"RANGE_MODULUS": 10}, "12: nothing can be used: RANGE is ambiguous"),
        (LINES[:1], {"RECEIVE_DELAY_1": 1e-6}, "12: nothing can be used: RANGE includes"),
        (LINES[:1], {"CORRECTION_RANGE": 1}, "12: CORRECTION_RANGE needs CORRECTIONS_APPLIED"),
        (LINES[:1], {"CORRECTION_RANGE": 1, "CORRECTIONS_APPLIED": "N"}, "13: "),
        (LINES[:1], {"TIME_SYSTEM": "MET"}, "5: TIME_SYSTEM: unknown time scale"),
        (LINES[2:], {"REFERENCE_FRAME": None}, "REFERENCE_FRAME"),
        ([f"DOPPLER_INTEGRATED = {T} 1"], {"INTEGRATION_INTERVAL": 600}, "from 0 to 60 s"),
        ([f"DOPPLER_INTEGRATED = {T} 1"], {"INTEGRATION_REF": "MID"}, "12: INTEGRATION_REF is"),
        (LINES[:1], {"RANGE_UNIT": "s"}, "did you mean RANGE_UNITS"),
        (LINES[2:3], {}, "found no range, range rate or pair of angles"),
        ([f"RANGE = {T} NaN"], {}, "14: RANGE: 'NaN' is not a finite number"),
        ([f"RANGE = {T} 30,5"], {}, "14: RANGE: '30,5' is not a finite number"),
        ([f"RANGE = {T} 30 [m]"], {}, "14: RANGE is in km, not 'm'"),
        ([f"RANGE = {T}"], {}, "14: RANGE: expected a time"),
        ([f"RNAGE = {T} 30"], {}, "14: "),
        ([f"ANGLE_2 = {T} 91"], {}, "14: ANGLE_2 is 91°"),
        (["RANGE = 2024-02-30T00:00:00 30"], {}, "14: "),
    ],
)
def test_refusals_name_the_line_and_the_cause(lines, metadata, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(tracking.tdm(lines, **metadata))


def test_a_file_that_was_cut_short_is_refused():
    with pytest.raises(InputError, match="ends before DATA_STOP"):
        read(tracking.tdm(LINES)[:-12])


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("TDMExample2.txt", "24: .*radio frequencies"),
        ("TDMExample4.txt", "11: .*ground station's tracking.*DSS-24"),
        ("TDMExample8.txt", "16: .*ground station's tracking.*XSYE"),
        *((f"OEMExample{n}", "in the OEM format") for n in ("1.txt", "3.xml", "5.txt")),
        *((f"OPMExample{n}.txt", "in the OPM format") for n in (1, 2)),
    ],
)
def test_the_standards_examples_are_refused_for_their_real_reasons(reference_data, name, reason):
    with pytest.raises(InputError, match=reason):
        read_tracking(reference_data / "ccsds" / name)


_KVN = tracking.tdm(LINES, RANGE_UNITS="km", CORRECTION_RANGE=1, CORRECTIONS_APPLIED="NO")
_WORDS = ["", "1e999", "1e15", "-1", "1,2,1", "3", "s", "=", "<", "META_START", "\n", "ITRF", "é"]


@settings(max_examples=300)
@given(st.booleans(), st.lists(st.tuples(st.integers(0, 999), st.sampled_from(_WORDS)), max_size=3))
def test_any_damage_gives_a_result_or_a_clean_error(is_xml, edits):
    text = ccsds_ndm.Tdm.from_str(_KVN, format="kvn").to_str("xml") if is_xml else _KVN
    pieces = re.split(r"([\s<>]+)", text)
    for place, word in edits:
        pieces[place % len(pieces)] = word
    with suppress(InputError):
        readings = read("".join(pieces))
        assert all(np.isfinite(v).all() for rows in readings.rows.values() for _, v in rows)


def test_scatter_finds_the_noise_on_an_unevenly_sampled_curve_with_wild_points():
    random = np.random.default_rng(1)
    seconds = np.cumsum(random.uniform(1, 30, 2000))
    values = 1e5 * np.sin(seconds / 900) + 7 * random.standard_normal(2000)
    values[::200] += 1e4
    assert scatter(seconds, values) == pytest.approx(7, rel=0.1)


@pytest.mark.parametrize("frame", ["GCRF", "TEME", "M50", "ITRF2014"])
def test_angles_may_be_in_any_frame(frame):
    line = np.array([0, math.sqrt(3) / 2, 0.5])
    expected = to_m50(frame_name(frame), START + 10, line, line)[0]
    xml = ccsds_ndm.Tdm.from_str(tracking.tdm(LINES), format="kvn").to_str("xml")
    assert first("radec", REFERENCE_FRAME=frame) == pytest.approx(expected)
    assert read(xml.replace("EME2000", frame)).rows["radec"][0][1] == pytest.approx(expected)


def test_an_aberration_correction_that_is_not_applied_gets_a_note():
    text = tracking.tdm(LINES, CORRECTION_ABERRATION_YEARLY=0.005, CORRECTIONS_APPLIED="NO")
    assert "CORRECTION_ABERRATION_YEARLY is not applied" in read(text).notes[0]
    assert not read(text.replace("= NO", "= YES")).notes
