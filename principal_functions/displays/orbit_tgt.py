"""SPEC 34 ORBIT TGT: the crew's side of targeting (JSC-14393 figure 1).

Positions are keyed in thousands of feet.
"""

from compool import Compool
from compool.maneuvers import TARGET_SETS
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import Field, Page, clock_fields, sets

_SET_ITEMS, _STATE_ITEMS = range(2, 21), range(7, 13)


def _edited(pool: Compool, item: int) -> None:
    page = pool.orbit_tgt
    if item in _SET_ITEMS:
        page.prox_item_2to20_status = True
        page.prox_item_7to12_status |= item in _STATE_ITEMS
    else:
        page.prox_item_21to24_status = True


def _clock(first: int, label: str, variable: str) -> dict[int, Field]:
    return clock_fields(first, label, variable, lambda pool: _edited(pool, first))


def _vector(first: int, label: str, variable: str, scale: float) -> dict[int, Field]:
    def axis(index: int) -> Field:
        def store(pool: Compool, value: float) -> None:
            getattr(pool.orbit_tgt, variable)[index] = value * scale
            _edited(pool, first)

        return Field(f"{label} {'XYZ'[index]}", -999.99, 999.99, store)

    return {first + index: axis(index) for index in range(3)}


def _select(pool: Compool, number: float) -> None:
    pool.orbit_tgt.prox_tgt_set_no, pool.orbit_tgt.prox_item_1_status = int(number), True


def _elevation(pool: Compool, degrees: float) -> None:
    pool.orbit_tgt.disp_el_ang = degrees % 360.0
    _edited(pool, 6)


def _transfer_time(pool: Compool, minutes: float) -> None:
    pool.orbit_tgt.disp_prox_dt = minutes
    _edited(pool, 17)


def _check(pool: Compool, numbers: range) -> None:
    page = pool.orbit_tgt
    if page.prox_t1_star_status or page.prox_t2_star_status:
        raise IllegalEntry("a solution is being computed")
    if numbers[0] == 1 and len(numbers) > 1:
        raise IllegalEntry("choose a target set on its own, then edit it")
    if not page.prox_tgt_set_no and numbers[0] in (*_SET_ITEMS, 25, 27, 28):
        raise IllegalEntry("no target set is chosen")
    if numbers[0] == 25 and not pool.prox.t2_tig:
        raise IllegalEntry("there is no T2 yet")


ORBIT_TGT = Page(
    "ORBIT TGT",
    {
        1: Field("TGT NO", 1, TARGET_SETS, _select, whole=True),
        **_clock(2, "T1 TIG", "disp_t1_time"),
        6: Field("EL", -359.99, 359.99, _elevation),
        **_vector(7, "T1 POSITION", "disp_t1_x", 1000.0),
        **_vector(10, "T1 VELOCITY", "disp_t1_xd", 1.0),
        **_clock(13, "T2 TIG", "disp_t2_time"),
        17: Field("DT", -999.9, 999.9, _transfer_time),
        **_vector(18, "T2 POSITION", "disp_t2_off", 1000.0),
        **_clock(21, "BASE TIME", "disp_base_time"),
        25: sets("T2 TO T1", "prox_item_25_status"),
        26: sets("LOAD", "prox_item_26_status"),
        27: sets("COMPUTE T1", "prox_item_27_status"),
        28: sets("COMPUTE T2", "prox_item_28_status"),
    },
    _check,
)
