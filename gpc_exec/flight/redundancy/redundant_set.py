"""A flight's computers: who is in the set, who has voted against whom, and who has each string.

One computer is a set with nobody to vote. Members are counted from 0, and GPCs from 1.
"""

import copy
import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from compool import Compool
from compool.computers import MOST_GPCS, STRINGS
from compool.sensors import Commands
from gpc_exec.computer.gpc import Gpc
from gpc_exec.flight.clock import Clock
from gpc_exec.flight.load_changes import changed_load
from gpc_exec.flight.redundancy.inputs import Inputs
from gpc_exec.flight.redundancy.keeping_step import KeepingStep, is_running
from gpc_exec.flight.setup import Setup
from gpc_exec.scheduler import SECOND, Alarm, snapshot
from principal_functions.autopilot.redundancy import jets_on, note_lost_strings
from principal_functions.compiler.jit import compile_kernels
from principal_functions.compiler.loop import Chain
from principal_functions.displays.gpc_status import FIRST_STRING_ITEM, HALT_ITEM, RESET_ITEM
from principal_functions.displays.keyboard import show_fault
from sops.sensors import SENSOR_PERIOD, fitted_sensors

if TYPE_CHECKING:  # A flight on one computer does not compile their kernels.
    from gpc_exec.computer.member import Member
    from gpc_exec.flight.redundancy.voter import Voter

FIRST_COMMANDERS = {1: (1, 1, 1, 1), 2: (1, 2, 2, 1), 3: (1, 2, 3, 1), 4: (1, 2, 3, 4)}
"""Of each string, by the size of the set. No member has all the jets that push one way."""
MISCOMPARES = 3
"""So many in a row bring a vote."""
FAIL_TO_SYNC, SUM_WORD, CREW, HALTED = "fail to sync", "sum word", "crew", "halted"
CAUSES = {
    FAIL_TO_SYNC: "it failed to synchronise",
    SUM_WORD: "its sum word miscompared three times",
    CREW: "the crew halted it",
    HALTED: "it stopped, and no computer is left",
}


@dataclass
class Failure:
    gpc: int
    time_s: float
    cause: str
    votes: list[int]
    """The GPCs that voted against it."""
    rejoined_s: float | None = None


@dataclass
class Standing:
    """The set's own state. Each member is given a copy of what it needs, in COMPOOL."""

    strings: list[int]
    failures: list[Failure] = field(default_factory=list)
    votes: list[int] = field(default_factory=lambda: [0] * MOST_GPCS)
    miscompares: list[int] = field(default_factory=lambda: [0] * MOST_GPCS)
    reloading: list[int] = field(default_factory=list)
    is_dilemma: bool = False
    dilemmas: int = 0


