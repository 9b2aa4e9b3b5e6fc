"""Take in one cycle's marks: range and range rate, and then two angles from one sensor."""

from principal_functions.kernels.model import ForceModel
from principal_functions.kernels.records import ILoadsRecord, PoolRecord
from principal_functions.navigation.kernels.optical_marks import coas_nav, star_tracker_nav
from principal_functions.navigation.kernels.radar_marks import rr_angle_nav, rrdot_nav
from principal_functions.navigation.kernels.sensor_select import (
    rend_nav_sensor_init,
    rend_sensor_select,
)
from principal_functions.navigation.kernels.statistics import meas_processing_statistics_rend
from principal_functions.numerics.jit import kernel


@kernel
def take_marks(pool: PoolRecord, iloads: ILoadsRecord, model: ForceModel) -> None:
    select, stats = pool.select, pool.stats
    if not pool.cov.nav_meas:
        return
    pool.cov.nav_meas = False
    rend_sensor_select(pool)
    rend_nav_sensor_init(pool, iloads)
    rrdot_nav(pool, iloads, model)
    stats.rrdot_mark_num += 1
    if select.do_rr_angles_nav:
        rr_angle_nav(pool, iloads, model)
        stats.rr_angle_mark_num += 1
    elif select.do_st_angles_nav:
        star_tracker_nav(pool, iloads, model)
        stats.st_mark_num += 1
    else:
        coas_nav(pool, iloads, model)
        stats.coas_mark_num += 1
    meas_processing_statistics_rend(pool, iloads)
