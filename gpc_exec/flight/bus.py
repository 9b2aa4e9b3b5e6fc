"""The one way between the surroundings and the computer: samples and actions in, commands out."""

from collections.abc import Iterable
from typing import Annotated, Any, TypeAlias

from numpy.typing import NDArray

from compool.sensors import Commands
from gpc_exec.computer.gpc import Gpc
from gpc_exec.flight.actions import Assignment, Controls, Keys, Uplink
from principal_functions.autopilot.controls import parse_control
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call
from sops.samples import RawSamples

_Commands: TypeAlias = Annotated[NDArray[Any], Commands.record_layout(), 1]
_Samples: TypeAlias = Annotated[NDArray[Any], RawSamples.record_layout(), 1]


class Bus:
    """The surroundings read `commands` and write `samples`, which are the bus's own memory."""

    def __init__(self, computer: Gpc) -> None:
        self.commands, self.samples = Commands(), RawSamples()
        self.downlist = computer.pool
        """What the crew's displays and the ground's consoles show. It is only ever read."""
        self._computer = computer
        self.collect = Call(_copy_commands, self.commands.record, computer.pool.cmd.record)
        self.deliver = Call(_copy_samples, computer.raw.record, self.samples.record)

    def around(self, step: Iterable[Call]) -> list[Call]:
        """A whole sensor cycle, from the calls that make the surroundings' step."""
        return [self.collect, *step, self.deliver]

    def carry(self, action: Keys | Controls | Assignment | Uplink) -> None:
        pool = self._computer.pool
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
