"""A world whose active vehicle is the report's chaser, flown in six degrees of freedom."""

import math
from typing import Any, NamedTuple

import numpy as np

from compool.docking import RING
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.quaternions import (
    Quat,
    apply,
    conjugate,
    from_matrix,
    from_rotation_vector,
    multiply,
    put_quat,
    quat,
)
from principal_functions.numerics.vectors import mat, vec
from sops.samples import PICTURE_PERIOD, VIDEO_CAMERAS
from sops.simulation.docking.cameras import DRAWS, Cameras, Pose
from sops.simulation.docking.kernels.chase import (
    ATTITUDE,
    CHASE,
    JETS,
    MASS,
    MOMENTUM,
    VELOCITY,
    advance_chase,
)
from sops.simulation.docking.settings import Aid, Camera, Chaser, Limits, Start
from sops.simulation.docking.vehicles import make_vehicles
from sops.simulation.earth import FOOT
from sops.simulation.frames import lvlh_axes
from sops.simulation.noise import stream
from sops.simulation.settings import Triple
from sops.simulation.world import STEP, World

SLUG = 14.59390294
_STEPS_A_PICTURE = round(PICTURE_PERIOD / STEP)
_PICTURES_A_BLOCK = 256


class Design(NamedTuple):
    system: int
    """A code of compool.docking."""
    start: Start
    chaser: Chaser
    aid: Aid
    camera: Camera
    limits: Limits
    tumble: Triple


