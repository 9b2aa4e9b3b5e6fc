"""The screens: their numbers against the truth, and their layout against any value."""

import math
import re

import numpy as np
import pytest

from compool import Compool
from docs.tools import draw_screens
from iloads import default_iloads
from principal_functions.displays.items import Page, stores
from principal_functions.displays.keyboard import SPEC_PAGES, read_keyboard
from principal_functions.displays.layout import clock, number
from principal_functions.displays.screens import draw
from principal_functions.targeting.prox_exec import prox_exec
from tests.support.targeting import Bench, axes, kepler, truth, without_a_crew


@pytest.fixture(scope="module")
def before_mc1():
    return draw_screens.flight()


def look(flight, spec=None):
    iloads = flight.iloads if isinstance(flight, Bench) else flight._run.flight.computer.iloads
    return draw(flight.pool, iloads, spec)


def after(screen, label, occurrence=0):
    """The number that follows a label."""
    return float(re.findall(rf"(?<!\S){label} +([-+]?[\d.]+)", str(screen))[occurrence])


def seconds(time):
    parts = [int(part) for part in re.split("[/:]", time.strip(" -"))]
    return np.dot(parts, [86400, 3600, 60, 1][-len(parts) :])


def flashing(screen):
    return "".join(screen.lines[row][column] for row, column in sorted(screen.flashing))


def starred(screen):
    return {int(item) for item in re.findall(r"(\d+)\*", str(screen))}


def geometry(orbiter, target):
    """Range, range rate, elevation, Y and Y rate."""
    r, v = target.r - orbiter.r, target.v - orbiter.v
    distance, right = np.linalg.norm(r), axes(target)[1]
    above = math.degrees(math.asin(r @ orbiter.r / distance / np.linalg.norm(orbiter.r)))
    elevation = (above if r @ axes(orbiter)[0] > 0 else 180 - above) % 360
    return distance / 1000, r @ v / distance, elevation, -r @ right / 1000, -v @ right


def shown_geometry(screen):
    return [after(screen, label) for label in ("RNG", "RDOT", "θ", "Y", "YDOT")]


def test_rel_nav_agrees_with_the_truth_in_flight(before_mc1):
    screen, true = look(before_mc1, 33), geometry(*truth(before_mc1))
    # The users' state may be a second old, and the radar is not at the centre of mass.
    assert (abs(np.subtract(shown_geometry(screen), true)) < [0.1, 0.2, 0.2, 0.15, 0.3]).all()
    assert after(screen, "RNG", 1) == pytest.approx(true[0], abs=0.25)
    assert after(screen, "RDOT", 1) == pytest.approx(true[1], abs=1.0)
    assert starred(screen) >= {1, 2, 13, 17, 20, 23}
    assert not starred(screen) & {12, 14, 18, 19, 21, 22, 24, 25}


def test_rel_nav_shows_the_filters_figures_in_the_crews_units(before_mc1):
    screen, pool = look(before_mc1, 33), before_mc1.pool
    rows = [line.split() for line in screen.lines[19:23]]
    assert [row[0] for row in rows] == ["RNG", "RDOT", "SHAFT", "TRUN"]
    for row, slot, unit in zip(rows, (2, 3, 0, 1), (1000, 1, *[math.radians(1)] * 2), strict=True):
        assert float(row[1]) == pytest.approx(pool["SENSOR_DELQ"][slot] / unit, abs=5e-4)
        assert float(row[2]) == pytest.approx(pool["NAV_SIG"][slot], abs=0.05)
        assert row[3:5] == [str(pool[count][slot]) for count in ("N_ACCEPT", "N_REJECT")]
    apart = math.dist(pool["R_FILT"], pool["R_PROP"]) / 1000
    assert after(screen, "POS", 1) == pytest.approx(apart, abs=0.005)
    assert after(screen, "VEL", 1) == pytest.approx(
        math.dist(pool["V_FILT"], pool["V_PROP"]), abs=0.005
    )


@pytest.mark.parametrize(
    ("r", "v"),
    [
        ((-40000, 900, 9000), (3, 2, -1)),
        ((7000, -2500, -3000), (-4, 1, 6)),
        ((9, 80, 600), (0, -1, 0)),
    ],
)
def test_the_relative_motion_and_the_node_agree_with_two_integrated_orbits(r, v):
    bench = Bench(r, v)
    screen = look(bench, 33)
    errors = np.subtract(shown_geometry(screen), geometry(bench.shuttle, bench.target))
    assert (abs(errors) <= [0.0005, 0.005, 0.005, 0.005, 0.05]).all()
    node = seconds(re.search(r"NODE +(\S+)", str(screen))[1])
    sides = [
        kepler(bench.shuttle, time).r @ axes(bench.target)[1] * r[1] > 0
        for time in (node / 2, node - 6, node + 6)
    ]
    assert sides == [True, True, False]


