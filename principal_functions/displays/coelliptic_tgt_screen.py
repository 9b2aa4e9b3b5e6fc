"""The picture of SPEC 35 COELLIPTIC TGT, laid out like SPEC 34."""

from compool import Compool
from compool.codes import NCC, NSR
from principal_functions.displays.layout import clock, fill, side_by_side
from principal_functions.targeting.alarms import Alarm
from principal_functions.targeting.times import total_seconds

_BURN_NAMES = {NCC: "NCC", NSR: "NSR"}
_ALARM_NAMES = {alarm.value: alarm.name for alarm in Alarm}


def coelliptic_tgt_lines(pool: Compool) -> list[str]:
    page = pool.coelliptic
    tig, ncc, nsr, tpi = (
        clock(total_seconds(time))
        for time in (page.coe_tig, page.ncc_time, page.nsr_time, page.tpi_time)
    )
    inputs = [
        "INPUTS",
        fill(" 1 NCC TIG   @@@@@@@@@@@@@", ncc),
        fill(" 5 NSR TIG   @@@@@@@@@@@@@", nsr),
        fill(" 9 TPI TIG   @@@@@@@@@@@@@", tpi),
        fill("13 EL AT TPI        ###.##", page.tpi_el_ang),
        fill("14 ΔH              ±###.##", page.coe_dh / 1000.0),
        fill("15 PHASE AT NSR    ±##.###", page.nsr_phase),
    ]
    controls = [
        "CONTROLS",
        fill("COMPUTE NCC  16@", page.coe_computing == NCC),
        fill("COMPUTE NSR  17@", page.coe_computing == NSR),
    ]
    if page.coe_alarm:
        name = _ALARM_NAMES.get(page.coe_alarm, "")
        controls += ["", fill("ALARM        ##", page.coe_alarm), name]
    solution = _BURN_NAMES.get(page.coe_solved, ""), tig, *page.coe_dv, page.coe_dv_mag
    return [
        "MNVR       TIG          ΔVX    ΔVY    ΔVZ     ΔVT",
        fill(" @@@  @@@@@@@@@@@@@  ±###.# ±###.# ±###.#   ###.#", *solution),
        "",
        fill("AT NSR   ΔV          ±###.# ±###.# ±###.#", *page.coe_dv_nsr),
        fill("         ΔH         ±###.##", page.coe_dh_at_nsr / 1000.0),
        fill("         PHASE      ±##.###", page.coe_phase_at_nsr),
        "",
        *side_by_side(inputs, controls, 33),
    ]
