"""The part of a simulation that puts the vehicles where another simulator says, step by step."""

from dataclasses import replace
from typing import Any

import numpy as np

from compool.units import EXACT_SLUG, FOOT, POUND_FORCE
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.flight.surroundings import Verdict
from gpc_exec.flight.timeline import Timeline
from gpc_exec.surroundings.connection.slips import Ledger, check_attitude
from gpc_exec.surroundings.connection.steps import VEHICLES, Motion, read_motion
from gpc_exec.surroundings.simulation.part import Part, Stage
from principal_functions.compiler.loop import always
from principal_functions.dynamics.m50 import M50_TO_J2000
from principal_functions.numerics.arrays import Matrix
from principal_functions.numerics.attitudes import matrix_of
from scenarios.quantities.si import to_flight, to_user
from scenarios.text.errors import InputError
from scenarios.text.formatting import clock
from sops.simulation.outside import coming_force, place, sense_step, steer
from sops.simulation.world import STEP

_SMOOTH_M = 10.0
"""The most that even a rough integrator, in single precision, loses in a step."""


class Connection(Part):
    """The world takes each step as usual, and is then put where the other simulator is."""

    def __init__(self, stage: Stage) -> None:
        plan, self.world = stage.plan, stage.world
        world, self._epoch = self.world, plan.epoch
        self._commands, self._imu = stage.bus.commands, stage.bus.samples.imu
        self._body = next(filter(None, (part.body for part in stage.parts.values())), None)
        self.before_step, self.after_step = [always(self._remember)], [always(self._take_up)]
        attitude = matrix_of(world.state[0].q_m50_body) @ M50_TO_J2000.T
        states = np.array([to_user(r, v) for r, v in zip(world.r, world.v, strict=True)])
        self._first = self._latest = Motion(0, states, attitude, np.zeros(3))
        self._mass, self._steps = float(world.state[0].mass), 0
        self._gained = np.zeros(3)
        self._before, self._steering = world.state.copy(), world.state.copy()
        self._worst_jump = 0.0, "", 0.0
        self._ledger, self._push = Ledger(), np.zeros(3)
        self._wanted: Matrix | None = None

    def start(self) -> dict[str, Any]:
        """Where the other simulator is to begin."""
        body = self._body
        return {
            **dict(zip(VEHICLES, self._first.states.copy(), strict=True)),
            "attitude": self._first.attitude.copy(),
            "mass": self._mass * EXACT_SLUG,
            "inertia": body and np.array(body.vehicle.inertia) * EXACT_SLUG * FOOT**2,
            "epoch": self._epoch.iso("UTC", 6),
        }

    def exchange(self, step: object, timeline: Timeline) -> dict[str, Any]:
        """Fly up to the step's time, and reply. A step that is refused changes nothing."""
        if timeline.halted:
            raise InputError("the flight is over, so it takes no more steps")
        last, motion = self._latest, read_motion(step, self._latest, not self._steps)
        check_attitude(motion.attitude, last.attitude, self._wanted, not self._steps)
        jump = max(zip(motion.jumps_from(last).tolist(), VEHICLES, strict=True))
        if (
            jump[0] > _SMOOTH_M
        ):  # That is reported for what it is, and is not blamed on `sensed_dv`.
            self._ledger = Ledger()
        self._ledger.enter(motion, last, self._push)
        if self._steps:  # The first may differ a little from our start, as a ground error would.
            self._worst_jump = max(self._worst_jump, (*jump, motion.cycle * STEP))
        self._latest, self._steps = motion, self._steps + 1
        self._gained = to_flight(motion.sensed_dv - last.sensed_dv)
        if not motion.cycle:
            self._place()
        now = motion.cycle * SENSOR_CYCLE
        timeline.flight.surroundings.known_until = now + SENSOR_CYCLE
        timeline.run(now)
        timeline.step(1, now + 1)  # All that is outside the GPC comes before its first task.
        return self._reply(timeline.halted)

    def _remember(self) -> None:
        self._before[:] = self.world.state

    def _take_up(self) -> None:
        world = self.world
        self._place()
        sense_step(world.environment, world.state, self._before, self._gained, STEP, self._imu)

    def _place(self) -> None:
        states = np.array([to_flight(state) for state in self._latest.states])
        place(self.world.state, states, self._latest.attitude @ M50_TO_J2000)

    def _reply(self, is_finished: bool) -> dict[str, Any]:
        world, force, torque, wanted = self.world, np.zeros(3), np.zeros(3), None
        if not is_finished:
            coming_force(world.environment, world.state.copy(), STEP, force)
            if self._body is not None and world.state["is_rigid"][0]:
                of_jets, torque = self._body.coming_thrust()
                force += of_jets
            else:
                wanted = self._attitude_wanted()
        self._push = force * (STEP * FOOT / self._mass)
        self._wanted = None if wanted is None else wanted.copy()
        return {
            "finished": is_finished,
            "attitude": wanted,
            "force": force * POUND_FORCE,
            "torque": torque * POUND_FORCE * FOOT,
        }

    def _attitude_wanted(self) -> Matrix | None:
        """Pointing's command moves in jumps, which no vehicle could follow, so this is a turn."""
        world = self.world
        if not self._commands.attitude_commanded:
            self._steering[:] = world.state
            return None
        steer(world.environment, self._steering, world.state["q_cmd"][0], STEP)
        return np.asarray(matrix_of(self._steering["q_m50_body"][0]) @ M50_TO_J2000.T)

    def amended(self, verdict: Verdict) -> Verdict:
        jump, vehicle, time = self._worst_jump
        figures = {"steps": self._steps, "largest_jump_m": round(jump, 3)}
        roughness = (
            f"the other simulator's {vehicle} jumped by {jump:,.0f} m at {clock(time)}: its "
            f"positions and velocities disagree, or its steps are not really {STEP} s long"
        )
        return replace(
            verdict,
            findings=verdict.findings | {"connection": figures},
            shortfalls=verdict.shortfalls + [roughness] * (jump > _SMOOTH_M),
        )
