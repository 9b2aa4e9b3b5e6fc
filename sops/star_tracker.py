"""The star tracker SOP."""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import fusable
from principal_functions.dynamics.coordinates import quat_to_mat
from principal_functions.numerics.vectors import mat, product, put_block
from sops.samples import RawSamples


@fusable
def star_tracker_sop(pool: Compool, iloads: ILoads, raw: RawSamples) -> None:
    """Shake off a false target. If the tracker is locked, scale its angles and find its axes."""
    tracker, selected, sample = pool.tracker, pool.cmd.st_select, raw.tracker
    if pool.mark.false_targ and 1 <= selected <= 2:
        pool.mark.false_targ = False
        pool.cmd.st_break_tracks += 1
    tracker.st_target_track = 1 <= selected <= 2
    if not tracker.st_target_track:
        tracker.st_good = False
        return
    tracker.st_time = sample[0]
    tracker.st_good = sample[2] > 0.0 and sample[1] == selected
    if tracker.st_good:
        tracker.st_horizontal = sample[3] * iloads.st_angle_count
        tracker.st_vertical = sample[4] * iloads.st_angle_count
        m50_to_sensor = product(mat(iloads.m_body_to_st[selected - 1]), quat_to_mat(sample[5:]))
        put_block(tracker.st_m50_to_sensor, 0, 0, m50_to_sensor)
