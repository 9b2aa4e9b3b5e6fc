"""Watch the world's rigid body chase a tumbling target: take its pictures, and judge contact."""

import math
from typing import Any, NamedTuple

import numpy as np

from compool.sensors import Commands
from compool.units import FOOT, SLUG
from compool.video_docking import RING
from principal_functions.compiler.jit import fusable
from principal_functions.compiler.loop import Call
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.quaternions import (
    Quat,
    from_matrix,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import mat, vec
from sops.samples import RawSamples
from sops.sensors import VIDEO_CAMERAS
from sops.simulation.frames import lvlh_axes
from sops.simulation.noise import stream
from sops.simulation.rigid.body import RigidBody
from sops.simulation.rigid.chaser import chaser
from sops.simulation.rigid.settings import Chaser
from sops.simulation.settings import Triple
from sops.simulation.video_docking.cameras import DRAWS, Cameras, Pose
from sops.simulation.video_docking.settings import Aid, Camera, Limits, Start
from sops.simulation.video_docking.survey import (
    CHANGING,
    LIMITS,
    OUTCOMES,
    STEPS_A_PICTURE,
    SURVEY,
    misalignment,
    watch,
)
from sops.simulation.world import STEP, World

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
        self.design, self._world, self._seed = design, world, seed
        # Its jets have no gauges, and one command lasts for a whole step.
        jets, vehicle = Commands(), chaser(design.chaser, float(world.state[0].mass))
        self.body = RigidBody(world, vehicle, jets, RawSamples())
        self.before_step = Call(_pass_jets, commands, jets), self.body.fire
        channel = VIDEO_CAMERAS[design.system]
        self._camera = getattr(Cameras(design.camera, design.aid), channel)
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
        now.has_roll = design.system != RING
        for name in LIMITS:
            now[f"{name}_limit"] = getattr(design.limits, name)
        records = self._survey, world.state, world.step_count, commands, raw
        self.after_step = Call(watch, *records).then(self._begin_or_take_picture)
        # Views, which are many times quicker to reach than a record's fields.
        self._views = {name: self._survey[name] for name in CHANGING}
        self._scatter_start()

    @property
    def has_begun(self) -> bool:
        return bool(self.now["has_begun"])

    @property
    def outcome(self) -> str:
        return OUTCOMES[int(self.now["outcome"])]

    @outcome.setter
    def outcome(self, outcome: str) -> None:
        self.now["outcome"] = OUTCOMES.index(outcome)

    def _begin_or_take_picture(self) -> None:
        if self.has_begun:
            self._take_picture()
        else:
            self.begin()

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
        now.has_begun, now.t = True, -STEP  # So the first survey is at time zero.
        self.after_step()

    @property
    def misalignment(self) -> float:
        return misalignment(self.now)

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

    def _take_picture(self) -> None:
        now, count = self._views, self._world.steps // STEPS_A_PICTURE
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
        self._picture[:] = self._world.gmt, *self._camera(pose, noise, count)

    def snapshot(self) -> dict[str, Any]:
        return {
            "has_begun": self.has_begun,
            "outcome": self.outcome,
            "survey": {name: view[0].tolist() for name, view in self._views.items()},
            "body": self.body.snapshot(),
        }

    def restore(self, saved: dict[str, Any]) -> None:
        self.now.has_begun, self.outcome = bool(saved["has_begun"]), str(saved["outcome"])
        for name, view in self._views.items():
            view[0] = saved["survey"][name]
        self.body.restore(saved["body"])

    def restore_first_release(self, saved: dict[str, Any]) -> None:
        """It flew the chaser by 14 states of its own, and kept the world's state in step."""
        self.now.has_begun, self.outcome = bool(saved["is_chasing"]), str(saved["outcome"])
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
def _pass_jets(cmd: Commands, jets: Commands) -> None:
    jets.jet_commands[0] = jets.jet_commands[1] = cmd.jets if cmd.video_control else 0