def test_rel_nav_shows_the_gps_receivers_and_switches():
    bench = Bench().keys("SPEC 33 PRO, ITEM 32 EXEC")
    bench.pool.restore(
        {"GPS_STATUS": [2, 3, 8], "RCVR_GOOD": [1, 0, 1], "RCVR_FOM": [1, 2, 4]}
        | {"GPS_SV_SEL_AVAIL": True, "R_GPS_MINUS_NAV": 1234, "V_GPS_MINUS_NAV": 0.5}
        | {"GPS_RATIO": 1.2, "GPS_RATIO_FLAG": True, "GPS_TO_NAV_AIF": 0}
    )
    lines = look(bench).lines
    receivers = [" ".join(line[34:].split()) for line in lines[5:8]]
    assert receivers == ["1 SEL 1 31", "2 DES 32*", "3 VOTE 4 33"]
    assert " ".join(lines[23].split()) == "GPS 1.234 1.2↓ VEL 0.50 42* 43 44"


def test_item_15_chooses_the_filtered_vehicle_only_before_the_filter_starts():
    bench = Bench().keys("SPEC 33 PRO, ITEM 15 EXEC, ITEM 1 EXEC, ITEM 15 EXEC")
    assert "FLTR UPDATE  15 TGT" in str(look(bench))
    assert look(bench).lines[25].split() == ["ITEM", "15", "EXEC", "ILLEGAL", "ENTRY"]
    assert flashing(look(bench)) == "ILLEGAL ENTRY"


def test_orbit_tgt_shows_the_burn_that_guidance_has_and_counts_down_to_it(before_mc1):
    screen, pool = look(before_mc1, 34), before_mc1.pool
    target_set, tig, *dv = screen.lines[3].split()
    burn = pool["DELTA_V_LVLH_GUID"]
    assert (target_set, seconds(tig)) == ("11", int(pool["TIG_GUID"]))
    assert list(map(float, dv)) == pytest.approx([*burn, np.linalg.norm(burn)], abs=0.05)
    aim = [after(screen, label) for label in ("17   ΔT", "18   ΔX", "19   ΔY", "20   ΔZ")]
    assert aim == [56.9, -0.9, 0, 1.8]

    gmt, timer = (line[-13:] for line in screen.lines[:2])
    base_met = before_mc1._run.flight.computer.iloads.base_met
    assert timer[0] == "-"
    assert seconds(gmt) + seconds(timer) == pytest.approx(base_met + pool["TIG_GUID"], abs=2)


def test_orbit_tgt_shows_what_is_keyed_and_load_flashes_until_it_is_loaded():
    bench = Bench().keys("ITEM 1 +10 EXEC, ITEM 2 +1 +2 +3 +4 -30 +1 -2 +3 -4 +5 -999.99 EXEC")
    bench.keys("ITEM 13 +365 +23 +59 +59.9 -12.5 +6 -7 +8 +0 +1 +2 +3 EXEC")
    assert [line[:33].split()[-1] for line in look(bench).lines[6:21]] == [
        *("10", "001/02:03:04", "330.00", "+1.00", "-2.00", "+3.00", "-4.00", "+5.00", "-999.99"),
        *("365/23:59:59", "-12.5", "+6.00", "-7.00", "+8.00", "000/01:02:03"),
    ]
    assert flashing(look(bench)) == "LOAD"
    assert not look(bench.keys("ITEM 26 EXEC")).flashing


@pytest.mark.parametrize("item", [27, 28])
def test_an_asterisk_stands_by_the_item_while_it_computes(item):
    bench = Bench().keys("ITEM 1 +10 EXEC, ITEM 27 EXEC")
    bench.pool.keyboard.key_queue.append(f"ITEM {item} EXEC")
    read_keyboard(bench.pool, bench.iloads, bench)
    prox_exec(bench.pool, bench.iloads, bench)
    assert starred(look(bench)) == {item}
    bench.cycle()
    assert not starred(look(bench))


def test_an_alarm_stays_on_every_page_until_msg_reset():
    mission = without_a_crew()
    mission.keys("SPEC 34 PRO ITEM 1 +10 EXEC ITEM 17 +200 EXEC ITEM 26 EXEC ITEM 27 EXEC")
    mission.run(until=60)
    assert (after(look(mission), "ALARM"), look(mission).lines[3].strip()) == (8, "")
    mission.keys("RESUME, ITEM 99 EXEC")
    mission.run(until=65)
    assert flashing(look(mission)) == "TGT TOO_LONG (ALARM 8)" + "ILLEGAL ENTRY"
    title, *_, fault, _ = look(mission).lines
    raised = mission.summary()["alarms"][0]["time_s"]
    assert seconds(title[-8:]) - seconds(fault[-8:]) == pytest.approx(65 - raised, abs=1.2)

    mission.keys("msg reset")
    mission.run(until=70)
    assert not look(mission).flashing
    name = mission.schedule(lambda pool: 1 / 0)
    mission.run(until=71)
    assert flashing(look(mission)) == f"TASK FAIL {name.upper()}"


