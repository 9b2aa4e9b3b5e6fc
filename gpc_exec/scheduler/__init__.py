"""A priority-preemptive executive on integer time, with the HAL/S real-time verbs.

It knows nothing of the flight software, and imports no other package of the project.
"""

from gpc_exec.scheduler.alarms import Alarm
from gpc_exec.scheduler.dispatcher import NEVER, Slice
from gpc_exec.scheduler.executive import Executive
from gpc_exec.scheduler.lockstep import Dispatch, Lockstep, Unmade
from gpc_exec.scheduler.pacing import Pacer
from gpc_exec.scheduler.process import Event, Process, Task, Wait, check_task
from gpc_exec.scheduler.units import SECOND, checked_period, microseconds

__all__ = [
    "NEVER",
    "SECOND",
    "Alarm",
    "Dispatch",
    "Event",
    "Executive",
    "Lockstep",
    "Pacer",
    "Process",
    "Slice",
    "Task",
    "Unmade",
    "Wait",
    "check_task",
    "checked_period",
    "microseconds",
]
