"""Run an uneventful major cycle from a table, as a cyclic executive would.

While only periodic tasks run, the order of dispatch is known in advance. The table comes from a
rehearsal of the general dispatcher with tasks that do nothing, so the two cannot disagree, and it
is ten times quicker to follow.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from heapq import heapify
from operator import attrgetter, is_

from gpc_exec.scheduler.dispatcher import NEVER, Dispatcher
from gpc_exec.scheduler.process import Process, Task
from gpc_exec.scheduler.timers import Timer

_MOST_TABLES = 64
_TASK, _BUSY = attrgetter("task"), attrgetter("busy")

Dispatch = tuple[int, Process]
"""A process, and its time within the major cycle."""
_Call = tuple[int, Process, Task]


class Shortcut:
    """A quicker way to dispatch some processes in turn, round and round, when nothing else runs.

    `make(count)` does just what so many dispatches would, from the first process on, and returns
    True. Or it does nothing, and returns False. It is not asked once a process has another task
    than it has now, as it does while the debugger watches it. Until then, `stand_ins` are called
    for their processes' dispatches outside those rounds.
    """

    def __init__(
        self,
        processes: list[Process],
        make: Callable[[int], bool],
        stand_ins: Mapping[Process, Task] | None = None,
    ) -> None:
        self.processes, self.make, self._tasks = processes, make, [*map(_TASK, processes)]
        self.stand_ins = stand_ins or {}

    @property
    def is_valid(self) -> bool:
        return [*map(_TASK, self.processes)] == self._tasks

    def legs(self, dispatches: list[Dispatch]) -> list[tuple[int, list[Dispatch]]]:
        """Cut a table into stretches, each with its length if it could be taken, or else zero."""
        legs, round_, plain, start = [], self.processes, 0, 0
        while round_ and start < len(dispatches):
            count = 0
            for _, process in dispatches[start:]:
                if process is not round_[count % len(round_)]:
                    break
                count += 1
            if count > len(round_):
                legs += [(0, dispatches[plain:start]), (count, dispatches[start : start + count])]
                plain = start + count
            start += count or 1
        return [(count, leg) for count, leg in [*legs, (0, dispatches[plain:])] if leg]


@dataclass(frozen=True, slots=True)
class _Table:
    dispatches: list[Dispatch]
    legs: list[tuple[int, list[Dispatch]]]
    """The same, as the shortcut cuts them."""
    accounts: list[tuple[Process, Process]]
    """Each process, and a stand-in that holds what one major cycle adds to its accounts."""
    busy: int
    """What it adds to them all."""


class TableDispatcher(Dispatcher):
    def __init__(self, now: int = 0) -> None:
        super().__init__(now)
        self.major_cycle = 0
        """A time that the usual periods divide. It changes the speed, and nothing else."""
        self._tables: dict[Hashable, _Table | None] = {}
        self._following: _Table | None = None
        self._shortcut = Shortcut([], lambda count: False)
        self._rounds = 0  # Major cycles of that table which the queues and accounts still lack.
        self._busy_before = 0
        self._bound: tuple[_Table | None, list[Task], list[_Call]] = None, [], []
        self._calls_left: list[_Call] = []  # Emptying it ends the major cycle's loop.

    @property
    def busy(self) -> int:
        """All the CPU time used. While a table is followed, that is up to this major cycle."""
        if (table := self._following) is not None:
            return self._busy_before + self._rounds * table.busy
        total: int = sum(map(_BUSY, self.processes.values()))
        return total

    def offer(self, shortcut: Shortcut) -> None:
        """Take this shortcut, in place of any other. It changes the speed, and nothing else."""
        self.catch_up()
        self._shortcut = shortcut
        self._tables.clear()

    def catch_up(self) -> None:
        """Bring the queues and accounts up to date. A task must, before it reads or changes them.

        They stand still while a table is followed, so the rest of that major cycle does without.
        """
        table, self._following = self._following, None
        if table is None:
            return
        self._calls_left.clear()
        self.now, offset = self.now - self.now % self.major_cycle, self.now % self.major_cycle
        self._settle(table)
        made = table.dispatches.index((offset, self.running)) + 1  # type: ignore[arg-type]
        tasks = [(process, process.task) for process, _ in table.accounts]
        for process, _ in tasks:
            process.task = lambda: None
        try:
            self._run(NEVER, self.dispatches + made)
        finally:
            for process, task in tasks:
                process.task = task

    def _run_by_table(self, until: int, last_dispatch: int) -> None:
        length = self.major_cycle
        while length and self._timers.heap and not self.halted:
            start = self.now - self.now % length
            if start + length > until or self.dispatches >= last_dispatch:
                break
            is_plain = start == self.now and not self._ready and self._slices is None
            table = self._table() if is_plain else None
            if table is None or self.dispatches + len(table.dispatches) >= last_dispatch:
                self._run(start + length, last_dispatch)
                continue
            end = min([until, *(due for due, *_ in self._timers.heap if due >= start + length)])
            allowed = (last_dispatch - self.dispatches - 1) // max(len(table.dispatches), 1)
            self._follow(table, min((end - start) // length, allowed))
        self._run(until, last_dispatch)

    def _follow(self, table: _Table, rounds: int) -> None:
        """Run so many major cycles, or as much of them as the table serves for."""
        length, first, calls = self.major_cycle, self.now, self._calls_left
        each_round = self._calls_of(table)
        self._busy_before = self.busy
        self._following = table
        try:
            for self._rounds in range(rounds):
                start, calls[:] = first + self._rounds * length, each_round
                for offset, self.running, task in calls:
                    self.now = start + offset
                    if (result := task()) is not None:
                        self.catch_up()
                        self._begin_long_work(self.running, result)
                if self._following is None:
                    return
        except BaseException as fault:
            self.catch_up()
            if not isinstance(fault, Exception):
                raise
            assert self.running is not None
            self._fail(self.running, fault)
            return
        self._following, self._rounds, self.now = None, rounds, first + rounds * length
        self._settle(table)

    def _calls_of(self, table: _Table) -> list[_Call]:
        """They are kept for as long as each process has the same task."""
        tasks = [process.task for process, _ in table.accounts]
        if table is not self._bound[0] or not all(map(is_, tasks, self._bound[1])):
            if self._shortcut.is_valid:
                calls = [call for count, leg in table.legs for call in self._calls(count, leg)]
            else:
                calls = [(offset, process, process.task) for offset, process in table.dispatches]
            self._bound = table, tasks, calls
        return self._bound[2]

    def _calls(self, count: int, leg: list[Dispatch]) -> list[_Call]:
        """One for each dispatch, or one for them all if the shortcut may be taken."""
        stand_in = self._shortcut.stand_ins.get
        calls = [(offset, process, stand_in(process, process.task)) for offset, process in leg]
        if not count:
            return calls
        make, (last_offset, last, _) = self._shortcut.make, calls[-1]

        def stretch() -> object:
            if make(count):
                return None
            start = self.now - last_offset
            for offset, self.running, task in calls:
                self.now = start + offset
                if (result := task()) is not None or self._following is None:
                    return result
            return None

        return [(last_offset, last, stretch)]

    def _settle(self, table: _Table) -> None:
        """Enter the major cycles that have been run. The last of them has just ended."""
        rounds, self._rounds = self._rounds, 0
        if not rounds:
            return
        self.dispatches += rounds * len(table.dispatches)
        for process, gains in table.accounts:
            process.cycles += rounds * gains.cycles
            process.busy += rounds * gains.busy
            if gains.preemptions:
                process.preemptions += rounds * gains.preemptions
                process.preempted_by = gains.preempted_by
        heap, end, gone = self._timers.heap, self.now, rounds * self.major_cycle
        heap[:] = [(due + gone if due < end else due, a, n, timer) for due, a, n, timer in heap]
        heapify(heap)

    def _table(self) -> _Table | None:
        """For the major cycle that begins now, if only whole rounds of rate groups fall in it."""
        now, length, groups = self.now, self.major_cycle, []
        for due, _, _, timer in sorted(self._timers.heap):
            if due >= now + length:
                break
            if not timer.period or length % timer.period or due >= now + timer.period:
                return None
            groups.append((due - now, timer.period, *timer.processes))
        key = length, *groups
        if key not in self._tables:
            if len(self._tables) >= _MOST_TABLES:
                self._tables.clear()
            self._tables[key] = self._rehearsed()
        table = self._tables[key]
        is_waiting = table and any(process.in_cycle for process, _ in table.accounts)
        return None if is_waiting else table

    def _rehearsed(self) -> _Table | None:
        """None if the work does not fit the major cycle."""
        stage, dispatches, stand_ins = Dispatcher(), [], {}

        def stand_in(process: Process) -> Process:
            def note() -> None:
                dispatches.append((stage.now, process))

            traits = process.priority, process.cost, process.external
            stand_ins[process] = Process(process.name, note, *traits, scheduled=True)
            return stand_ins[process]

        for due, _, order, timer in self._timers.heap:
            if due < self.now + self.major_cycle:
                group = Timer(timer.action, [*map(stand_in, timer.processes)], timer.period)
                stage._timers.heap.append((due - self.now, timer.action, order, group))
        heapify(stage._timers.heap)
        stage._run(self.major_cycle, NEVER)
        if stage._ready or any(process.overruns for process in stand_ins.values()):
            return None
        busy = sum(map(_BUSY, stand_ins.values()))
        return _Table(dispatches, self._shortcut.legs(dispatches), list(stand_ins.items()), busy)
