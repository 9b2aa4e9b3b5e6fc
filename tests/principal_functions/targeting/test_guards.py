"""A mistake that one kind of targeting refuses, the others refuse too."""

import pytest

from principal_functions.targeting.alarms import Alarm
from tests.support.targeting import BASE, NOW, PERIOD, Bench, clock

LAMBERT_AND_CW = pytest.mark.parametrize("number", [1, 30])
DAY = 86400


def computed(number, entries, item=27, **bench):
    keys = f"ITEM 1 +{number} EXEC, ITEM 18 -1 +0 +0 EXEC, {entries}, ITEM 26 EXEC"
    return Bench(**bench).keys(f"{keys}, ITEM {item} EXEC")


@LAMBERT_AND_CW
@pytest.mark.parametrize(
    ("entries", "item", "alarm"),
    [
        (f"ITEM 2 {clock(BASE + 10 * DAY)} EXEC, ITEM 17 +20 EXEC", 27, Alarm.TOO_FAR),
        (f"ITEM 13 {clock(BASE + 10 * DAY)} EXEC, ITEM 17 +0 EXEC", 27, Alarm.TOO_FAR),
        (f"ITEM 13 {clock(BASE + 10 * DAY)} EXEC", 28, Alarm.TOO_FAR),
    ],
)
def test_a_mistyped_time_reaches_no_guidance(number, entries, item, alarm):
    bench = computed(number, entries, item)
    assert (bench.page.alarm, bench.guid.tig_guid) == (alarm, 0)


@LAMBERT_AND_CW
def test_a_transfer_faster_than_any_ellipse_is_refused(number):
    bench = computed(number, "ITEM 17 +0.6 EXEC", r=(-900e3, 0, 0))
    assert (bench.page.alarm, bench.guid.tig_guid) == (Alarm.TOO_FAST, 0)


def test_a_lambert_transfer_of_half_an_orbit_says_how_far_to_the_side_it_will_pass():
    bench = computed(1, f"ITEM 17 +{PERIOD / 120:.2f} EXEC", r=(-20e3, 4000, 0))
    (message,) = bench.alarms
    assert message.startswith("TGT OUT OF PLANE")
    assert "left" in message
    assert bench.miss()[1] == pytest.approx(bench.prox.cross_miss, abs=10)


def test_ncc_says_so_too():
    times = f"ITEM 1 {clock(BASE)} EXEC, ITEM 5 {clock(BASE + PERIOD / 2)} EXEC"
    bench = Bench(r=(-90e3, 4000, 10e3), v=(17, 0, 0))
    bench.keys(f"SPEC 35 PRO, {times}, ITEM 13 +0 +10 +0.1 EXEC, ITEM 16 EXEC")
    assert [message.split(":")[0] for message in bench.alarms] == ["TGT OUT OF PLANE"]


def test_a_burn_whose_time_passes_while_it_is_computed_is_refused():
    bench = Bench()
    bench.keys("ITEM 1 +10 EXEC")
    clock_readings = iter([NOW])
    bench.gmt = lambda: next(clock_readings, BASE + 1) + bench.iloads.base_met
    bench.page.prox_item_27_status = True
    bench.cycle()
    assert (bench.page.alarm, bench.guid.tig_guid) == (Alarm.BAD_TIME, 0)
