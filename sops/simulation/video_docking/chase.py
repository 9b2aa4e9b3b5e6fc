"""Watch the world's rigid body chase a tumbling target: take its pictures, and judge contact."""

import math
from typing import Any, NamedTuple

import numpy as np

from compool.sensors import Commands
from compool.units import FOOT, SLUG
from compool.video_docking import RING
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call, Flag
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    from_matrix,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import mat, vec
from sops.samples import PICTURE_PERIOD, RawSamples
from sops.sensors import VIDEO_CAMERAS
from sops.simulation.frames import lvlh_axes
from sops.simulation.noise import stream
from sops.simulation.rigid.body import RigidBody
from sops.simulation.rigid.chaser import chaser
from sops.simulation.rigid.settings import Chaser
from sops.simulation.settings import Triple
from sops.simulation.video_docking.cameras import DRAWS, Cameras, Pose
from sops.simulation.video_docking.settings import Aid, Camera, Limits, Start
from sops.simulation.video_docking.survey import CHANGING, SURVEY, survey
from sops.simulation.world import STEP, World

_STEPS_A_PICTURE = round(PICTURE_PERIOD / STEP)
_PICTURES_A_BLOCK = 256


class Design(NamedTuple):
    system: int
    """A code of compool.video_docking."""
    start: Start
    chaser: Chaser
    aid: Aid
    camera: Camera
    limits: Limits
    tumble: Triple


