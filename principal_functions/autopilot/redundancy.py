"""Redundancy management: find the jets that disobey, and keep the autopilot from using them."""

from collections.abc import Collection

from compool import Compool
from compool.autopilot import JET_NAMES, PODS, TANK_NAMES, VERNIERS, jet_set, jets_in
from compool.computers import STRINGS
from iloads import ILoads
from principal_functions.fcos import Fcos


def note_miscompares(
    pool: Compool, iloads: ILoads, fcos: Fcos, commanded: int, burning: int
) -> None:
    panel = pool.panel
    unbidden = burning & ~commanded & ~panel.jets_failed_on
    silent = commanded & ~burning & ~panel.jets_failed_off
    for name in jets_in((unbidden | silent) & ~panel.jets_closed):
        index, jet = JET_NAMES.index(name), jet_set(name)
        panel.jet_miscompares[index] += 1
        if panel.jet_miscompares[index] < iloads.jet_fail_limit:
            continue
        if jet & silent:
            panel.jets_failed_off |= jet
            deselect(pool, name)
            message = f"JET FAIL OFF {name}: it is deselected"
        else:
            panel.jets_failed_on |= jet
            if not (iloads.jet_auto_isolate or jet & panel.jets_deselected):
                fcos.annunciate(f"JET FAIL ON {name}: deselect it on SPEC 23")
                continue
            deselect(pool, name)
            message = f"JET FAIL ON {name}: manifold {name[:2]} is closed"
        fcos.annunciate(message + (", and the primaries take over" if jet & VERNIERS else ""))


def note_empty_tanks(pool: Compool, fcos: Fcos) -> None:
    panel = pool.panel
    for tank, pod, pounds in zip(TANK_NAMES, PODS, panel.rcs_quantity.tolist(), strict=True):
        if pounds <= 0.0 and not pod & panel.jets_dry:
            panel.jets_dry |= pod
            _set_manifolds(pool)
            fcos.annunciate(f"RCS TANK EMPTY: the {tank} pod's jets are lost")


def note_lost_strings(pool: Compool) -> None:
    """Their jets cannot be commanded, so they count as closed until they are restrung."""
    _set_manifolds(pool)


def deselect(pool: Compool, name: str) -> None:
    pool.panel.jets_deselected |= jet_set(name)
    _set_manifolds(pool)


def reselect(pool: Compool, name: str) -> None:
    """Give a jet another chance."""
    panel, others = pool.panel, ~jet_set(name)
    panel.jets_deselected &= others
    panel.jets_failed_on &= others
    panel.jets_failed_off &= others
    panel.jet_miscompares[JET_NAMES.index(name)] = 0
    _set_manifolds(pool)


def _set_manifolds(pool: Compool) -> None:
    """Only closing its manifold stops a jet that has failed on. That loses the others on it."""
    panel = pool.panel
    closed = {name[:2] for name in jets_in(panel.jets_failed_on & panel.jets_deselected)}
    for string, is_lost in zip(STRINGS, pool.gpcs.string_lost, strict=True):
        closed.update(string.manifolds if is_lost else ())
    panel.jets_closed = jets_on(closed) | panel.jets_dry


def jets_on(manifolds: Collection[str]) -> int:
    return jet_set(*(name for name in JET_NAMES if name[:2] in manifolds))
