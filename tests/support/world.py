"""The true world on a bench: no flight software but the SOPs, and a geometry of the test's own."""

from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from compool import Compool
from iloads import default_iloads
from principal_functions.compiler.loop import Chain
from sops.coas import coas_sop
from sops.imu import imu_sop
from sops.radar import radar_sop
from sops.samples import RawSamples
from sops.simulation.earth import EGM96_8X8, GravityField
from sops.simulation.environment import Sky, make_environment
from sops.simulation.settings import Settings
from sops.simulation.world import STEP, World
from sops.star_tracker import star_tracker_sop

GMT = 7.0e6
MASS = 7770.0
RADIUS = 22.2e6
ORBIT = np.array([RADIUS, 0.0, 0.0, 0.0, 15_650.0, 19_750.0])
X, Y, Z = np.eye(3)
NO_GRAVITY = GravityField(0.0, EGM96_8X8.radius, ())
VACUUM = {"density_scale": 0.0, "disturbance": 0.0}
ILOADS = default_iloads()


def settings(**changes):
    """The defaults, with a mapping of changes for each group named."""
    return Settings(**{k: replace(getattr(Settings(), k), **v) for k, v in changes.items()})


def environment(field=EGM96_8X8, *, sun=X, earth=None, seed=1, ballistic=0.0, **changes):
    sky = Sky(GMT, np.eye(3) if earth is None else earth, sun, np.zeros(3))
    return make_environment(settings(**changes), sky, ballistic, seed, field)


def rotation(q):
    return Rotation.from_quat(q, scalar_first=True)


class Bench:
    """By default the Orbiter floats at rest on the X axis, with its body axes along M50's."""

    def __init__(self, offset=(0, 0, -2e4), velocity=(0, 0, 0), *, attitude=None, seed=1, **given):
        self.pool, self.raw = Compool(), RawSamples()
        orbiter = given.pop("orbiter", np.array([RADIUS, 0, 0, 0, 0, 0]))
        fixed = environment(seed=seed, **{"field": NO_GRAVITY, "environment": VACUUM} | given)
        target = orbiter + np.concatenate([offset, velocity])
        self.world = World(fixed, orbiter, target, MASS, seed, self.pool.cmd, self.raw, Settings())
        self.step = Chain(self.world.step_calls())
        self.cmd, self.env, self.state = self.pool.cmd, fixed[0], self.world.state[0]
        attitude = Rotation.identity() if attitude is None else attitude
        self.state.q_m50_body = self.state.q_cmd = attitude.as_quat(scalar_first=True)

    @property
    def attitude(self):
        return rotation(self.state.q_m50_body)

    def turn_to(self, attitude):
        self.cmd.attitude_commanded = True
        self.cmd.q_cmd[:] = attitude.as_quat(scalar_first=True)

    def run(self, seconds=STEP):
        for _ in range(round(seconds / STEP)):
            self.step()
        for sop in imu_sop, radar_sop, star_tracker_sop, coas_sop:
            sop(self.pool, ILOADS, self.raw)
        return self

    def record(self, steps, *names):
        """A column for each COMPOOL variable, with a row for each step."""
        return np.array([[pool[n] for n in names] for pool in self._pools(steps)]).T

    def _pools(self, steps):
        return (self.run().pool for _ in range(steps))
