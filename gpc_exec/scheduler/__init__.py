"""A priority-preemptive executive on integer time, with the HAL/S real-time verbs.

It knows nothing of the flight software, and imports no other package of the project.
"""

from gpc_exec.scheduler.alarms import Alarm
from gpc_exec.scheduler.dispatcher import NEVER
from gpc_exec.scheduler.events import Condition, Event
from gpc_exec.scheduler.executive import Executive
from gpc_exec.scheduler.lockstep import Dispatch, Lockstep, Unmade
from gpc_exec.scheduler.pacing import Pacer
from gpc_exec.scheduler.process import Process, Task, check_task
from gpc_exec.scheduler.requests import Lock, Request, Spend, Wait, WaitForDependents
from gpc_exec.scheduler.units import SECOND, checked_period, microseconds

__all__ = [
    "NEVER",
    "SECOND",
    "Alarm",
    "Condition",
    "Dispatch",
    "Event",
    "Executive",
    "Lock",
    "Lockstep",
    "Pacer",
    "Process",
    "Request",
    "Spend",
    "Task",
    "Unmade",
    "Wait",
    "WaitForDependents",
    "check_task",
    "checked_period",
    "microseconds",
]
