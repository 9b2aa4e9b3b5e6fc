"""The flight load: every task, with its period, phase, priority and cost.

No priorities or execution times were published. Priorities here are rate-monotonic, and the costs
are estimates: they make a Lambert solution take about five seconds. The SOPs' rows are in
the table of sensors, sops/sensors.py.
"""

from pkgutil import resolve_name

from gpc_exec.computer.optional_tasks import optional_tasks
from gpc_exec.computer.task import FlightTask
from iloads import ILoads
from iloads.consistency import SEQUENCER_PERIOD
from principal_functions import fcos
from principal_functions.coelliptic.solution import coelliptic_solution
from principal_functions.compiler.jit import compile_kernels
from principal_functions.displays.keyboard import read_keyboard
from principal_functions.gps.reference import gps_ref_state_proc
from principal_functions.guidance.burn import GUIDANCE_PERIOD, burn_guidance, has_burn
from principal_functions.guidance.pointing import universal_pointing
from principal_functions.moding import moding_sequencing_and_control
from principal_functions.nav_sequencer.sequencer import onorbit_rend_nav_sequencer
from principal_functions.navigation.cycle import nav_onorbit_rendezvous
from principal_functions.predictor.predict import state_vector_predict_task
from principal_functions.targeting.prox_exec import prox_exec, prox_solution
from principal_functions.uplinks import ground_uplink
from principal_functions.upp.user_parameters import onorbit_upp
from principal_functions.upp_sequencer.sequencer import onorbit_rend_upp_seq
from sops.sensors import SENSOR_PERIOD, SENSORS, Sop, fitted_sensors

MINOR_CYCLE = 40_000
"""Microseconds."""


def _sop_task(sop: Sop) -> FlightTask:
    then = resolve_name(sop.then) if sop.then else None
    return FlightTask(sop.name, resolve_name(sop.function), *sop[2:-1], then=then)


_USUAL_SOPS = {row.channel: _sop_task(row.sop) for row in SENSORS if not row.fitted}
"""Imported now, so that they are compiled with the other tasks."""


def flight_load(iloads: ILoads) -> tuple[FlightTask, ...]:
    sensors, users, sequencers = SENSOR_PERIOD, GUIDANCE_PERIOD, SEQUENCER_PERIOD
    navigation = iloads.dt_nav_state_prop
    fitted = fitted_sensors(iloads)
    optional = [_sop_task(row.sop) for row in fitted if row.fitted]
    if optional := [*optional, *optional_tasks(iloads)]:
        compile_kernels()
    # fmt: off
    return (
        *(_USUAL_SOPS[row.channel] for row in fitted if not row.fitted),
        #          Name                     Function                       Period      Pri  ms   Resident
        FlightTask(fcos.GPS_REFERENCE,      gps_ref_state_proc,            sensors,    220, 4),
        FlightTask("KEYBOARD",              read_keyboard,                 users,      200, 2,   True),
        FlightTask("GROUND_UPLINK",         ground_uplink,                 users,      195, 1,   True),
        FlightTask(fcos.UPP,                onorbit_upp,                   users,      190, 45),
        FlightTask(fcos.GUIDANCE,           has_burn,                      users,      180, 15,  then=burn_guidance),
        FlightTask(fcos.POINTING,           universal_pointing,            users,      170, 10),
        FlightTask(fcos.PROX_EXEC,          prox_exec,                     users,      160, 5),
        FlightTask("MSC",                   moding_sequencing_and_control, sequencers, 130, 1,   True),
        FlightTask("NAV_SEQUENCER",         onorbit_rend_nav_sequencer,    sequencers, 120, 3,   True),
        FlightTask("UPP_SEQUENCER",         onorbit_rend_upp_seq,          sequencers, 110, 1,   True),
        FlightTask(fcos.NAVIGATION,         nav_onorbit_rendezvous,        navigation, 100, 450),
        FlightTask(fcos.PREDICTION,         state_vector_predict_task,     None,       30,  35),
        FlightTask(fcos.COELLIPTIC_SOLUTION, coelliptic_solution,          None,       25,  35),
        FlightTask(fcos.TARGETING_SOLUTION, prox_solution,                 None,       20,  35),
        *optional,
    )
    # fmt: on
