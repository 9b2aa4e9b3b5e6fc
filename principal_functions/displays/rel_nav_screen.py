"""The picture of SPEC 33 REL NAV.

Where navigation acknowledges an item, the asterisk follows its reply and not the keystroke.
"""

import math
from typing import NamedTuple

import numpy as np

from compool import Compool
from compool.codes import (
    AUTO,
    COAS,
    FORCE,
    GPS_AUTO,
    GPS_FORCE,
    GPS_INHIBIT,
    INHIBIT,
    PROP,
    RADAR,
    RANGE,
    RANGE_RATE,
    RCVR_STATUS_NAMES,
    STAR_TRACKER,
)
from compool.maneuvers import BLANK
from principal_functions.displays.layout import fill, side_by_side, time_of_day
from principal_functions.targeting.relative import State, comele, orbital_rate, orblv

_ARROW = "↓"
_GPS_STATUSES = dict(enumerate(RCVR_STATUS_NAMES))
# By ANGLES_ENABLE_DISPLAY: the star tracker, the COAS and the radar.
_ANGLE_NAMES = {0: ("ST H", "ST V"), 1: ("COAS H", "COAS V"), 2: ("SHAFT", "TRUN")}


class RelativeMotion(NamedTuple):
    range: float = BLANK
    range_rate: float = BLANK
    theta: float = BLANK
    """The target's elevation, as targeting measures it."""
    y: float = BLANK
    """How far the Orbiter is to the right of the target's plane."""
    y_rate: float = BLANK
    to_node: float = BLANK
    """The time until it next crosses that plane."""


def relative_motion(pool: Compool) -> RelativeMotion:
    """From the users' states, in feet, seconds and radians."""
    upp = pool.upp
    orbiter, target = State(upp.r_avgg, upp.v_avgg_dp), State(upp.r_target, upp.v_target)
    if not (upp.target_state_valid and all(0.0 < v @ v < 1e60 for v in (*orbiter, *target))):
        return RelativeMotion()
    r, v = orblv(target, orbiter)
    distance, rate = np.linalg.norm(r), orbital_rate(target)
    # Y swings as a sine, once an orbit.
    to_node = math.atan2(-r[1] * rate, v[1]) % math.pi / rate if rate else BLANK
    theta = comele(orbiter, target.r)
    return RelativeMotion(float(distance), float(r @ v / distance), theta, r[1], v[1], to_node)


def rel_nav_lines(pool: Compool) -> list[str]:
    rel_nav, stats = pool.rel_nav, pool.stats
    switches = [
        fill("RNDZ NAV ENA 1@   SV UPDATE", rel_nav.doing_rend_nav),
        fill("KU ANT ENA   2@   POS ####.##", pool.cmd.ku_ant_ena, stats.r_meas_rss),
        fill("MEAS ENA     3@   VEL ####.##", rel_nav.doing_meas_enable, stats.v_meas_rss),
    ]
    left = [*switches, "", *side_by_side(_navigation(pool), _radar(pool), 18), *_filter(pool)]
    right = [fill("AVG G ON      5@", rel_nav.doing_pwrd_flt_nav), "", *_gps(pool), ""]
    return [*side_by_side(left, right + _transfers(pool), 34), "", *_marks(pool)]


def _navigation(pool: Compool) -> list[str]:
    motion = relative_motion(pool)
    return [
        fill("SV SEL 4  @@@@", "PROP" if pool.rel_nav.did_sv_source_for_upp == PROP else "FLTR"),
        fill("RNG   ####.###", motion.range / 1000.0),
        fill("RDOT  ±####.##", motion.range_rate),
        fill("θ       ###.##", math.degrees(motion.theta)),
        fill("Y      ±###.##", motion.y / 1000.0),
        fill("YDOT    ±###.#", motion.y_rate),
        fill("NODE  @@@@@@@@", time_of_day(motion.to_node)),
    ]


def _radar(pool: Compool) -> list[str]:
    radar = pool.radar
    locked = radar.rr_range_good or radar.rr_rate_good or radar.rr_angles_good
    status = "TEST" if radar.rr_self_test else "TRK" if locked else ""
    return [
        fill("RR   @@@@", status),
        fill("RNG  ###.###", radar.rr_range / 1000.0 if radar.rr_range_good else BLANK),
        fill("RDOT ±###.##", radar.rr_range_rate if radar.rr_rate_good else BLANK),
        fill("PITCH ±###.#", radar.rr_pitch if radar.rr_angles_good else BLANK),
        fill("ROLL  ±###.#", radar.rr_roll if radar.rr_angles_good else BLANK),
    ]


