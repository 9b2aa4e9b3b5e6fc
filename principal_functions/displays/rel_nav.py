"""SPEC 33 REL NAV: control of navigation."""

from compool import Compool
from compool.codes import AUTO, COAS, FORCE, INHIBIT, RADAR, STAR_TRACKER
from principal_functions.displays.gps_status import deselect_items, gps_to_nav_items
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import Action, Page, sets, toggles

_NEED_RENDEZVOUS = {8, 9, 11, 16}


def _switch(first: int, label: str, variable: str) -> dict[int, Action]:
    positions = (("AUT", AUTO), ("INH", INHIBIT), ("FOR", FORCE))
    return {
        first + n: sets(f"{label} {name}", variable, code)
        for n, (name, code) in enumerate(positions)
    }


def _check(pool: Compool, numbers: range) -> None:
    if numbers[0] in _NEED_RENDEZVOUS and not pool.rel_nav.doing_rend_nav:
        raise IllegalEntry("rendezvous navigation is not running")
    # The covariance and the propagated state belong to the vehicle with which the filter began.
    if numbers[0] == 15 and (pool.rel_nav.rend_nav_flag or pool.rel_nav.doing_rend_nav):
        raise IllegalEntry("the filtered vehicle is chosen with rendezvous navigation off")
    if numbers[0] == 5 and pool.msc.mm_code == 202:
        raise IllegalEntry("AVG G stays on in major mode 202")


REL_NAV = Page(
    "REL NAV",
    {
        1: toggles("RNDZ NAV ENA", "rend_nav_flag"),
        2: toggles("KU ANT ENA", "ku_ant_ena"),
        3: toggles("MEAS ENA", "meas_enable"),
        4: toggles("SV SEL", "sv_source_for_upp"),
        5: toggles("AVG G ON", "pwrd_flt_nav"),
        8: sets("FLTR TO PROP", "do_filtered_to_prop"),
        9: sets("PROP TO FLTR", "do_prop_to_filtered"),
        10: sets("ORB TO TGT", "do_orb_to_tgt"),
        11: sets("TGT TO ORB", "do_tgt_to_orb"),
        12: sets("S TRK", "do_st_rr_coas", STAR_TRACKER),
        13: sets("RR", "do_st_rr_coas", RADAR),
        14: sets("COAS", "do_st_rr_coas", COAS),
        15: toggles("FLTR UPDATE", "shuttle_filter_flag"),
        16: sets("COVAR REINIT", "do_covar_reinit"),
        **_switch(17, "RNG", "range_aif"),
        **_switch(20, "RDOT", "rdot_aif"),
        **_switch(23, "ANGLES", "angles_aif"),
        **deselect_items(31),
        **gps_to_nav_items(42),
    },
    _check,
)
