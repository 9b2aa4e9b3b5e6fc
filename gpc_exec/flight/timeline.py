"""Move a flight forwards and backwards.

A flight repeats exactly. So to go back is to restore an earlier keyframe and fly on from it,
doing again whatever the user did on the way.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, NamedTuple

from typing_extensions import TypeVar

from gpc_exec.flight.actions import Action, Fault
from gpc_exec.flight.machine import Machine
from gpc_exec.flight.stop_condition import StopCondition
from gpc_exec.scheduler import NEVER, SECOND, Process
from scenarios.schema.gpc_faults import is_gpc_fault
from scenarios.text.errors import InputError

if TYPE_CHECKING:
    from gpc_exec.flight.flight import Flight

M = TypeVar("M", bound=Machine, default="Flight", covariant=True)

KEYFRAME_INTERVAL = 960 * SECOND
MAX_KEYFRAMES = 64
_RETRY_INTERVAL = 48 * SECOND
_FEW_TASKS = 500


class Position(NamedTuple):
    """A point on the timeline. Positions compare in the order of events."""

    time: int
    dispatches: int
    interventions: int


class Intervention(NamedTuple):
    """Something that the user did, before anything was dispatched at `time`."""

    time: int
    deed: Action | Callable[[], object]
    is_from_log: bool = False


@dataclass(frozen=True)
class Keyframe:
    position: Position
    gpc_dispatches: int
    state: Callable[[], dict[str, Any]]
    recorder_mark: Any
    histories: list[int]
    """The length of each executive's."""


