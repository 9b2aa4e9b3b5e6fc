"""Take in one cycle's marks: range and range rate, and then two angles from one sensor."""

from compool import Compool
from iloads import ILoads
from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.force_model import ForceModel
from principal_functions.navigation.optical_marks import coas_nav, star_tracker_nav
from principal_functions.navigation.radar_marks import rr_angle_nav, rrdot_nav
from principal_functions.navigation.sensor_select import (
    rend_nav_sensor_init,
    rend_sensor_select,
)
from principal_functions.navigation.statistics import meas_processing_statistics_rend


@kernel
def take_marks(pool: Compool, iloads: ILoads, model: ForceModel) -> None:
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