class DockingWorld(World):
    """It is the ordinary world until video guidance takes control, and follows the chase after."""

    def equip(self, design: Design) -> None:
        """Call before the first step."""
        self.design, self.chase = design, np.zeros(1, CHASE)
        self.is_chasing, self.outcome = False, ""
        self._vehicles = make_vehicles(design.chaser, design.aid, design.tumble)
        channel = VIDEO_CAMERAS[design.system]
        self._take_picture = getattr(Cameras(design.camera, design.aid), channel)
        self._picture: Array = getattr(self._raw, channel)
        self._picture_block, self._picture_noise = -1, np.empty((0, 0))
        # Views, which are many times quicker to reach than a record's fields.
        self._now = {name: self.chase[name] for name in CHASE.names or ()}
        self._y, self._gap = self._now["y"][0], self._now["gap"][0]
        self._orbiter = {name: self.state[name] for name in self.state.dtype.names or ()}
        self._mu = float(self.environment[0].mu)

        axes, start = self._target_lvlh(), design.start
        put_quat(self.state[0].q_m50_body, from_matrix(mat(axes)))
        self.state["q_cmd"] = self.state["q_m50_body"]
        draws = stream(self._seed, "docking start").standard_normal((2, 3))
        self.r[0] += (draws[0] * start.position_scatter) @ axes / FOOT
        self.v[0] += (draws[1] * start.velocity_scatter) @ axes / FOOT

    def step(self) -> None:
        super().step()
        if self.is_chasing:
            if not self.outcome:
                self._advance(STEP)
            self._carry_orbiter()
        elif self._commands.video_control:
            self._take_over()
        else:
            return
        jets = self._commands.jets if self._commands.video_control else 0
        self._now["jets"][0] = jets % (1 << JETS)
        self._sense()

    def _take_over(self) -> None:
        chase, orbiter, y, start = self.chase[0], self.state[0], self._y, self.design.start
        y[:VELOCITY], y[VELOCITY:MOMENTUM] = (FOOT * (a[0] - a[1]) for a in (self.r, self.v))
        y[ATTITUDE:MASS], y[MASS] = orbiter.q_m50_body, SLUG * orbiter.mass
        craft = self._vehicles[0]
        inertia = craft.dry_inertia + max(y[MASS] - craft.dry_mass, 0.0) * craft.fuel_inertia
        momentum = vec(inertia * orbiter.body_rate)
        y[MOMENTUM:ATTITUDE] = apply(conjugate(quat(orbiter.q_m50_body)), momentum)
        chase.mass_at_start, chase.approach = y[MASS], -y[:3] / np.linalg.norm(y[:3])

        angles = stream(self._seed, "target attitude").normal(
            start.target_attitude, start.attitude_scatter
        )
        attitude: Quat = from_matrix(mat(self._target_lvlh()))
        for turn in np.diag(angles)[::-1]:
            attitude = multiply(from_rotation_vector(vec(-turn)), attitude)
        put_quat(chase.target_at_start, attitude)
        self.is_chasing = True
        self._advance(0.0)

    def _advance(self, h: float) -> None:
        advance_chase(
            self._vehicles, self.chase, self.r[1], self._mu / math.hypot(*self.r[1]) ** 3, h
        )
        self._orbiter["sensed_velocity"] += self._now["felt"] / FOOT
        self.outcome = self._judged()

    def _judged(self) -> str:
        """The outcome, once there is one. The vehicles then stay as they are."""
        limits, now = self.design.limits, self._now
        if now["hulls_touch"][0]:
            return "hard_contact"
        if math.hypot(*self._gap.tolist()) <= limits.radius:
            is_gentle = now["speed"][0] <= limits.speed and self.misalignment <= limits.misalignment
            return "docked" if is_gentle else "hard_contact"
        progress = self._y[:3].dot(now["approach"][0])
        if progress < -limits.behind or (progress > limits.beyond and self._has_overshot(progress)):
            return "out_of_bounds"
        return "timeout" if now["t"][0] > limits.time - STEP / 2 else ""

    def _has_overshot(self, progress: float) -> bool:
        """A chaser that started behind the target has to pass it, so it has room on both sides."""
        now = self._now
        started_behind = apply(quat(now["target_at_start"][0]), vec(now["approach"][0]))[0] < 0.0
        return not started_behind or progress > self.design.limits.behind

    @property
    def misalignment(self) -> float:
        """The greater of the angle between the docking axes and, but for the ring, the roll."""
        roll = 0.0 if self.design.system == RING else self._now["roll_error"][0]
        return float(max(self._now["axis_error"][0], roll))

    def _carry_orbiter(self) -> None:
        """Keep the orbital truth, and so the Shuttle's own sensors, with the chaser."""
        y, orbiter = self._y, self._orbiter
        self.r[0] = self.r[1] + y[:VELOCITY] / FOOT
        self.v[0] = self.v[1] + y[VELOCITY:MOMENTUM] / FOOT
        orbiter["q_m50_body"][0], orbiter["mass"][0] = y[ATTITUDE:MASS], y[MASS] / SLUG
        orbiter["body_rate"][0] = self._now["body_rate"][0]

    def _sense(self) -> None:
        """The chaser's IMU has no errors (CR-162076 §VIII.C)."""
        gyro, y, now = self._raw.gyro, self._y, self._now
        gyro[0], gyro[1:5], gyro[5:] = self.gmt, y[ATTITUDE:MASS], now["body_rate"][0]
        count, late = divmod(self.steps, _STEPS_A_PICTURE)
        if late:
            return
        block, row = divmod(count, _PICTURES_A_BLOCK)
        if block != self._picture_block:
            draws = stream(self._seed, "camera", block).standard_normal((_PICTURES_A_BLOCK, DRAWS))
            self._picture_block, self._picture_noise = block, draws
        state = y.tolist()
        pose = Pose(
            vec(state),
            quat(state[ATTITUDE:]),
            quat(now["target_attitude"][0].tolist()),
            vec(state[VELOCITY:]),
            vec(gyro[5:].tolist()),
            self.design.tumble,
        )
        noise = self._picture_noise[row].tolist()
        self._picture[:] = self.gmt, *self._take_picture(pose, noise, count)

    def _target_lvlh(self) -> Array:
        return lvlh_axes(np.concatenate([self.r[1], self.v[1]]))

    def snapshot(self) -> dict[str, Any]:
        chase = {name: view[0].tolist() for name, view in self._now.items()}
        return super().snapshot() | {
            "docking": {"is_chasing": self.is_chasing, "outcome": self.outcome, "chase": chase}
        }

    def restore(self, saved: dict[str, Any]) -> None:
        super().restore(saved)
        docking = saved["docking"]
        self.is_chasing, self.outcome = bool(docking["is_chasing"]), str(docking["outcome"])
        for name, value in docking["chase"].items():
            self._now[name][0] = value
