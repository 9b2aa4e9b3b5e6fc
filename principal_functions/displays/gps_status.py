"""SPEC 55 GPS STATUS, and the GPS items that SPEC 33 shares with it."""

from functools import partial

from compool import Compool
from compool.codes import GPS_AUTO, GPS_FORCE, GPS_INHIBIT
from iloads import ILoads
from principal_functions.displays.items import Action, Page, sets, toggles


def _deselect(receiver: int, pool: Compool, iloads: ILoads) -> None:
    pool.rel_nav.gps_deselect[receiver] = not _is_deselected(receiver, pool)


def _is_deselected(receiver: int, pool: Compool) -> bool:
    return bool(pool.rel_nav.gps_deselect[receiver])


def deselect_items(first: int) -> dict[int, Action]:
    return {
        first + i: Action(f"GPS {i + 1} DES", partial(_deselect, i), partial(_is_deselected, i))
        for i in range(3)
    }


def gps_to_nav_items(first: int) -> dict[int, Action]:
    """FOR acts once, and leaves the switch at AUT or INH."""
    return {
        first: sets("GPS TO NAV AUT", "gps_to_nav_ai", GPS_AUTO),
        first + 1: sets("GPS TO NAV INH", "gps_to_nav_ai", GPS_INHIBIT),
        first + 2: sets("GPS TO NAV FOR", "gps_to_nav_force"),
    }


GPS_STATUS = Page(
    "GPS STATUS",
    {
        1: toggles("POWER", "gps_power"),
        32: sets("GPS TO G&C AUT", "gps_to_gc_aif", GPS_AUTO),
        33: sets("GPS TO G&C INH", "gps_to_gc_aif", GPS_INHIBIT),
        34: sets("GPS TO G&C FOR", "gps_to_gc_aif", GPS_FORCE),
        **gps_to_nav_items(35),
    },
)
