"""A screen for any page, made from its declared items."""

import math

from compool import Compool
from compool.codes import ARMED, BURNING, LOADED, NO_BURN
from principal_functions.displays.items import Action, Field, Page
from principal_functions.displays.layout import clock, fill, flash, side_by_side, text
from principal_functions.displays.vehicle_pages import MNVR_EXEC

_BURN_PHASES = {LOADED: "LOADED", ARMED: "ARMED", BURNING: "BURNING"}


def plain_lines(pool: Compool, page: Page, rows: int) -> list[str]:
    """A line for each item. They take two columns if one is too short."""
    items = sorted(page.items.items())
    if len(items) < rows:
        width = min(max((len(item.label) for _, item in items), default=0), 38)
        lines = ["", *(_item_line(pool, number, item, width) for number, item in items)]
        return (
            [*lines, f"   EXEC: {page.exec_key.label}"]
            if page.exec_key and page.exec_key.label != "EXEC"
            else lines
        )
    lines = [_item_line(pool, number, item, 13) for number, item in items]
    return side_by_side(lines[:rows], lines[rows:], 26)


def _item_line(pool: Compool, number: int, item: Action | Field, width: int) -> str:
    start = f"{number:2} {text(item.label, width)} "
    if isinstance(item, Action):
        return start + fill("@", item.is_on(pool))
    return start + fill("########" if item.whole else "±####.##", item.value(pool))


def mnvr_exec_lines(pool: Compool) -> list[str]:
    """The items, and the burn that they load. EXEC flashes while it waits for that key."""
    guid = pool.guid
    lines = plain_lines(pool, MNVR_EXEC, 14)
    if guid.burn_phase == NO_BURN and not guid.burns_begun:
        return lines
    picture = "@@@@@@@@@ ±###.## ±###.## ±###.##  ####.##"
    return [
        *lines,
        "",
        fill("BURN @@@@@@@ ", _BURN_PHASES.get(guid.burn_phase, "NONE"))
        + flash("EXEC" if guid.burn_phase == LOADED else ""),
        f"TIG {clock(guid.burn_tig)}",
        "                X       Y       Z    TOTAL",
        fill(picture, "ΔV LVLH", *guid.burn_dv_lvlh, math.hypot(*guid.burn_dv_lvlh)),
        fill(picture, "VGO BODY", *guid.vgo_body, math.hypot(*guid.vgo_body)),
    ]
