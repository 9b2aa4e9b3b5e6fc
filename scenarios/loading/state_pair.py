"""Read two vehicles' state files, for one start."""

from scenarios.formats.ephemerides import OrbitState, read_state
from scenarios.loading.loader import StrPath
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import DAY, MAX_COAST
from scenarios.text.errors import InputError


def read_pair(
    orbiter: StrPath, target: StrPath, start: Epoch | None
) -> tuple[OrbitState, OrbitState, Epoch]:
    """The start is by default the later of their first states. A lone state keeps its epoch."""
    files = orbiter, target
    states = [read_state(file, start).checked() for file in files]
    if start is None:
        start = max(state.epoch for state in states)
        states = [
            _read_again(file, state, start) for file, state in zip(files, states, strict=True)
        ]
    for state in states:
        if (gap := abs(start - state.epoch)) > MAX_COAST:
            raise InputError(_too_far_apart(state, start, gap), state.location)
    return states[0], states[1], start


def _read_again(file: StrPath, first: OrbitState, start: Epoch) -> OrbitState:
    try:
        return first if first.epoch == start else read_state(file, start).checked()
    except InputError as refusal:
        cause = f"the epochs are too far apart for a start at {start} UTC: {refusal.cause}"
        raise InputError(cause, refusal.location) from None


def _too_far_apart(state: OrbitState, start: Epoch, gap: float) -> str:
    return (
        f"the epochs are too far apart: this state is at {state.epoch} UTC, {gap / DAY:,.1f} days "
        f"from the start at {start} UTC. A state is carried {MAX_COAST / DAY:g} days at most; "
        "give two that are closer in time, or an --epoch that is near both"
    )
