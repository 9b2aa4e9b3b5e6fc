"""Fixed-priority analysis: the worst response that each task can have, whatever the phases.

It is the least R for which R = C + B + the sum of ⌈R/T⌉ C over the tasks that can preempt (Joseph
and Pandya, 1986). B is the blocking by lower priorities (Sha, Rajkumar and Lehoczky, 1990).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from gpc_exec.scheduler.dispatcher import NEVER
from gpc_exec.scheduler.locks import CEILING, NONE
from gpc_exec.scheduler.units import duration_text


class Section(NamedTuple):
    """A task's hold on one lock."""

    lock: str
    length: int
    """With whatever is nested in it. NEVER if it is not known."""
    inside: tuple[str, ...] = ()
    """The locks that it already holds."""


@dataclass(frozen=True, eq=False)
class Demand:
    """What a task asks of the CPU. Times are in microseconds."""

    name: str
    priority: int
    cost: int | None
    """Of a whole cycle. None for long work, whose steps cannot be counted beforehand."""
    period: int = NEVER
    """The least time between releases."""
    deadline: int | None = None
    """None for a task that is not to be judged."""
    sections: tuple[Section, ...] = ()
    ends_free: bool = False
    """Its last step costs nothing, so a release at that very instant still preempts it."""


@dataclass(frozen=True)
class Bound:
    response: int | None
    """None if it passes the period, or has no bound."""
    blocking: int | None
    cause: str = ""
    """Why it may miss its deadline. Empty if it cannot, or has none."""


class _UnboundedError(Exception):
    """Its text says why."""


class _Problem(NamedTuple):
    """One task's equation."""

    own: int
    """All that does not grow with R."""
    rivals: list[Demand]
    blocking: int
    blockers: str
    deferred: list[Demand]


def bounds(tasks: Sequence[Demand], protocol: str) -> dict[str, Bound]:
    found = {}
    for task in tasks:
        try:
            problem = _problem(task, tasks, protocol)
        except _UnboundedError as cause:
            found[task.name] = Bound(None, None, "" if task.deadline is None else str(cause))
        else:
            response = _response(task, problem, task.period)
            is_met = task.deadline is None or (response is not None and response <= task.deadline)
            cause_ = "" if is_met else _why_late(task, problem, response)
            found[task.name] = Bound(response, problem.blocking, cause_)
    return found


def margins(tasks: Sequence[Demand], protocol: str) -> dict[str, int | None]:
    """How much each task's cost could grow, outside its locks, with every deadline still met.

    A negative margin is what it would have to lose. None means that no cost of its own would do,
    or that there is no deadline for it to endanger.
    """
    judged = sorted((t for t in tasks if t.deadline is not None), key=lambda task: task.priority)
    try:
        problems = [(task, _problem(task, tasks, protocol)) for task in judged]
    except _UnboundedError:
        return dict.fromkeys((task.name for task in tasks), None)
    return {task.name: _margin(task, problems) for task in tasks}


def _margin(grown: Demand, problems: list[tuple[Demand, _Problem]]) -> int | None:
    if grown.cost is None:
        return None
    least, most = min(1 - grown.cost, 0), NEVER
    for task, problem in problems:  # The lowest comes first, and is usually the tightest.
        limit = min(task.deadline or 0, task.period)
        fits = partial(_fits, task, problem, limit, grown)
        if task.priority > grown.priority:
            if not fits(0):
                return None
        elif most == NEVER or not fits(most):
            if not fits(least):
                return None
            low, high = least, min(most, limit + 1)
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if fits(middle) else (low, middle)
            most = low
    return None if most == NEVER else most


def _fits(task: Demand, problem: _Problem, limit: int, grown: Demand, more: int) -> bool:
    return _response(task, problem, limit, grown, more) is not None


