"""The one way between the surroundings and the computers: samples and actions in, commands out."""

from collections.abc import Iterable
from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool import Compool
from compool.sensors import Commands
from gpc_exec.flight.actions import Assignment, Controls, Keys, Uplink
from gpc_exec.flight.redundancy.redundant_set import RedundantSet
from principal_functions.autopilot.controls import parse_control
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call
from sops.samples import RawSamples

_Commands: TypeAlias = Annotated[NDArray[Any], Commands.record_layout(), 1]
_Samples: TypeAlias = Annotated[NDArray[Any], RawSamples.record_layout(), 1]


class Bus:
    """The surroundings read `commands` and write `samples`, which are the bus's own memory."""

    def __init__(self, computers: RedundantSet) -> None:
        self.commands, self.samples = Commands(), RawSamples()
        self.downlist = computers.downlist
        """What the crew's displays and the ground's consoles show. It is only ever read."""
        self._computers, samples = computers, self.samples.record
        if computers.voter is None:
            self.collect = Call(_copy_commands, self.commands.record, self.downlist.cmd.record)
        else:
            self.collect = computers.voter.passing_to(self.commands)
        copies = [Call(_copy_samples, each.raw.record, samples) for each in computers.members]
        self._deliveries = [*copies, computers.inputs.spoil]

    def deliver(self) -> None:
        for call in self._deliveries:
            call()

    def around(self, step: Iterable[Call]) -> list[Call]:
        """A whole sensor cycle, from the calls that make the surroundings' step."""
        return [self.collect, *step, *self._deliveries]

    def carry(self, action: Keys | Controls | Assignment | Uplink) -> None:
        """To every computer that is in the set."""
        computers = self._computers
        for member in computers.voters:
            _enter(action, computers.members[member].pool)
        if computers.voter is not None:
            computers.voter.vote()


def _enter(action: Keys | Controls | Assignment | Uplink, pool: Compool) -> None:
    match action:
        case Keys(commands):
            pool.keyboard.key_queue.extend(commands)
        case Controls(commands):
            for command in commands:
                parse_control(command)(pool)
        case Assignment(name, value):
            pool[name] = value
        case Uplink(op_code, values):
            pool.uplink.op_code, buffer = op_code, pool.uplink.uplink_buffer
            buffer[: len(values)], buffer[len(values) :] = values, 0.0


@fusable
def _copy_commands(to: _Commands, source: _Commands) -> None:
    to[0] = source[0]


@fusable
def _copy_samples(to: _Samples, source: _Samples) -> None:
    to[0] = source[0]