def test_a_page_with_no_picture_lists_its_items(monkeypatch):
    bench = Bench().keys("RESUME, ITEM 14 +4 EXEC, ITEM 19 EXEC")
    lines = [" ".join(line.split()) for line in look(bench).lines]
    assert lines[0].startswith("2011/ / UNIV PTG")
    assert lines[3:7] == ["8 TGT ID 1", "14 BODY VECT 4", "19 TRK *", "21 CNCL"]

    many = {n: stores(f"ITEM{n}", "body_vector", 1, 4) for n in range(1, 45)}
    monkeypatch.setitem(SPEC_PAGES, 99, Page("A LONG PAGE", many))
    assert len(re.findall(r"(\d+) ITEM\1 +4", str(look(bench, 99)))) == 44
    with pytest.raises(ValueError, match="no SPEC 98"):
        look(bench, 98)


def test_the_burn_page_flashes_exec_until_it_is_pressed():
    bench = Bench().keys("ITEM 1 +10 EXEC, ITEM 27 EXEC, RESUME")
    bench.pool.restore({"MM_CODE": 202, "MM_REQUESTED": 202, "T_IMUS": bench.gmt()})
    screen = look(bench.keys("ITEM 22 EXEC"))
    assert after(screen, "ΔV LVLH") == pytest.approx(bench.prox.dv_lvlh[0], abs=0.005)
    assert flashing(screen) == "EXEC"
    assert "BURN ARMED" in str(look(bench.keys("EXEC")))


def test_a_number_gives_up_its_decimals_before_its_place():
    values = (-1e-9, 9.996, 99.996, -1234.4, 9999.6e1, 1e300, -math.inf, math.nan)
    shown = " +0.00|+10.00|+100.0| -1234|+99996|>>>>>>|<<<<<<|      "
    assert "|".join(number(value, "±##.##") for value in values) == shown
    assert [clock(time) for time in (59.9, -3661, 1e9)] == [
        " 000/00:00:59",
        "-000/01:01:01",
        "   1000000000",
    ]


def test_no_value_moves_a_label_and_drawing_changes_nothing(before_mc1):
    def labels(screen):
        words = r"RNG|RDOT|POS|VEL|ROLL|NODE|ENA| TO |COMPUTE|LOAD|TIG|ACPT|1[78]|2[0-6]|4[234]"
        return {match.start(): match[0] for match in re.finditer(words, str(screen))}

    rng, pool, flown = np.random.default_rng(1), Compool(), before_mc1.pool.snapshot()
    wild = {"f": [0, -1, 999.9996, -1e9, 1e200, 5e-324, math.inf, -math.inf, math.nan]}
    wild |= {"i": [0, 1, 2, -1, 99, 2**62], "b": [False, True], "U": ["x\n\x0e\x1b[2J漢" * 20]}
    fixed = {spec: labels(draw(pool, default_iloads(), spec)) for spec in (33, 34)}
    for share in np.repeat([0.03, 0.3, 1.0], 8):
        pool.restore(flown)
        for name, value in flown.items():
            if name != "KEY_QUEUE" and rng.random() < share:
                pool[name] = rng.choice(wild[np.array(value).dtype.kind], np.shape(value)).tolist()
        pool["MM_CODE"] = rng.choice([201, 202, -7, 10**9])
        before = repr(pool.snapshot())
        for spec in (None, 0, *SPEC_PAGES):
            screen = draw(pool, default_iloads(), spec)
            assert [len(line) for line in screen.lines] == [51] * 26
            assert all(line.isprintable() and "漢" not in line for line in screen.lines)
            assert all(row < 26 and column < 51 for row, column in screen.flashing)
            assert labels(screen).items() >= fixed.get(spec, {}).items()
        assert repr(pool.snapshot()) == before


def test_the_manual_shows_these_screens(before_mc1):
    """Its figures may differ, as they do from one platform to another."""
    page = draw_screens.PAGE.read_text("utf-8")
    redrawn = draw_screens.with_screens(page, before_mc1)
    assert page.count("┌") >= 2
    assert re.sub(r"[-+\d]", " ", page) == re.sub(r"[-+\d]", " ", redrawn), "run make docs"
