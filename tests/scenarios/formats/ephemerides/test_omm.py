import json

import pytest
from sgp4 import omm as package
from sgp4.api import Satrec

from scenarios.formats.ephemerides import read_state
from scenarios.quantities.frames import from_m50
from scenarios.quantities.timescales import Epoch
from scenarios.text.errors import InputError
from tests.support.state_files import ELEMENTS, OMM_SYNTAXES, START, omm


def assert_is_of(state, elements):
    """The sgp4 package has its own reader of an OMM's fields."""
    package.initialize(satellite := Satrec(), elements)
    _, *theirs = satellite.sgp4_tsince((state.epoch - Epoch.parse(elements["EPOCH"])) / 60)
    r, v = from_m50("TEME", state.epoch, state.r * 0.0003048, state.v * 0.0003048)
    assert [*r, *v] == pytest.approx([*theirs[0], *theirs[1]], abs=1e-6)


@pytest.mark.parametrize("syntax", OMM_SYNTAXES)
def test_a_catalogue_with_a_history_gives_the_named_objects_nearest_set(saved, syntax):
    later = ELEMENTS | {"EPOCH": "2017-01-08T00:00:00.0"}
    other = ELEMENTS | {"OBJECT_NAME": "B", "NORAD_CAT_ID": 270001, "MEAN_ANOMALY": 5.0}
    path = saved(omm(syntax, [later, other, ELEMENTS]))
    assert_is_of(read_state(f"{path}#SAT", START + 86_400), ELEMENTS)
    assert_is_of(read_state(f"{path}#70001"), later)
    assert_is_of(read_state(f"{path}#270001", START), other)
    with pytest.raises(InputError, match=r"2 objects.*SAT \(70001, 2016-001A\); B \(270001"):
        read_state(path)


def test_space_tracks_json_has_text_for_numbers_and_keys_of_its_own(saved):
    record = {key: str(value) for key, value in ELEMENTS.items()}
    record |= {"CCSDS_OMM_VERS": "3.0", "DECAY_DATE": None, "TLE_LINE0": "0 SAT"}
    assert_is_of(read_state(saved(json.dumps([record]))), ELEMENTS)


@pytest.mark.parametrize("syntax", OMM_SYNTAXES)
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"EPHEMERIS_TYPE": 4}, "SGP4-XP"),
        ({"MEAN_ELEMENT_THEORY": "SGP4-XP"}, "SGP4-XP"),
        ({"MEAN_ELEMENT_THEORY": "DSST"}, "only SGP4's elements are read, not 'DSST'"),
        ({"REF_FRAME": "EME2000"}, "in TEME, not 'EME2000'"),
        ({"BSTAR": ""}, "BSTAR is missing"),
        ({"ECCENTRICITY": 1.2}, "eccentricity is out of range"),
        ({"MEAN_MOTION": "NaN"}, "MEAN_MOTION: 'NaN' is not a finite number"),
    ],
)
def test_what_sgp4_cannot_take_is_refused_by_name(saved, syntax, change, message):
    with pytest.raises(InputError, match=message):
        read_state(saved(omm(syntax, [ELEMENTS | change])))
