"""The picture of ORBIT MNVR EXEC: the burn on offer above, and the loaded one below."""

import math

from compool import Compool
from compool.codes import ARMED, BURN_ATTITUDE, BURNING, LOADED, NO_BURN
from principal_functions.displays.layout import clock, fill, flash

_BURN_PHASES = {LOADED: "LOADED", ARMED: "ARMED", BURNING: "BURNING"}


def mnvr_exec_lines(pool: Compool) -> list[str]:
    guid, engines, base = pool.guid, pool.cmd.oms_engines, pool.base
    tig = clock(guid.tig_guid) if guid.tig_guid else ""
    x, y, z = guid.delta_v_lvlh_guid
    kind = "LAMBERT" if guid.lambert_guid else "EXT ΔV"
    return [
        "",
        fill(" 1 OMS BOTH @       TARGETS @@@@@@@", engines == 2, kind if tig else ""),
        fill(" 2 OMS L    @       10 TIG  ", engines == 1) + tig,
        fill(" 3 OMS R    @       18 CENTER @", engines == 1, guid.centred_guid),
        fill(" 4 RCS SEL  @       19 ΔVX  ±####.##", engines == 0, x),
        fill("22 LOAD             20 ΔVY  ±####.##", y),
        fill("27 MNVR     @       21 ΔVZ  ±####.##", guid.pointing_mode == BURN_ATTITUDE, z),
        "",
        fill("PROPELLANT LB  OMS ######  RCS ######  ", base.oms_prop_left, base.rcs_prop_left)
        + flash("LOW" if guid.prop_low else ""),
        *(_loaded_burn(pool) if guid.burn_phase != NO_BURN or guid.burns_begun else ()),
    ]


def _loaded_burn(pool: Compool) -> list[str]:
    """EXEC flashes while the burn waits for that key."""
    guid, picture = pool.guid, "@@@@@@@@@ ±###.## ±###.## ±###.##  ####.##"
    return [
        "",
        fill("BURN @@@@@@@ ", _BURN_PHASES.get(guid.burn_phase, "NONE"))
        + flash("EXEC" if guid.burn_phase == LOADED else ""),
        f"TIG {clock(guid.burn_tig)}",
        "                X       Y       Z    TOTAL",
        fill(picture, "ΔV LVLH", *guid.burn_dv_lvlh, math.hypot(*guid.burn_dv_lvlh)),
        fill(picture, "VGO BODY", *guid.vgo_body, math.hypot(*guid.vgo_body)),
    ]
