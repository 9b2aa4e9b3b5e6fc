"""ORBIT MNVR EXEC, in major mode 202: key a burn, choose the engines, load it and arm it."""

from compool import Compool
from compool.codes import ARMED, BURN_ATTITUDE, BURNING, LOADED, NO_BURN
from iloads import ILoads
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import CLOCK_PARTS, Action, Field, Page, sets
from principal_functions.guidance.loading import CannotLoad, load_burn
from principal_functions.targeting.offers import offer_external_dv
from principal_functions.targeting.times import time_convrt, total_seconds

_LARGEST_DV = 9999.9


def _edit(pool: Compool, met: float, dv: list[float], centred: bool) -> None:
    """An edit unloads the burn, so that EXEC cannot fire one that differs from the entries."""
    offer_external_dv(pool, met, dv, centred)
    pool.guid.burn_phase = NO_BURN


def _time_part(index: int) -> Field:
    def store(pool: Compool, value: float) -> None:
        day, hour, minute, second = (
            value if i == index else part for i, part in enumerate(time_convrt(pool.guid.tig_guid))
        )
        met = total_seconds((day, hour, minute, second))
        _edit(pool, met, pool.guid.delta_v_lvlh_guid.tolist(), centred=False)

    name, high = CLOCK_PARTS[index]
    return Field(f"TIG {name}", 0, high, store, whole=name != "SEC")


def _dv_part(index: int) -> Field:
    def store(pool: Compool, value: float) -> None:
        dv = pool.guid.delta_v_lvlh_guid.tolist()
        dv[index] = value
        _edit(pool, pool.guid.tig_guid, dv, pool.guid.centred_guid)

    return Field(f"ΔV{'XYZ'[index]}", -_LARGEST_DV, _LARGEST_DV, store)


def _centre(pool: Compool, iloads: ILoads) -> None:
    guid = pool.guid
    _edit(pool, guid.tig_guid, guid.delta_v_lvlh_guid.tolist(), not guid.centred_guid)


def _engines(label: str, count: int) -> Action:
    def select(pool: Compool, iloads: ILoads) -> None:
        if pool.guid.burn_lead and count != pool.cmd.oms_engines:
            pool.guid.burn_phase = NO_BURN  # Its ignition was timed for the other engines.
        pool.cmd.oms_engines = count

    return Action(label, select, lambda pool: pool.cmd.oms_engines == count)


def _load(pool: Compool, iloads: ILoads) -> None:
    try:
        load_burn(pool, iloads)
    except CannotLoad as refusal:
        raise IllegalEntry(str(refusal)) from None


def _arm(pool: Compool, iloads: ILoads) -> None:
    if pool.guid.burn_phase != LOADED:
        raise IllegalEntry("no burn is loaded and waiting")
    pool.guid.burn_phase = ARMED


def _check(pool: Compool, numbers: range) -> None:
    if pool.guid.burn_phase == BURNING:
        raise IllegalEntry("a burn is in progress")


MNVR_EXEC = Page(
    "ORBIT MNVR EXEC",
    {
        1: _engines("OMS BOTH", 2),
        2: _engines("OMS L", 1),
        3: _engines("OMS R", 1),
        4: _engines("RCS SEL", 0),
        **{10 + index: _time_part(index) for index in range(4)},
        18: Action("CENTER", _centre),
        **{19 + index: _dv_part(index) for index in range(3)},
        22: Action("LOAD", _load),
        27: sets("MNVR", "pointing_mode", BURN_ATTITUDE),
    },
    _check,
    exec_key=Action("EXEC", _arm),
)
