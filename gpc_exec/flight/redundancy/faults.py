"""Do a fault to a computer. The set is not told: it must find out."""

import functools
from dataclasses import replace

import numpy as np

from compool import Compool
from gpc_exec.flight.limits import check_indices
from gpc_exec.flight.redundancy.redundant_set import RedundantSet
from scenarios.schema.gpc_faults import (
    CLEAR,
    HALT,
    INPUT,
    RELOAD,
    SLOW,
    UPSET,
    GpcFault,
    bits_in,
    parse_gpc_fault,
)
from sops.simulation.noise import stream


def inject(computers: RedundantSet, text: str, seed: int, now: int) -> str:
    """Returns the fault for the log, with whatever was left to the seed."""
    fault = written = parse_gpc_fault(text)
    draw = stream(seed, f"a computer's fault at {now}")
    if fault.kind == UPSET and fault.name is None:  # First, so that any set is given the same bit.
        fault = _any_bit(fault, draw)
    if fault.gpc is None:
        fault = replace(fault, gpc=int(draw.choice(computers.voters or [0])) + 1)
    assert fault.gpc is not None
    member = fault.gpc - 1
    if member >= len(computers.members):
        raise ValueError(f"there is no GPC {fault.gpc}")
    if fault.kind == UPSET:
        _upset(computers, member, fault)
    elif fault.kind == HALT:
        computers.stop(member)
    elif fault.kind == RELOAD:
        computers.reload(member)
    elif fault.kind == INPUT:
        computers.inputs.inject(member, fault)
    elif fault.kind in (SLOW, CLEAR):
        computers.step.slowness[member] = fault.size
        computers.step.pace(computers.voters)
        if fault.kind == CLEAR:
            computers.inputs.clear(member)
    if fault.kind == UPSET and fault != written:
        place = "".join(f"[{i}]" for i in fault.index)
        return f"gpc{fault.gpc} upset {fault.name}{place} bit {fault.bit}"
    return text if fault == written else f"{text}, which is GPC {fault.gpc}"


def _upset(computers: RedundantSet, member: int, fault: GpcFault) -> None:
    assert fault.name is not None
    pool = computers.members[member].pool
    value = np.array(pool[fault.name])
    if value.dtype == bool:
        value = ~value
    else:
        value.view(np.uint64)[fault.index] ^= np.uint64(1 << fault.bit)
    pool[fault.name] = value
    try:
        check_indices(pool)
    except ValueError:  # A real one would be stopped when it reached outside its table.
        computers.stop(member)


def _any_bit(fault: GpcFault, draw: np.random.Generator) -> GpcFault:
    """Each number in COMPOOL is as likely as any other, and then each of its bits."""
    name, index, bits = _numbers()[draw.integers(len(_numbers()))]
    return replace(fault, name=name, index=index, bit=int(draw.integers(bits)))


@functools.cache
def _numbers() -> list[tuple[str, tuple[int, ...], int]]:
    pool = Compool()
    numeric = [(name, bits) for name in pool if (bits := bits_in(pool[name]))]
    return [(name, at, bits) for name, bits in numeric for at in np.ndindex(np.shape(pool[name]))]