class Timeline(Generic[M]):
    def __init__(self, flight: M, interventions: Iterable[Intervention] = ()) -> None:
        """The flight's present is as far back as it will go."""
        self.flight, self._clock = flight, flight.clock
        self.interventions = list(interventions)
        self.keyframes: list[Keyframe] = []
        self._done = 0
        self._next_keyframe = 0
        self._stops: dict[int, Position] = {}
        self._latest_stop = self.position  # None of them is later.
        self._forestalled: set[int] = set()  # The ids of logged deeds that a task has just done.
        self.keep_keyframe()

    @property
    def now(self) -> int:
        return self._clock.now

    @property
    def halted(self) -> bool:
        return self.flight.finished

    @property
    def position(self) -> Position:
        return Position(self._clock.now, self._clock.dispatches, self._done)

    @property
    def _next_intervention(self) -> int:
        pending = self.interventions
        return pending[self._done].time if self._done < len(pending) else NEVER

    def check_not_in_task(self, verb: str) -> None:
        if self._clock.in_run:
            raise RuntimeError(f"a task may not {verb} the flight that is running it")

    def check_own_motion(self, verb: str) -> None:
        if self.flight.known_until != NEVER:
            raise InputError(
                f"another simulator moves this flight, by `exchange`, so it cannot {verb}; "
                "a replay of its log can"
            )

    def _within_reach(self, until: int) -> int:
        self.check_not_in_task("run or step")
        if (until := min(until, self.flight.end)) > self.flight.known_until:
            self.check_own_motion("run or step by itself")
        return until

    def run(self, until: int = NEVER, dispatches: int = NEVER) -> None:
        """Go forwards, making every dispatch before `until`, but no more than `dispatches`."""
        clock = self._clock
        until, last = self._within_reach(until), clock.dispatches + dispatches
        while clock.now < until and clock.dispatches < last and not clock.halted:
            if (due := self._next_intervention) <= clock.now:
                self._redo()
            elif self._next_keyframe <= clock.now:
                self.keep_keyframe()
            else:
                clock.run(min(until, due, self._next_keyframe), last - clock.dispatches)

    def walk(self, until: int, stop_condition: StopCondition) -> Iterator[Process | None]:
        """Go forwards, pausing wherever a dispatch meets it, and with None after a user's deed."""
        clock, until = self._clock, self._within_reach(until)
        while clock.now < until and not clock.halted:
            if (due := self._next_intervention) <= clock.now:
                self._redo()
                yield None
            elif self._next_keyframe <= clock.now:
                self.keep_keyframe()
            elif process := stop_condition.run(clock, min(until, due, self._next_keyframe)):
                yield process

    def step(self, count: int = 1, until: int = NEVER) -> int:
        """Run through so many of the GPC's own dispatches. Returns the number made."""
        flight, first = self.flight, self.flight.gpc_dispatches
        made = 0
        while made < count and self.now < until and not flight.finished:
            self.run(until, count - made)
            made = flight.gpc_dispatches - first
        return made

    def remember_stop(self) -> None:
        """Call before moving on, so that stepping back returns to this very instant."""
        count, last = self.flight.gpc_dispatches, self._clock.just_dispatched
        if last and not self.flight.is_outside(last):
            self._stops.pop(count, None)
        else:
            self._stops[count] = self.position
            self._latest_stop = max(self._latest_stop, self._stops[count])

    def back(self, count: int = 1) -> int:
        """Undo so many of the GPC's dispatches. Returns the number undone."""
        first, earliest = self.flight.gpc_dispatches, self.keyframes[0]
        wanted = max(first - count, earliest.gpc_dispatches)
        if wanted in self._stops:
            self.seek(self._stops[wanted])
        else:
            earlier = [frame for frame in self.keyframes if frame.gpc_dispatches < wanted]
            self.rewind_to(earlier[-1] if earlier else earliest)
            self.step(wanted - self.flight.gpc_dispatches)
        return first - wanted

    def go_to(self, time: int) -> None:
        """Go forwards or backwards to just before anything happens at a time."""
        if time < self.flight.next_free_instant:
            self.rewind_to(self.keyframe_before(Position(time, 0, 0)))
        self.run(time)

    def seek(self, position: Position) -> None:
        """Go to a position that this timeline has passed through."""
        if position < self.position:
            self.rewind_to(self.keyframe_before(position))
        self.run(position.time)
        while self._done < position.interventions:
            self._redo()
        self.run(position.time + 1, position.dispatches - self._clock.dispatches)

    def intervene(self, deed: Action | Callable[[], object]) -> None:
        """Do something now, and again whenever this instant is flown. The old future is lost.

        A replay may be given the code that made its log. What both do at one instant is done once.
        """
        if self._clock.in_run:  # A task did it, and would do it again.
            if logged := self._logged_now(deed):
                self._forestalled.add(id(logged))
            self._carry_out(deed)
            return
        self.run(self.flight.next_free_instant)
        if logged := self._logged_now(deed):
            while self._redo() is not logged:
                pass
            return
        self._carry_out(deed)
        self.forget_future()
        self.interventions.insert(self._done, Intervention(self.now, deed))
        self._done += 1

    def checked_fault(self: "Timeline[Flight]", text: str) -> Fault:
        """As the flight's. A replay takes only a computer's fault, or one that its log has now."""
        fault = self.flight.checked_fault(text)
        is_too_late = self.flight.surroundings.is_replay and not is_gpc_fault(fault.text)
        if is_too_late and not self._logged_now(fault):
            raise InputError("a replay takes no faults but its log's, for its samples are recorded")
        return fault

    def _logged_now(self, deed: Action | Callable[[], object]) -> Intervention | None:
        """The same deed, if the log has it at this instant and it is still to be done."""
        for place in range(self._done + len(self._forestalled), len(self.interventions)):
            pending = self.interventions[place]
            if pending.time > self.flight.next_free_instant:
                break
            if (
                pending.is_from_log
                and pending.deed == deed
                and id(pending) not in self._forestalled
            ):
                return pending
        return None

    def forget_future(self) -> int:
        """Drop what the user once did later than now, and return how many deeds that was."""
        later = self.interventions[self._done :]
        self.interventions[self._done :] = [deed for deed in later if deed.is_from_log]
        if self._latest_stop > (here := self.position):
            self._stops = {n: stop for n, stop in self._stops.items() if stop <= here}
            self._latest_stop = here
        return sum(not deed.is_from_log for deed in later)

    def start_again(self, interventions: Iterable[Intervention]) -> None:
        """Go to the beginning, with other deeds to come."""
        self.rewind_to(self.keyframes[0])
        self.interventions, self._stops = list(interventions), {}

    def keep_keyframe(self) -> None:
        """Keep one now, unless a suspended generator holds some of the state."""
        recorder = self.flight.recorder
        if recorder is not None:
            recorder.flush()
        if not all(each.is_at_rest for each in self._clock.executives):
            self._next_keyframe = self._after(_RETRY_INTERVAL)
            return
        self._next_keyframe = self._after(KEYFRAME_INTERVAL)
        state, mark = self.flight.deferred_snapshot(), recorder and recorder.mark()
        place = self.position, self.flight.gpc_dispatches
        histories = [len(executive.history) for executive in self._clock.executives]
        self.keyframes.append(Keyframe(*place, state, mark, histories))
        if len(self.keyframes) > MAX_KEYFRAMES:
            del self.keyframes[1 : MAX_KEYFRAMES * 3 // 4 : 2]  # Old ones thin out with age.

    def _after(self, interval: int) -> int:
        """A keyframe's cost grows with the number of tasks, so very many put them further apart."""
        return self.now + interval * (1 + len(self.flight.executive.processes) // _FEW_TASKS)

    def keyframe_before(self, position: Position) -> Keyframe:
        """The last at or before a position, or else the first."""
        earlier = [frame for frame in self.keyframes if frame.position <= position]
        return earlier[-1] if earlier else self.keyframes[0]

    def rewind_to(self, keyframe: Keyframe) -> None:
        self.check_not_in_task("rewind")
        self.check_own_motion("go back")
        self.flight.own_tasks.note_going_back()
        self.flight.restore(keyframe.state())
        for executive, length in zip(self._clock.executives, keyframe.histories, strict=True):
            executive.history.cut_to(length)
        if self.flight.recorder is not None:
            self.flight.recorder.rewind(keyframe.recorder_mark)
        while self.keyframes[-1] is not keyframe:
            self.keyframes.pop()
        self._done = keyframe.position.interventions
        self._forestalled.clear()
        self._next_keyframe = self._after(KEYFRAME_INTERVAL)

    def _redo(self) -> Intervention:
        intervention = self.interventions[self._done]
        self._done += 1
        if id(intervention) in self._forestalled:
            self._forestalled.remove(id(intervention))
        else:
            self._carry_out(intervention.deed)
        return intervention

    def _carry_out(self, deed: Action | Callable[[], object]) -> None:
        if callable(deed):
            deed()
        else:
            self.flight.do(deed, by="user")
