import json

import numpy as np
import pytest

from compool.units import FOOT
from gpc_exec import Mission
from scenarios.formats.gravity import read_gravity
from scenarios.text.errors import InputError
from sops.simulation.earth import EGM96_8X8
from tests.support.gravity_files import cof, egm, grv, icgem, written
from tests.support.logs import log_of, replayed

TERMS = EGM96_8X8.terms


@pytest.mark.parametrize(
    "text",
    [
        egm(),
        egm(reversed(TERMS)),
        "2008 2009 2010 data\n" + icgem(),
        icgem(EGM96_8X8.unnormalised(), "unnormalized"),
        icgem().replace("gfc   2   0", "gfct 2 0 -4.8e-4 0 0 0\ntrnd 2 0 1e-11 0 0 0\ngfct 2 0"),
        "n,m,C,S\n" + "".join("{},{},{},{}\n".format(*term) for term in TERMS),
        "".join("{};{};{};{}\n".format(*term) for term in TERMS).replace(".", ","),
        "# EGM96\n\n" + egm().replace(".", ","),
    ],
    ids=["egm", "reversed", "icgem", "unnormalised", "trend", "csv", "semicolons", "commas"],
)
def test_every_layout_gives_the_same_terms(text, tmp_path):
    field = read_gravity(written(tmp_path, text))
    assert np.array(field.terms) == pytest.approx(np.array(TERMS), rel=1e-14, abs=0)


def test_the_constants_are_the_users_or_the_files_or_egm96s(tmp_path):
    assert read_gravity(written(tmp_path, egm())) == EGM96_8X8
    field = read_gravity(written(tmp_path, icgem()), degree=3, radius=2.09e7)
    assert (field.mu * FOOT**3, field.radius) == (pytest.approx(3.986004418e14, 1e-15), 2.09e7)
    assert field.terms == TERMS[:7]


@pytest.mark.parametrize(
    "text",
    [cof(), cof([*TERMS, (120, 100, -1e-9, -1e-9)]), grv(), grv(EGM96_8X8.unnormalised(), "No")],
    ids=["gmat", "touching columns", "stk", "stk unnormalised"],
)
def test_gmats_and_stks_fields_bring_their_own_constants(text, tmp_path):
    field = read_gravity(written(tmp_path, text))
    assert np.array(field.terms) == pytest.approx(np.array(TERMS), rel=1e-14, abs=0)
    assert (field.mu * FOOT**3, field.radius * FOOT) == pytest.approx(
        (3.986004418e14, 6378137), 1e-15
    )


def test_a_larger_field_is_cut_at_degree_36(tmp_path):
    more = [(n, m, 1e-9, 0.0) for n in range(9, 41) for m in range(n + 1)]
    assert read_gravity(written(tmp_path, egm([*TERMS, *more]))).degree == 36


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        ("n m C S\n", "no row of n, m, C and S"),
        (cof(TERMS[:7]), "whole only to degree 3"),
        (cof().replace("3.986004418", "0.049028"), ":3: GM is not the Earth's"),
        (cof().replace("RECOEF    3  1", "RECOFF    3  1"), ":8: expected RECOEF"),
        (grv()[:500], "cut short"),
        (grv().replace("Yes", "No"), "C.2,0. is"),
        (grv().replace("RefDistance", "Distance"), "has no refdistance"),
        (egm(TERMS[:-1]), "degree 8 and order 8; the field is whole only to degree 7"),
        (icgem(TERMS[:7]), "whole only to degree 3"),
        (egm() + "9 0 1e-9\n", ":43: expected n, m, C and S"),
        (egm() + "9 0 nan 0\n", ":43: expected a number, not 'nan'"),
        ("N/A 0 -4.84e-4 0\n" + egm(), ":1: expected a number, not 'n/a'"),
        (egm() + "9 10 0 0\n", ":43: no term has degree 9 and order 10"),
        (egm() + "3 1 0 0\n", ":43: the term of degree 3 and order 1 is given twice"),
        (egm() + "9 0 0.27 0\n", ":43: .* too large"),
        (egm(EGM96_8X8.unnormalised()), ":1: C.2,0. is -0.00108263"),
        (icgem().replace("0.3986004418D+15", "4.9028e12"), ":4: earth_gravity_constant is not"),
        (icgem().replace("radius", "raduis"), "has no radius"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_faulty_file_is_refused(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read_gravity(written(tmp_path, text))


def coast(**keys):
    quiet = {"duration": "20 min", "world.environment.disturbance": "0 ft/s^2", "crew": None}
    mission = Mission.load("onorbit-coast", overrides=quiet | keys)
    mission.run()
    return mission


def drift(**keys):
    truth = coast(**keys)._run.flight.surroundings.plan.truth
    return np.linalg.norm(truth.names()["R_FILT_ERROR"].read())


def test_navigation_drifts_less_when_it_shares_the_worlds_field(tmp_path):
    """A short navigation period keeps SUPER_G's own lag out of the comparison."""
    file, fine = str(written(tmp_path, egm())), {"iloads.DT_NAV_STATE_PROP": 1.92}
    raised = drift(**fine, flight_gravity={"file": file})
    lowered = drift(**fine, true_gravity={"file": file, "degree": 4})
    assert max(raised, lowered) < drift(**fine) / 3


def test_a_log_and_its_scenario_need_no_gravity_file(tmp_path):
    file = written(tmp_path, icgem())
    field = {"file": str(file), "degree": 6}
    mission = coast(duration="60 s", true_gravity=field, flight_gravity=field)
    file.unlink()
    assert replayed(log_of(mission, tmp_path))["identical"]
    document = mission._run.flight.setup.document
    again = Mission.load(written(tmp_path, json.dumps(document), "alone.yaml"))
    again.run()
    assert again.summary()["digest"] == mission.summary()["digest"]
    assert again._run.flight.surroundings.world.r.tolist() == (
        mission._run.flight.surroundings.world.r.tolist()
    )


def test_a_degree_needs_its_coefficients():
    with pytest.raises(InputError, match="more terms than ZONAL, C and S hold"):
        coast(**{"iloads.GM_DEG": 5})
