"""SPEC 20 DAP CONFIG and SPEC 23 RCS. Only a flight with jets takes their items."""

from functools import partial

from compool import Compool
from compool.autopilot import (
    ATT_DB,
    DAP_LVLH,
    HOLDING,
    JET_NAMES,
    MANUAL,
    PITCH_OPTION,
    RATE_DB,
    ROT_PULSE,
    ROT_RATE,
    TRAN_PULSE,
    VERNIER_COLUMNS,
    YAW_OPTION,
    jet_set,
)
from iloads import ILoads
from principal_functions.autopilot.controls import select_mode
from principal_functions.autopilot.redundancy import deselect, reselect
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import Action, Field, Page
from principal_functions.displays.layout import fill, flash

# fmt: off
CONFIG_ITEMS = (
    # A's item  Label             Column                        Least  Greatest
    (10,        "PRI ROT RATE",   ROT_RATE,                     0.05,  2.0),
    (11,        "PRI ATT DB",     ATT_DB,                       0.1,   40.0),
    (12,        "PRI RATE DB",    RATE_DB,                      0.1,   5.0),
    (13,        "PRI ROT PLS",    ROT_PULSE,                    0.001, 1.0),
    (15,        "P OPTION",       PITCH_OPTION,                 1,     3),
    (16,        "Y OPTION",       YAW_OPTION,                   1,     3),
    (17,        "TRAN PLS",       TRAN_PULSE,                   0.001, 1.0),
    (23,        "VERN ROT RATE",  VERNIER_COLUMNS + ROT_RATE,   0.002, 1.0),
    (24,        "VERN ATT DB",    VERNIER_COLUMNS + ATT_DB,     0.01,  40.0),
    (25,        "VERN RATE DB",   VERNIER_COLUMNS + RATE_DB,    0.01,  0.5),
    (26,        "VERN ROT PLS",   VERNIER_COLUMNS + ROT_PULSE,  0.001, 1.0),
)
# fmt: on
_B_OFFSET, _LVLH_ITEM = 20, 71
_OPTIONS = {1.0: "ALL", 2.0: "NOSE", 3.0: "TAIL"}
_MODES = dict(enumerate(("AUTO", "INRTL", "LVLH", "FREE")))
_STEERING = dict(enumerate(("HOLD", "MNVR", "MANUAL")))


def _check_jets(pool: Compool, numbers: range) -> None:
    if not pool.panel.dap_cycles:
        raise IllegalEntry("this flight has no autopilot; give its scenario a `jets` section")


def _load(side: int, pool: Compool, number: float) -> None:
    pool.panel.dap_to_load[side] = number


def _store(side: int, column: int, pool: Compool, value: float) -> None:
    pool.dap.dap_config[side, column] = value


def _turn_to(axis: int, pool: Compool, angle: float) -> None:
    """Angles that are not keyed keep their values, or the Orbiter's if it held none."""
    panel, dap = pool.panel, pool.dap
    if panel.dap_mode != DAP_LVLH or panel.dap_steering == MANUAL:
        dap.lvlh_hold[...] = dap.lvlh_attitude
        select_mode(pool, DAP_LVLH)
        panel.dap_steering = HOLDING
    dap.lvlh_hold[axis] = angle


DAP_CONFIG = Page(
    "DAP CONFIG",
    {
        **{1 + i: Field(f"DAP {s}", 1, 15, partial(_load, i), True) for i, s in enumerate("AB")},
        **{
            item + side * _B_OFFSET: Field(
                label, low, high, partial(_store, side, column), label.endswith("OPTION")
            )
            for item, label, column, low, high in CONFIG_ITEMS
            for side in range(2)
        },
        **{
            _LVLH_ITEM + axis: Field(f"LVLH {name}", -360, 360, partial(_turn_to, axis))
            for axis, name in enumerate(("ROLL", "PITCH", "YAW"))
        },
    },
    _check_jets,
)


def dap_config_lines(pool: Compool) -> list[str]:
    panel, dap = pool.panel, pool.dap
    lines = [fill("               1 DAP A ##@    2 DAP B ##@", *_headings(pool))]
    for item, label, column, *_ in CONFIG_ITEMS:
        a, b = dap.dap_config[:, column]
        cell = "###.###"
        if label.endswith("OPTION"):
            cell, a, b = "   @@@@", _OPTIONS.get(a, ""), _OPTIONS.get(b, "")
        lines.append(f"{label:14}" + fill(f"## {cell}     ## {cell}", item, a, item + _B_OFFSET, b))
    triple = "@@@@@@@@@@@@ ±###.###    ±###.###    ±###.###"
    return [
        *lines,
        "",
        fill(
            "@@@@@  @@@@  @@@@@@  @@@@@@",
            _MODES.get(panel.dap_mode, ""),
            "VERN" if panel.dap_vern else "PRI",
            "LOW Z" if panel.dap_low_z else "NORM Z",
            _STEERING.get(panel.dap_steering, ""),
        ),
        "",
        "                 ROLL       PITCH         YAW",
        fill("LVLH CMD  71 ±###.### 72 ±###.### 73 ±###.###", *dap.lvlh_hold),
        fill(triple, "LVLH CUR", *dap.lvlh_attitude),
        fill(triple, "ATT ERR", *dap.attitude_error),
        fill(triple, "RATE", *dap.dap_rate),
    ]


def _headings(pool: Compool) -> tuple[int, bool, int, bool]:
    (a, b), is_b = pool.panel.dap_loaded.tolist(), bool(pool.panel.dap_select)
    return a, not is_b, b, is_b


def _is_deselected(name: str, pool: Compool) -> bool:
    return bool(pool.panel.jets_deselected & jet_set(name))


def _toggle(name: str, pool: Compool, iloads: ILoads) -> None:
    (reselect if _is_deselected(name, pool) else deselect)(pool, name)


RCS = Page(
    "RCS",
    {
        number: Action(f"{name} DES", partial(_toggle, name), partial(_is_deselected, name))
        for number, name in enumerate(JET_NAMES, 1)
    },
    _check_jets,
)


def rcs_lines(pool: Compool) -> list[str]:
    """A column for each pod."""
    pods = [[_jet_cell(pool, name) for name in JET_NAMES if name[0] == pod] for pod in "FLR"]
    rows = ["".join(pod[row] for pod in pods if row < len(pod)) for row in range(len(pods[0]))]
    gauges = fill("FWD ##### LB     LEFT ##### LB    RIGHT ##### LB", *pool.panel.rcs_quantity)
    return ["", gauges, "", "JET FAIL DES     " * 3, *rows]


def _jet_cell(pool: Compool, name: str) -> str:
    panel, jet = pool.panel, jet_set(name)
    status = "ON" if jet & panel.jets_failed_on else "OFF" if jet & panel.jets_failed_off else ""
    shown = status or ("CL" if jet & panel.jets_closed else "")
    item = fill("  ##@     ", JET_NAMES.index(name) + 1, _is_deselected(name, pool))
    return f"{name} {flash(f'{shown:3}', bool(status))}{item}"