def _filter(pool: Compool) -> list[str]:
    rel_nav = pool.rel_nav
    sources = (rel_nav.doing_st_rr_coas == source for source in (STAR_TRACKER, RADAR, COAS))
    return [
        fill("            @@@@@@@@@@", "FALSE TRK" if pool.mark.nav_false_targ else ""),
        fill("S TRK 12@   RR 13@   COAS 14@", *sources),
        fill("FLTR UPDATE  15 @@@", "ORB" if rel_nav.shuttle_filter_flag else "TGT"),
        fill("COVAR REINIT 16@", rel_nav.did_covar_reinit),
    ]


def _gps(pool: Compool) -> list[str]:
    receivers, lines = pool.receivers, ["GPS STAT FOM DES"]
    for k, deselected in enumerate(pool.rel_nav.gps_deselect):
        status = _GPS_STATUSES.get(pool.gps.gps_status[k], "")
        merit = receivers.rcvr_fom[k] if receivers.rcvr_good[k] else BLANK
        lines.append(fill(" #  @@@@  ## ##@", k + 1, status, merit, 31 + k, deselected))
    return lines


def _transfers(pool: Compool) -> list[str]:
    rel_nav = pool.rel_nav
    running = rel_nav.doing_rend_nav
    return [
        "FLTR MINUS PROP",
        fill("POS     ####.##", rel_nav.r_fmp_disp if running else BLANK),
        fill("VEL     ####.##", rel_nav.v_fmp_disp if running else BLANK),
        "",
        fill("FLTR TO PROP  8@", rel_nav.did_filtered_to_prop),
        fill("PROP TO FLTR  9@", rel_nav.did_prop_to_filtered),
        fill("ORB TO TGT   10@", rel_nav.did_orb_to_tgt),
        fill("TGT TO ORB   11@", rel_nav.did_tgt_to_orb),
    ]


def _marks(pool: Compool) -> list[str]:
    rel_nav, stats = pool.rel_nav, pool.stats

    def mark(name: str, slot: int) -> str:
        return fill(
            "@@@@@@ ±##.###  ##.#@ #### ####",
            name,
            stats.disp_delq[slot],
            stats.disp_sig[slot],
            _ARROW * bool(stats.disp_edit[slot]),
            stats.n_accept[slot],
            stats.n_reject[slot],
        )

    def switch(first: int, position: int) -> str:
        items = enumerate((AUTO, INHIBIT, FORCE), first)
        return " ".join(fill("##@", number, position == code) for number, code in items)

    gps_auto, gps_inhibit, gps_force = (
        pool.gps.gps_to_nav_aif == code for code in (GPS_AUTO, GPS_INHIBIT, GPS_FORCE)
    )
    angles = _ANGLE_NAMES.get(rel_nav.angles_enable_display, ("", ""))
    marks = [
        "         RESID RATIO  ACPT  REJ",
        mark("RNG", RANGE),
        mark("RDOT", RANGE_RATE),
        *(mark(name, slot) for slot, name in enumerate(angles)),
        _gps_minus_nav(pool),
    ]
    switches = [
        "AUT INH FOR",
        switch(17, rel_nav.range_aif_display),
        switch(20, rel_nav.rdot_aif_display),
        switch(23, rel_nav.angles_aif_display),
        "",
        fill(
            "42@ 43@ 44@", _ARROW if rel_nav.gps_nav_aif_exec else gps_auto, gps_inhibit, gps_force
        ),
    ]
    return side_by_side(marks, switches, 39)


def _gps_minus_nav(pool: Compool) -> str:
    gps = pool.gps
    if not gps.gps_sv_sel_avail:
        return "GPS"
    kft, arrow = gps.r_gps_minus_nav / 1000.0, _ARROW * gps.gps_ratio_flag
    return fill("GPS     ##.###  ##.#@ VEL ##.##", kft, gps.gps_ratio, arrow, gps.v_gps_minus_nav)