class Chase:
    """`before_step` and `after_step` go around each step of the world.

    The chaser is the simple vehicle until video guidance takes control, and a rigid body after.
    """

    def __init__(
        self, world: World, design: Design, seed: int, commands: Commands, raw: RawSamples
    ) -> None:
        self.design, self._has_begun, self.outcome = design, np.zeros(1, bool), ""
        self._world, self._seed, self._commands, self._gyro = world, seed, commands, raw.gyro
        # Its jets have no gauges, and one command lasts for a whole step.
        jets, vehicle = Commands(), chaser(design.chaser, float(world.state[0].mass))
        self.body = RigidBody(world, vehicle, jets, RawSamples())
        self.before_step = Call(_pass_jets, commands, jets), self.body.fire
        self.after_step = Call(_is_wanted, self._has_begun, commands).then(self._watch)
        channel = VIDEO_CAMERAS[design.system]
        self._take_picture = getattr(Cameras(design.camera, design.aid), channel)
        self._picture: Array = getattr(raw, channel)
        self._picture_block, self._picture_noise = -1, np.empty((0, 0))

        self._survey, aid = np.zeros(1, SURVEY), design.aid
        self.now = now = self._survey[0]
        """How the vehicles stand. Once there is an outcome, it is how they stood then."""
        now.chaser_port, now.hull = (
            FOOT * np.array(self.body.vehicle.port.place),
            design.chaser.hull,
        )
        now.target_port, now.tumble = (aid.fixture, 0.0, 0.0), design.tumble
        now.hull_length, now.hull_diameter = aid.hull_length, aid.hull_diameter
        # Views, which are many times quicker to reach than a record's fields.
        self._views = {name: self._survey[name] for name in CHANGING}
        self._scatter_start()

    @property
    def has_begun(self) -> bool:
        return bool(self._has_begun[0])

    def _watch(self) -> None:
        if not self.has_begun:
            self.begin()
        elif not self.outcome:
            self.look(STEP)
        self._sense()

    def begin(self) -> None:
        world, now, start = self._world, self.now, self.design.start
        self.body.take_over()
        offset = world.r[1] - world.r[0]
        now.mass_at_start, now.approach = SLUG * world.state[0].mass, offset / math.hypot(*offset)
        angles = stream(self._seed, "target attitude").normal(
            start.target_attitude, start.attitude_scatter
        )
        attitude: Quat = from_matrix(mat(self._target_lvlh()))
        for turn in np.diag(angles)[::-1]:
            attitude = multiply(from_rotation_vector(vec(-turn)), attitude)
        put_quat(now.target_at_start, attitude)
        self._has_begun[0] = True
        self.look(0.0)

    def look(self, seconds_later: float) -> None:
        survey(self._survey, self._world.state, seconds_later)
        self.outcome = self._judged()

    @property
    def misalignment(self) -> float:
        """The greater of the angle between the docking axes and, but for the ring, the roll."""
        roll = 0.0 if self.design.system == RING else self._views["roll_error"][0]
        return float(max(self._views["axis_error"][0], roll))

    @property
    def fuel_used(self) -> float:
        """Kilograms since the handover."""
        return float(self._views["mass_at_start"][0] - self._views["mass"][0])

    def _scatter_start(self) -> None:
        world, axes, start = self._world, self._target_lvlh(), self.design.start
        put_quat(world.state[0].q_m50_body, from_matrix(mat(axes)))
        world.state["q_cmd"] = world.state["q_m50_body"]
        draws = stream(self._seed, "docking start").standard_normal((2, 3))
        world.r[0] += (draws[0] * start.position_scatter) @ axes / FOOT
        world.v[0] += (draws[1] * start.velocity_scatter) @ axes / FOOT

    def _target_lvlh(self) -> Array:
        return lvlh_axes(np.concatenate([self._world.r[1], self._world.v[1]]))

    def _judged(self) -> str:
        limits, now = self.design.limits, self._views
        if now["hulls_touch"][0]:
            return "hard_contact"
        if math.hypot(*now["gap"][0].tolist()) <= limits.radius:
            is_gentle = now["speed"][0] <= limits.speed and self.misalignment <= limits.misalignment
            return "docked" if is_gentle else "hard_contact"
        progress = now["position"][0].dot(now["approach"][0])
        if progress < -limits.behind or (progress > limits.beyond and self._has_overshot(progress)):
            return "out_of_bounds"
        return "timeout" if now["t"][0] > limits.time - STEP / 2 else ""

    def _has_overshot(self, progress: float) -> bool:
        """A chaser that started behind the target has to pass it, so it has room on both sides."""
        started_behind = apply(quat(self.now.target_at_start), vec(self.now.approach))[0] < 0.0
        return not started_behind or progress > self.design.limits.behind

    def _sense(self) -> None:
        """The chaser's IMU has no errors (CR-162076 §VIII.C)."""
        gyro, now, gmt = self._gyro, self._views, self._world.gmt
        gyro[0], gyro[1:5], gyro[5:] = gmt, now["attitude"][0], now["body_rate"][0]
        count, late = divmod(self._world.steps, _STEPS_A_PICTURE)
        if late:
            return
        block, row = divmod(count, _PICTURES_A_BLOCK)
        if block != self._picture_block:
            draws = stream(self._seed, "camera", block).standard_normal((_PICTURES_A_BLOCK, DRAWS))
            self._picture_block, self._picture_noise = block, draws
        pose = Pose(
            vec(now["position"][0].tolist()),
            quat(now["attitude"][0].tolist()),
            quat(now["target_attitude"][0].tolist()),
            vec(now["velocity"][0].tolist()),
            vec(now["body_rate"][0].tolist()),
            self.design.tumble,
        )
        noise = self._picture_noise[row].tolist()
        self._picture[:] = gmt, *self._take_picture(pose, noise, count)

    def snapshot(self) -> dict[str, Any]:
        return {
            "has_begun": self.has_begun,
            "outcome": self.outcome,
            "survey": {name: view[0].tolist() for name, view in self._views.items()},
            "body": self.body.snapshot(),
        }

    def restore(self, saved: dict[str, Any]) -> None:
        self._has_begun[0], self.outcome = bool(saved["has_begun"]), str(saved["outcome"])
        for name, view in self._views.items():
            view[0] = saved["survey"][name]
        self.body.restore(saved["body"])

    def restore_first_release(self, saved: dict[str, Any]) -> None:
        """It flew the chaser by 14 states of its own, and kept the world's state in step."""
        self._has_begun[0], self.outcome = bool(saved["is_chasing"]), str(saved["outcome"])
        stored, y = saved["chase"], saved["chase"]["y"]
        stored = stored | {
            "position": y[:3],
            "velocity": y[3:6],
            "attitude": y[9:13],
            "mass": y[13],
        }
        for name, view in self._views.items():
            view[0] = stored[name]
        if self.has_begun:
            self.body.take_over()
            self.body.now.commands = int(stored["jets"]) & self.body.now.jets


@fusable
def _is_wanted(has_begun: Flag, cmd: Commands) -> bool:
    return bool(has_begun[0] or cmd.video_control)


@fusable
def _pass_jets(cmd: Commands, jets: Commands) -> None:
    jets.jet_commands[0] = jets.jet_commands[1] = cmd.jets if cmd.video_control else 0