def _response(
    task: Demand, problem: _Problem, limit: int, grown: Demand | None = None, more: int = 0
) -> int | None:
    """None if it passes the limit. `grown` is a task that is given `more` cost."""
    rivals = [(r.period, (r.cost or 0) + more * (r is grown)) for r in problem.rivals]
    own = problem.own + more * any(each is grown for each in (task, *problem.deferred))
    free = 1.0 - sum(cost / period for period, cost in rivals)
    if free <= 0.0:
        return None
    response = max(int(own / free * (1.0 - 1e-6)), own)  # No solution is less.
    while response - task.ends_free <= limit:
        needed = own + sum([-(-response // period) * cost for period, cost in rivals])
        if needed <= response:
            return needed - task.ends_free
        response = needed
    return None


def _problem(task: Demand, tasks: Sequence[Demand], protocol: str) -> _Problem:
    rivals = [each for each in tasks if each.priority >= task.priority and each is not task]
    lower = [each for each in tasks if each.priority < task.priority]
    if task.cost is None:
        raise _UnboundedError("it is long work, whose steps cannot be counted beforehand")
    if endless := [each.name for each in rivals if each.cost is None]:
        raise _UnboundedError(f"{endless[0]} outranks it, with long work of no known length")
    if protocol != CEILING:
        _check_deadlock(task, tasks)

    holds = _holds(lower, _reach([task] if protocol == NONE else [task, *rivals], tasks, protocol))
    if endless := [holder.name for holder, its in holds.items() if its[0].length == NEVER]:
        raise _UnboundedError(f"{endless[0]} may hold a lock, and nothing says for how long")
    deferred = []
    if protocol == NONE:
        _check_inversion(holds, lower)
        # A rival that was held up by a lower task may come twice in quick succession.
        deferred = [each for each in rivals if _holds(lower, _reach([each], tasks, protocol))]
    blocking, blockers = _blocking(holds, tasks, protocol)
    own = task.cost + task.ends_free + blocking + sum(each.cost or 0 for each in deferred)
    return _Problem(own, rivals, blocking, blockers, deferred)


def _reach(users: Iterable[Demand], tasks: Sequence[Demand], protocol: str) -> set[str]:
    """The locks that they take, and those for which a holder of one may wait in its turn."""
    locks = {section.lock for user in users for section in user.sections}
    return locks if protocol == CEILING else _with_nested(locks, tasks)


def _with_nested(locks: set[str], tasks: Sequence[Demand]) -> set[str]:
    nested = [section for task in tasks for section in task.sections if section.inside]
    while more := {s.lock for s in nested if locks.intersection(s.inside)} - locks:
        locks = locks | more
    return locks


def _holds(tasks: Iterable[Demand], locks: set[str]) -> dict[Demand, list[Section]]:
    """For each that takes any of those locks, its sections on them, the longest first."""
    found = {task: [s for s in task.sections if s.lock in locks] for task in tasks if locks}
    return {t: sorted(its, key=lambda s: -s.length) for t, its in found.items() if its}


def _blocking(
    holds: dict[Demand, list[Section]], tasks: Sequence[Demand], protocol: str
) -> tuple[int, str]:
    """Under a ceiling, one section at most. Otherwise one of each task, and one of each lock."""
    longest = sorted(((its[0], task) for task, its in holds.items()), key=lambda h: -h[0].length)
    if protocol == CEILING:
        longest = longest[:1]
    total = sum(section.length for section, _ in longest)
    if not any(section.inside for task in tasks for section in task.sections):
        by_lock: dict[str, int] = {}
        for section in (section for its in holds.values() for section in its):
            by_lock[section.lock] = max(by_lock.get(section.lock, 0), section.length)
        total = min(total, sum(by_lock.values()))
    return total, " and ".join(f"{task.name} holds {section.lock}" for section, task in longest[:3])


def _check_deadlock(task: Demand, tasks: Sequence[Demand]) -> None:
    locks = _reach([task], tasks, NONE)
    for owner in tasks if locks else ():
        for section in (s for s in owner.sections if s.lock in locks):
            others = [each for each in tasks if each is not owner]
            if ring := _with_nested({section.lock}, others).intersection(section.inside):
                raise _UnboundedError(
                    f"it can be caught in a deadlock: {owner.name} takes {section.lock} while it "
                    f"holds {min(ring)}, and another task takes them in the other order"
                )


def _check_inversion(holds: dict[Demand, list[Section]], lower: Sequence[Demand]) -> None:
    for holder, (section, *_) in holds.items():
        between = [t.name for t in lower if t is not holder and t.priority >= holder.priority]
        if between:
            raise _UnboundedError(
                f"its priority can be inverted: while it waits for {holder.name} to release "
                f"{section.lock}, {between[0]} can run in their place"
            )


def _why_late(task: Demand, problem: _Problem, response: int | None) -> str:
    span = response or task.period
    takes = sorted((-(-span // r.period) * (r.cost or 0), r.name) for r in problem.rivals)[::-1]
    parts = [f"{duration_text(task.cost or 0)} for itself"]
    parts += [f"{duration_text(time)} for {name}" for time, name in takes[:3]]
    if others := sum(time for time, _ in takes[3:]):
        parts.append(f"{duration_text(others)} for other tasks")
    if repeats := sum(each.cost or 0 for each in problem.deferred):
        parts.append(f"{duration_text(repeats)} for cycles that a lock has put off")
    if problem.blocking:
        parts.append(f"{duration_text(problem.blocking)} while {problem.blockers}")
    needs = f"{', '.join(parts[:-1])} and {parts[-1]}" if parts[1:] else parts[0]
    if response is None:
        return f"it can overrun: in one period of {duration_text(span)} it may need {needs}"
    deadline = duration_text(task.deadline or 0)
    return f"it can take {duration_text(span)}, against a deadline of {deadline}: {needs}"
