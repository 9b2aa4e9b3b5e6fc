"""SPEC 21 IMU ALIGN, with its items numbered as in the DPS Dictionary, JSC-48017."""

import math
from functools import partial

from compool import Compool
from compool.imus import MISSING, MOST_IMUS, SOUND, ImuSet
from iloads import ILoads
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import Action, Page, stores
from principal_functions.displays.layout import fill, flash

_FIRST_DESELECT_ITEM, _THRESHOLD_ITEM = 7, 18


def _deselect(imu: int, pool: Compool, iloads: ILoads) -> None:
    """Keyed again, it reselects, and forgives a failure."""
    imus = pool.imus
    if imu >= iloads.imu_units:
        raise IllegalEntry(f"there is no IMU {imu + 1}")
    if imus.imu_deselected[imu]:
        imus.imu_deselected[imu] = imus.imu_failed[imu] = 0
        return
    is_out = imus.imu_deselected | imus.imu_failed | imus.imu_misses
    if [i for i in range(iloads.imu_units) if not is_out[i]] == [imu]:
        raise IllegalEntry(f"IMU {imu + 1} is the only one in use")
    imus.imu_deselected[imu] = 1


IMU_ALIGN = Page(
    "IMU ALIGN",
    {
        **{
            _FIRST_DESELECT_ITEM + i: Action(f"IMU {i + 1} DES", partial(_deselect, i))
            for i in range(MOST_IMUS)
        },
        _THRESHOLD_ITEM: stores("NAV ΔV THRESH", "imu_nav_accel_thresh", 0, 1_000_000),
    },
)
"""The threshold is in micro-g, and outlasts a change of OPS (STS 83-0006 §3.3.4.2.1)."""


def imu_align_lines(pool: Compool) -> list[str]:
    imus, threshold = pool.imus, pool.base.imu_nav_accel_thresh
    lines = ["", fill(f"{_THRESHOLD_ITEM} NAV ΔV THRESH ########", threshold)]
    if imus.imus_fitted < 2:
        return lines
    lines += ["", " IMU  STAT  DES    ΔV LEAD X       Y       Z"]
    for i in range(min(imus.imus_fitted, MOST_IMUS)):
        lead = [math.nan] * 3 if imus.imu_misses[i] else imus.imu_lead[i]
        item, is_deselected = _FIRST_DESELECT_ITEM + i, imus.imu_deselected[i]
        picture = f"  {i + 1}    @     {item}@      ±###.## ±###.## ±###.##"
        lines.append(fill(picture, _status_mark(imus, i), is_deselected, *lead))
    lines += ["", fill(" DIFFERENCE LIMIT     ###.## FT/S", imus.imu_limit), ""]
    return [*lines, " " + flash("DILEMMA: DESELECT ONE IMU") * imus.imu_dilemma]


def _status_mark(imus: ImuSet, imu: int) -> str:
    if imus.imu_failed[imu]:
        return "↓"
    status = imus.imu_status[imu]
    return "M" if status == MISSING else "?" if imus.imu_dilemma and status == SOUND else ""