class RedundantSet:
    def __init__(self, setup: Setup, downlist: Compool, clock: Clock) -> None:
        count, gmt = setup.scenario.computers.count, setup.epoch.gmt
        load = changed_load(setup.iloads, setup.scenario.computers)
        self._clock, self.downlist = clock, downlist
        self.on_change: Callable[[], None] = lambda: None
        self.voter: Voter | None = None
        self._peers: list[Member] = []
        if count > 1:
            from gpc_exec.computer import member
            from gpc_exec.flight.redundancy import voter

            compile_kernels()
            self._peers = [member.Member(copy.copy(setup.iloads), gmt, load) for _ in range(count)]
            self.voter = voter.Voter(self._peers, downlist, self._settle)
            exchange = Chain([self.voter.vote, self.voter.compare])
            clock.every(SENSOR_PERIOD, "SET_EXCHANGE", exchange, 200)
        self.members: Sequence[Gpc] = self._peers or [Gpc(downlist, setup.iloads, gmt, load)]
        for each in self.members:
            each.executive.join(clock)
        self.standing = Standing(list(FIRST_COMMANDERS[count]))
        self.step = KeepingStep(self.members, clock, self._timed_out)
        self.inputs = Inputs(self.members, clock)
        self._publish()
        self._untouched = self._own_state()

    @property
    def voters(self) -> list[int]:
        """The members that are in the set. One that has just halted is, until it is missed."""
        out = {failure.gpc - 1 for failure in self.standing.failures if failure.rejoined_s is None}
        return [i for i in range(len(self.members)) if i not in out]

    @property
    def running(self) -> list[Gpc]:
        return [self.members[i] for i in self.voters if is_running(self.members[i].executive)]

    @property
    def leader(self) -> Gpc:
        """The one whose alarms and accounts are the flight's: that longest in the set."""
        failed = [failure.gpc - 1 for failure in self.standing.failures]
        return self.members[min(self.voters or failed[-1:], key=failed.count)]

    def findings(self) -> dict[str, Any]:
        return {
            "count": len(self.members),
            "running": len(self.voters),
            "dilemmas": self.standing.dilemmas,
            "failed": [asdict(failure) for failure in self.standing.failures],
        }

    # What befalls a member

    def stop(self, member: int) -> None:
        """Its peers find out when it misses their next change of process."""
        self._halt(member)
        if not self.running:
            for last in self.voters:
                self._fail(last, HALTED, [])
        self.step.pace(self.voters)

    def reload(self, member: int) -> None:
        if not any(each is not self.members[member] for each in self.running):
            self._alarm(f"GPC {member + 1} NOT RELOADED: no other computer is running")
        elif self.voter and member not in self.standing.reloading:
            self.standing.reloading.append(member)
            self.voter.ballot.is_unsettled = True

    def _halt(self, member: int) -> None:
        computer = self.members[member]
        for name in computer.executive.processes:
            computer.executive.terminate(name)
        if self.voter is None:  # A jet fires only for as long as it is told to.
            computer.pool.cmd.jets = computer.pool.cmd.jet_commands[:] = 0

    # Judging. Nothing here knows what was done to whom.

    def _timed_out(self, late: int, waiting: list[int]) -> None:
        self._fail(late, FAIL_TO_SYNC, waiting)

    def _settle(self) -> None:
        """The part of an exchange that is needed only if the members differ, or must act."""
        assert self.voter is not None
        standing = self.standing
        self._take_requests()
        # While one may merely be late, its calls are no sign that it has gone another way.
        strays = [] if self.step.is_watching else self._outvoted("sync_code")
        for member in self._minority(strays):
            self._fail(member, FAIL_TO_SYNC, [i for i in self.voters if i not in strays])
        odd = self._outvoted("sum_word")
        standing.miscompares = [(n + 1) * (i in odd) for i, n in enumerate(standing.miscompares)]
        accused = [i for i in odd if standing.miscompares[i] >= MISCOMPARES]
        for member in accused if self._minority(odd) else ():
            self._fail(member, SUM_WORD, [i for i in self.voters if i not in odd])
        voters = self.voters
        self._note_dilemma(bool(voters) and voters in (strays, accused))
        if standing.reloading and not (standing.is_dilemma or odd):
            self._rejoin()
        is_unsettled = standing.reloading or standing.is_dilemma or any(standing.miscompares)
        self.voter.ballot.is_unsettled = bool(is_unsettled)

    def _outvoted(self, word: str) -> list[int]:
        """Those outside the largest group that agrees; all of them, if none is the largest."""
        shown = {i: self._peers[i].port[word].item() for i in self.voters}
        usual = statistics.multimode(shown.values())
        return [i for i, value in shown.items() if [value] != usual]

    def _minority(self, outvoted: list[int]) -> list[int]:
        return outvoted if outvoted != self.voters else []

    def _note_dilemma(self, is_dilemma: bool) -> None:
        standing, voters = self.standing, self.voters
        if is_dilemma == standing.is_dilemma:
            return
        standing.is_dilemma = is_dilemma
        if is_dilemma:
            standing.dilemmas += 1
            shown = {i: self._peers[i].port[["sum_word", "sync_code"]].item() for i in voters}
            for i in voters:
                standing.votes[i] |= sum(1 << j for j in voters if shown[j] != shown[i])
            names = " and ".join(str(i + 1) for i in voters)
            self._alarm(f"GPC DILEMMA: {names} disagree; halt one by item {HALT_ITEM} of SPEC 6")
        self._publish()

    def _take_requests(self) -> None:
        """Most of the members must ask. In a dilemma one will do, for the other may be deaf."""
        standing, voters = self.standing, self.voters
        statuses = [self.members[i].pool.gpcs for i in voters]
        asked = Counter((s.gpc_request, s.gpc_request_value) for s in statuses if s.gpc_request)
        for status in statuses:
            status.gpc_request = 0
        for (item, gpc), count in asked.most_common(1):
            if 2 * count <= len(voters) and not standing.is_dilemma:
                return
            if item == RESET_ITEM:
                standing.votes = [0] * MOST_GPCS
            elif item == HALT_ITEM and gpc - 1 in voters:
                self._fail(gpc - 1, CREW, [])
            elif item - FIRST_STRING_ITEM in range(len(STRINGS)) and gpc - 1 in voters:
                standing.strings[item - FIRST_STRING_ITEM] = gpc
            self._publish()

    def _fail(self, member: int, cause: str, voters: list[int]) -> None:
        """It is halted at once, as the crew would do, and its memory is kept for the debugger."""
        standing, gpc = self.standing, member + 1
        self._halt(member)
        time = self._clock.now / SECOND
        standing.failures.append(Failure(gpc, time, cause, [i + 1 for i in voters]))
        standing.votes[member] = standing.miscompares[member] = 0
        for i in voters:
            standing.votes[i] |= 1 << member
        self._publish()
        self._alarm(f"GPC {gpc} FAIL: {CAUSES[cause]}")
        if not self.running:
            for last in self.voters[:1]:
                self._fail(last, HALTED, [])
        self.step.pace(self.voters)

    def _rejoin(self) -> None:
        """A suspended generator cannot be copied, so this waits until long work is over."""
        standing, member = self.standing, self.standing.reloading[0]
        peers = [i for i in self.voters if i != member and self.members[i] in self.running]
        if peers and not self.members[peers[0]].executive.is_at_rest:
            return
        standing.reloading.remove(member)
        if not peers:
            return
        joining, peer = self._peers[member], self._peers[peers[0]]
        joining.pool.restore(self.downlist.snapshot())
        own = {"dispatches": joining.executive.dispatches}
        snapshot.restore(joining.executive, snapshot.snapshot(peer.executive) | own)
        joining.port[...] = peer.port
        for failure in standing.failures:
            if failure.gpc == member + 1 and failure.rejoined_s is None:
                failure.rejoined_s = self._clock.now / SECOND
        standing.votes = [votes & ~(1 << member) for votes in standing.votes]
        self.step.slowness[member] = 0.0
        self.step.joined(member, peers[0])
        self._publish()
        self.step.pace(self.voters)

    # Telling

    def _alarm(self, message: str) -> None:
        self._clock.outside.alarms.add(Alarm(self._clock.now, "redundant set", message))
        for each in self.members:
            show_fault(each.pool, message, each.gmt())

    def _publish(self) -> None:
        standing, voters = self.standing, self.voters
        for each in self.members:
            status = each.pool.gpcs
            status.gpc_count, status.gpc_dilemma = len(self.members), standing.is_dilemma
            status.gpc_failed[:] = [
                i not in voters and i < status.gpc_count for i in range(MOST_GPCS)
            ]
            status.gpc_votes[:], status.string_gpc[:] = standing.votes, standing.strings
            status.string_lost[:] = [gpc - 1 not in voters for gpc in standing.strings]
            note_lost_strings(each.pool)
        self._rewire()

    def _rewire(self) -> None:
        voters, leader = self.voters, self.leader
        lost = [
            s for s, n in zip(STRINGS, self.standing.strings, strict=True) if n - 1 not in voters
        ]
        fitted = {channel for row in fitted_sensors(leader.iloads) for channel in row.channels}
        self.inputs.cut_off([c for string in lost for c in string.channels if c in fitted], leader)
        if self.voter is not None:
            jets = jets_on([manifold for string in lost for manifold in string.manifolds])
            self.voter.hear(voters, self.members.index(leader), jets)
        self._clock.announcer = leader.executive
        self.on_change()

    # State. The first member's memory and executive are in the flight's own snapshot.

    def _own_state(self) -> dict[str, Any]:
        return {"standing": asdict(self.standing)} | self.step.snapshot() | self.inputs.snapshot()

    def deferred_snapshot(self, commands: Commands) -> Callable[[], dict[str, Any]]:
        """Keys for the flight's snapshot. One computer that nothing has befallen has none."""
        state = self._own_state()
        if self.voter is None:
            return lambda: {} if state == self._untouched else {"computers": state}
        state["ports"] = [list(each.port[["sum_word", "sync_code"]].item()) for each in self._peers]
        state["commands"] = {
            n: commands.record[n][0].tolist() for n in commands.record.dtype.names or ()
        }
        others = [
            (snapshot.snapshot(m.executive), m.pool.deferred_snapshot()) for m in self._peers[1:]
        ]

        def finished() -> dict[str, Any]:
            members = {str(n): {"executive": e, "pool": p()} for n, (e, p) in enumerate(others, 2)}
            return {"computers": state | {"members": members}}

        return finished

    def restore(self, flight_state: dict[str, Any], commands: Commands) -> None:
        state = flight_state.get("computers", self._untouched)
        standing = copy.deepcopy(state["standing"])
        self.standing = Standing(
            **standing | {"failures": [Failure(**f) for f in standing["failures"]]}
        )
        if self.voter is not None:
            for gpc, each in enumerate(self._peers[1:], 2):
                snapshot.restore(each.executive, state["members"][str(gpc)]["executive"])
                each.pool.restore(state["members"][str(gpc)]["pool"])
            for each, port in zip(self._peers, state["ports"], strict=True):
                each.port["sum_word"], each.port["sync_code"] = port
            for name, value in state["commands"].items():
                commands.record[name] = value
            self.voter.ballot.is_unsettled = True
        self.step.restore(state, self.voters)
        self.inputs.restore(state)
        self._rewire()
