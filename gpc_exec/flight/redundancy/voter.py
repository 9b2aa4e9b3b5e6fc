"""The compiled part of a set's exchange: vote on the members' memory, and compare their ports.

It runs 6.25 times a second, and calls on Python only when the members have something to settle.
"""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from compool import Compool
from compool.computers import MOST_GPCS
from compool.sensors import Commands
from gpc_exec.computer.member import WORDS, Member, Port, Words, words_of
from gpc_exec.flight.redundancy.downlist import draw_from
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import record_dtype

_BALLOT = record_dtype(
    ("count", int),
    ("voters", int, MOST_GPCS),  # Their indices. The first fills any places that are left.
    ("jets_lost", int),
    ("has_majority", bool),  # For this cycle's commands.
    ("is_unsettled", bool),
)
_Ballot: TypeAlias = Annotated[NDArray[Any], _BALLOT, 1]
_Commands: TypeAlias = Annotated[NDArray[Any], Commands.record_layout(), 1]
_FIRST_COMMAND, _AFTER_COMMANDS = words_of("cmd").start, words_of("cmd").stop
_REQUEST = words_of("gpcs", "gpc_request").start


class Voter:
    def __init__(
        self, members: Sequence[Member], downlist: Compool, settle: Callable[[], None]
    ) -> None:
        self._members, self._downlist = members, downlist
        self._record = np.zeros(1, _BALLOT)
        self.ballot = self._record[0]
        four = [*members, *members][:MOST_GPCS]
        (a, b, c, d), voted = (m.words for m in four), downlist.memory.view(WORDS)
        self.vote = Call(_vote, self._record, voted, a, b, c, d)
        a, b, c, d = (member.port for member in four)
        self.compare = Call(_compare, self._record, a, b, c, d).then(settle)

    def passing_to(self, commands: Commands) -> Call:
        return Call(_pass_commands, self._record, commands.record, self._downlist.cmd.record)

    def hear(self, voters: Sequence[int], shown: int, jets_lost: int) -> None:
        """With no voters, the downlist is that of the member `shown`."""
        places = [*voters, *[shown] * MOST_GPCS][:MOST_GPCS]
        self.ballot.count, self.ballot.voters, self.ballot.jets_lost = (
            len(voters),
            places,
            jets_lost,
        )
        draw_from(self._downlist, [self._members[i].pool for i in voters or [shown]])
        self.vote()


@fusable
def _vote(
    record: _Ballot, voted: Words, gpc1: Words, gpc2: Words, gpc3: Words, gpc4: Words
) -> None:
    ballot, result = record[0], voted[0].words
    memories, voters = (gpc1[0].words, gpc2[0].words, gpc3[0].words, gpc4[0].words), ballot.voters
    first, second = memories[voters[0]], memories[voters[1]]
    third, fourth = memories[voters[2]], memories[voters[3]]
    for i in range(len(result)):
        a, b, c, d = first[i], second[i], third[i], fourth[i]
        result[i] = b if (b == c) | (b == d) else c if c == d else a

    agreeing = 0
    for voter in voters[: ballot.count]:
        own, differences = memories[voter], np.uint64(0)
        for i in range(_FIRST_COMMAND, _AFTER_COMMANDS):
            differences |= own[i] ^ result[i]
        agreeing += not differences
        if own[_REQUEST]:
            ballot.is_unsettled = True
    ballot.has_majority = 2 * agreeing > ballot.count


@fusable
def _compare(record: _Ballot, gpc1: Port, gpc2: Port, gpc3: Port, gpc4: Port) -> bool:
    ballot, ports = record[0], (gpc1[0], gpc2[0], gpc3[0], gpc4[0])
    first = ports[ballot.voters[0]]
    for voter in ballot.voters:
        if ports[voter].sum_word != first.sum_word or ports[voter].sync_code != first.sync_code:
            return True
    return bool(ballot.is_unsettled)


@fusable
def _pass_commands(record: _Ballot, to: _Commands, voted: _Commands) -> None:
    """Without a majority the last commands stand, but no jet is left firing."""
    ballot = record[0]
    if ballot.has_majority:
        to[0] = voted[0]
    else:
        to[0].jets = 0
    for half in range(2):
        to[0].jet_commands[half] &= ~ballot.jets_lost if ballot.has_majority else 0
