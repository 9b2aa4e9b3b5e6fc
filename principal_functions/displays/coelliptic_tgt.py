"""SPEC 35 COELLIPTIC TGT: the crew's side of NCC and NSR. The Shuttle had no such page."""

from compool import Compool
from compool.codes import NCC, NSR
from iloads import ILoads
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import Action, Field, Page, clock_fields


def _elevation(pool: Compool, degrees: float) -> None:
    pool.coelliptic.tpi_el_ang = degrees % 360.0


def _height(pool: Compool, kft: float) -> None:
    pool.coelliptic.coe_dh = 1000.0 * kft


def _phase(pool: Compool, degrees: float) -> None:
    pool.coelliptic.nsr_phase = degrees


def _compute(label: str, burn: int) -> Action:
    def ask(pool: Compool, iloads: ILoads) -> None:
        # SPEC 34's task has the lower priority. Its older solution would reach guidance last.
        if pool.orbit_tgt.prox_t1_star_status or pool.orbit_tgt.prox_t2_star_status:
            raise IllegalEntry("SPEC 34 is computing a solution")
        pool.coelliptic.coe_computing, pool.coelliptic.coe_requested = burn, True

    return Action(label, ask)


def _check(pool: Compool, numbers: range) -> None:
    if pool.coelliptic.coe_computing:
        raise IllegalEntry("a solution is being computed")


COELLIPTIC_TGT = Page(
    "COELLIPTIC TGT",
    {
        **clock_fields(1, "NCC TIG", "ncc_time"),
        **clock_fields(5, "NSR TIG", "nsr_time"),
        **clock_fields(9, "TPI TIG", "tpi_time"),
        13: Field("EL", -359.99, 359.99, _elevation),
        14: Field("DH", -999.99, 999.99, _height),
        15: Field("PHASE", -99.999, 99.999, _phase),
        16: _compute("COMPUTE NCC", NCC),
        17: _compute("COMPUTE NSR", NSR),
    },
    _check,
)
