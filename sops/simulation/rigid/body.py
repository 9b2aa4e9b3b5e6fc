"""Fly the world's active vehicle as a rigid body, in place of the simple one."""

from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from compool.sensors import Commands
from compool.units import POUNDS_PER_SLUG
from principal_functions.compiler.jit import fusable, kernel, subroutine
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Array, Record, record_dtype
from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    conjugate,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import (
    ZERO,
    Mat,
    Vec,
    along,
    cross,
    dot,
    mat,
    norm,
    put,
    rotate,
    scale,
    vec,
)
from sops.samples import RawSamples
from sops.simulation.layout import StateRecord
from sops.simulation.rigid.vehicle import Vehicle
from sops.simulation.world import STEP, World

MOST_JETS, MOST_TANKS = 48, 3

BODY = record_dtype(
    *((name, float, (MOST_JETS, 3)) for name in ("force", "torque")),
    *((name, float, MOST_JETS) for name in ("flow", "delay_on", "delay_off")),
    *(("tank", int, MOST_JETS), ("jets", int), ("has_oms", bool), "mu", "gauge_scale"),
    *(("loaded_inertia", float, (3, 3)), ("load", float, MOST_TANKS)),
    ("gyration", float, (MOST_TANKS, 3)),
    # The rest changes. A set of jets has a bit for each.
    *(("used", float, MOST_TANKS), ("firings", int), ("commands", int, 2)),
    *((name, int) for name in ("isolated", "stuck_on", "stuck_off", "valves_open")),
)
CHANGING = BODY.names[BODY.names.index("used") :]  # type: ignore[index, union-attr]
BodyRecord: TypeAlias = Annotated[NDArray[Any], BODY, 1]


class RigidBody:
    """`fire` comes before each of the world's steps, and does nothing until it has taken over.

    Its position, velocity, mass, attitude and rate stay in the world's state, where the world's
    forces and sensors find them.
    """

    def __init__(
        self,
        world: World,
        vehicle: Vehicle,
        commands: Commands,
        raw: RawSamples,
        thrust_scales: Array | float = 1.0,
    ) -> None:
        self.vehicle, self._state, self._record = vehicle, world.state, np.zeros(1, BODY)
        self.fire = Call(fly_body, self._record, world.state, commands, raw)
        self.now = body = self._record[0]
        """What changes: `used` by tank, `firings`, `valves_open`, `stuck_on` and `stuck_off`."""
        self.used: Array = body.used
        """The same as `now.used`, and much quicker to reach."""

        jets, tanks = len(vehicle.jets), len(vehicle.tanks)
        _, places, forces, *columns = zip(*vehicle.jets, strict=True)
        body.force[:jets] = np.array(forces) * np.reshape(thrust_scales, (-1, 1))
        body.torque[:jets] = np.cross(places, body.force[:jets])
        for name, column in zip(("tank", "flow", "delay_on", "delay_off"), columns, strict=True):
            body[name][:jets] = column
        _, body.load[:tanks], body.gyration[:tanks] = zip(*vehicle.tanks, strict=True)
        body.jets, body.has_oms = (1 << jets) - 1, vehicle.has_oms
        body.loaded_inertia, body.mu = vehicle.inertia, world.environment[0].mu
        body.gauge_scale = POUNDS_PER_SLUG

    def take_over(self) -> None:
        """What the simple vehicle has burnt so far comes out of the tanks, in proportion."""
        self._state["is_rigid"] = True
        burnt, load = self.vehicle.mass - self._state[0].mass, self.now.load
        if burnt > 0.0 and load.any():
            self.now.used = load * min(burnt / load.sum(), 1.0)

    def coming_thrust(self) -> tuple[Array, Array]:
        """The jets' mean force and torque over the world's next step, in body axes."""
        force, torque = np.empty(3), np.empty(3)
        mean_thrust(self._record.copy(), STEP, force, torque)
        return force, torque

    def snapshot(self) -> dict[str, Any]:
        return {name: self._record[name][0].tolist() for name in CHANGING}

    def restore(self, saved: dict[str, Any]) -> None:
        for name in CHANGING:
            self._record[name][0] = saved[name]
        # The kernel takes each bit for an index.
        for name in ("commands", "stuck_on", "valves_open"):
            self._record[name] &= self.now.jets


