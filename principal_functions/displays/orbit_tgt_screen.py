"""The picture of SPEC 34 ORBIT TGT (JSC-14393 figure 1)."""

from compool import Compool
from compool.maneuvers import BLANK
from principal_functions.displays.layout import clock, fill, flash, number, side_by_side
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.alarms import Alarm
from principal_functions.targeting.times import total_seconds

_ALARM_NAMES = {alarm.value: alarm.name for alarm in Alarm}


def orbit_tgt_lines(pool: Compool) -> list[str]:
    page = pool.orbit_tgt
    solution = fill(
        " ## @ @@@@@@@@@@@@@  ±###.#  ±##.#  ±##.#   ###.#",
        page.man_tgt or BLANK,
        page.man_tgt and pool.prox.prox_past_status,
        _time(page.disp_tman_time),
        *page.disp_dv,
        page.disp_dv_mag,
    )
    return [
        "MNVR       TIG          ΔVX    ΔVY    ΔVZ     ΔVT",
        solution,
        "",
        *side_by_side(_inputs(pool), _controls(pool), 33),
    ]


def _inputs(pool: Compool) -> list[str]:
    page = pool.orbit_tgt
    t1_x, t1_xd, t2_off = page.disp_t1_x / 1000.0, page.disp_t1_xd, page.disp_t2_off / 1000.0
    return [
        "INPUTS",
        fill(" 1 TGT NO               ##", page.prox_tgt_set_no or BLANK),
        fill(" 2 T1 TIG    @@@@@@@@@@@@@", _time(page.disp_t1_time)),
        fill(" 6   EL             ###.##", page.disp_el_ang),
        fill(" 7   ΔX/DNRNG      ±###.##", t1_x[0]),
        fill(" 8   ΔY            ±###.##", t1_x[1]),
        fill(" 9   ΔZ/ΔH         ±###.##", t1_x[2]),
        fill("10   ΔXDOT         ±###.##", t1_xd[0]),
        fill("11   ΔYDOT         ±###.##", t1_xd[1]),
        fill("12   ΔZDOT         ±###.##", t1_xd[2]),
        fill("13 T2 TIG    @@@@@@@@@@@@@", _time(page.disp_t2_time)),
        fill("17   ΔT             ±###.#", page.disp_prox_dt),
        fill("18   ΔX            ±###.##", t2_off[0]),
        fill("19   ΔY            ±###.##", t2_off[1]),
        fill("20   ΔZ            ±###.##", t2_off[2]),
        fill("21 BASE TIME @@@@@@@@@@@@@", _time(page.disp_base_time)),
    ]


def _controls(pool: Compool) -> list[str]:
    page = pool.orbit_tgt
    lines = [
        "CONTROLS",
        "T2 TO T1     25",
        flash("LOAD", page.prox_load_flash) + "         26",
        fill("COMPUTE T1   27@", page.prox_t1_star_status),
        fill("COMPUTE T2   28@", page.prox_t2_star_status),
    ]
    alarm = fill("ALARM        ##", page.alarm) if page.alarm else ""
    return [*lines, "", alarm, _ALARM_NAMES.get(page.alarm, ""), "", *_orbiter_state(pool)]


def _orbiter_state(pool: Compool) -> list[str]:
    """Navigation's, in M50 and thousands of feet, with its GMT (STS 83-0006 §4.2.1)."""
    tlm = pool.tlm
    parts = tlm.t_filt_days, tlm.t_filt_hrs, tlm.t_filt_min, round(tlm.t_filt_secs, 3)
    time = total_seconds(parts)
    return [
        "ORBITER STATE",
        fill("@@@@@@@@@@@@@@@@@", clock(time) + number((time + 1e-6) % 1, "#.###")[1:]),
        *(fill("@  ±#####.###", axis, x) for axis, x in zip("XYZ", tlm.r_filt_disp, strict=True)),
        *(fill("V@ ±##.######", axis, v) for axis, v in zip("XYZ", tlm.v_filt_disp, strict=True)),
    ]


def _time(parts: Array) -> str:
    return clock(total_seconds(parts))
