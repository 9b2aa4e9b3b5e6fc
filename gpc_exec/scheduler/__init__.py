"""A priority-preemptive executive on integer time, with the HAL/S real-time verbs.

It knows nothing of the flight software, and imports no other package of the project.
"""

from gpc_exec.scheduler.alarms import Alarm
from gpc_exec.scheduler.clock import MINOR_CYCLE, SECOND, microseconds, period
from gpc_exec.scheduler.dispatcher import NEVER, Slice
from gpc_exec.scheduler.executive import Executive
from gpc_exec.scheduler.major_cycle import Shortcut
from gpc_exec.scheduler.pacing import Pacer
from gpc_exec.scheduler.process import Event, Process, Task, Wait, check_task

__all__ = [
    "MINOR_CYCLE",
    "NEVER",
    "SECOND",
    "Alarm",
    "Event",
    "Executive",
    "Pacer",
    "Process",
    "Shortcut",
    "Slice",
    "Task",
    "Wait",
    "check_task",
    "microseconds",
    "period",
]