@fusable
def fly_body(vehicle: BodyRecord, world: StateRecord, cmd: Commands, raw: RawSamples) -> None:
    """Work out the world's coming step under the old commands, then take up the new ones.

    There is a command for each half of the step.
    """
    body, state, h, commands = vehicle[0], world[0], STEP, cmd.jet_commands
    if not state.is_rigid:
        return
    q, rate, push, burning = quat(state.q_m50_body), vec(state.body_rate), ZERO, 0
    for half in range(2):
        inertia = _inertia(body)
        impulse, twist, burnt = _fire(body, body.commands[half], h / 2)
        burning |= body.valves_open
        twist = along(twist, h / 2, _gravity_gradient(body.mu, apply(q, vec(state.r[0])), inertia))
        q, rate, halfway = _tumble(q, rate, inertia, twist, h / 2)
        push = along(push, 1.0 / (h * (state.mass - burnt / 2)), apply(conjugate(halfway), impulse))
        state.mass -= burnt
    put(state.jet_push, push)
    put_quat(state.next_q, q)
    put(state.next_rate, rate)

    state.rcs_on_time[:] = 0.0  # The simple vehicle's thrusters.
    if not body.has_oms:
        state.oms_on_time = 0.0
    _report(body, state.t + h, burning, raw.rcs)
    body.commands[0], body.commands[1] = commands[0] & body.jets, commands[1] & body.jets
    body.isolated = cmd.jets_isolated


@kernel
def mean_thrust(copy: BodyRecord, h: float, force: Array, torque: Array) -> None:
    """Of the jets over the coming step. It spends their propellant, so give it a copy."""
    body, pushed, twisted = copy[0], ZERO, ZERO
    for half in range(2):
        impulse, twist, _ = _fire(body, body.commands[half], h / 2)
        pushed, twisted = along(pushed, 1.0 / h, impulse), along(twisted, 1.0 / h, twist)
    put(force, pushed)
    put(torque, twisted)


@subroutine
def _fire(body: Record, commanded: int, h: float) -> tuple[Vec, Vec, float]:
    """The impulse, the angular impulse and the propellant of one command."""
    was_open = body.valves_open
    is_open = (commanded | body.stuck_on) & ~body.stuck_off & ~body.isolated
    impulse, twist, burnt, jet = ZERO, ZERO, 0.0, 0
    while (is_open | was_open) >> jet:
        opens, opened = is_open >> jet & 1, was_open >> jet & 1
        if opens or opened:
            tank = body.tank[jet]
            left = body.load[tank] - body.used[tank]
            seconds = h - body.delay_on[jet] * (1 - opened) if opens else body.delay_off[jet]
            if left > 0.0:
                fuel = min(seconds * body.flow[jet], left)
                seconds = fuel / body.flow[jet] if fuel == left else seconds
                impulse = along(impulse, seconds, vec(body.force[jet]))
                twist = along(twist, seconds, vec(body.torque[jet]))
                burnt += fuel
                body.used[tank] = body.load[tank] if fuel == left else body.used[tank] + fuel
                body.firings += 1 - opened
            else:
                is_open &= ~(1 << jet)
        jet += 1
    body.valves_open = is_open
    return impulse, twist, burnt


@subroutine
def _inertia(body: Record) -> Mat:
    lost = ZERO
    for tank in range(MOST_TANKS):
        lost = along(lost, body.used[tank], vec(body.gyration[tank]))
    x, y, z = mat(body.loaded_inertia)
    return (x[0] - lost[0], x[1], x[2]), (y[0], y[1] - lost[1], y[2]), (z[0], z[1], z[2] - lost[2])


@subroutine
def _gravity_gradient(mu: float, r: Vec, inertia: Mat) -> Vec:
    r_squared = dot(r, r)
    return scale(3.0 * mu / (r_squared * r_squared * norm(r)), cross(r, rotate(inertia, r)))


@subroutine
def _tumble(q: Quat, rate: Vec, inertia: Mat, twist: Vec, h: float) -> tuple[Quat, Vec, Quat]:
    """The attitude and rate after `h`, and the attitude halfway.

    It is a midpoint rule that turns the angular momentum with the body, and so conserves it.
    """
    x, y, z = inertia
    k = 1.0 / dot(x, cross(y, z))
    inverse = scale(k, cross(y, z)), scale(k, cross(z, x)), scale(k, cross(x, y))
    momentum = along(rotate(inertia, rate), 0.5, twist)
    mean_rate = rotate(inverse, along(momentum, -h / 2, cross(rate, momentum)))
    half_turn = from_rotation_vector(scale(-h / 2, mean_rate))
    turn = multiply(half_turn, half_turn)
    rate = rotate(inverse, along(apply(turn, momentum), 0.5, twist))
    return multiply(turn, q), rate, multiply(half_turn, q)


@subroutine
def _report(body: Record, t: float, burning: int, sample: Array) -> None:
    commanded = body.commands[0] | body.commands[1]
    if commanded or burning or sample[1] or sample[2] or not sample[0]:
        sample[0], sample[1], sample[2] = t, commanded, burning
        for tank in range(MOST_TANKS):
            sample[3 + tank] = (body.load[tank] - body.used[tank]) * body.gauge_scale
