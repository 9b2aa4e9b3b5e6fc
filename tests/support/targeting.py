"""Targeting on a bench with perfect navigation, and orbits to check it against."""

import math

import numpy as np
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

from compool import Compool
from gpc_exec import Mission
from iloads import default_iloads, make_iloads
from principal_functions.coelliptic.solution import coelliptic_solution
from principal_functions.displays.grammar import split_commands
from principal_functions.displays.keyboard import read_keyboard
from principal_functions.fcos import COELLIPTIC_SOLUTION, TARGETING_SOLUTION, finish
from principal_functions.moding import initial_program_load, moding_sequencing_and_control
from principal_functions.targeting.precision import update_both
from principal_functions.targeting.prox_exec import prox_exec, prox_solution
from principal_functions.targeting.relative import State, rel_comp

MU = default_iloads().earth_mu
RADIUS = 22_200_000.0
W = math.sqrt(MU / RADIUS**3)
PERIOD = math.tau / W
NOW = 86400.0
"""The MET at which a bench starts. Base time is ten minutes later."""
BASE = NOW + 600.0
SOLUTIONS = {TARGETING_SOLUTION: prox_solution, COELLIPTIC_SOLUTION: coelliptic_solution}
TWO_BODY = {"GMD_I": 0, "GMO_I": 0, "DMP_I": [0.0, 0.0]}


def orbit(e=0.0, anomaly=0.7, a=RADIUS, inclination=0.9, node=0.4, perigee=0.0):
    """The state at a true anomaly."""
    p, c, s = a * (1 - e * e), math.cos(anomaly), math.sin(anomaly)
    turn = Rotation.from_euler("ZXZ", [node, inclination, perigee]).as_matrix()
    r, v = p / (1 + e * c) * np.array([c, s, 0]), math.sqrt(MU / p) * np.array([-s, e + c, 0])
    return State(turn @ r, turn @ v)


def state(r, v=(0, 0, 0)):
    return State(np.array(r, float), np.array(v, float))


def axes(vehicle):
    """Rows ahead, right and down."""
    right = np.cross(vehicle.v, vehicle.r)
    right, down = right / np.linalg.norm(right), -vehicle.r / np.linalg.norm(vehicle.r)
    return np.array([np.cross(right, down), right, down])


def integrate(acceleration, start, seconds, rtol=1e-12):
    def rates(t, y):
        return [*y[3:], *acceleration(y[:3], y[3:], t)]

    path = solve_ivp(rates, (0, seconds), np.concatenate(start), "DOP853", rtol=rtol, atol=1e-10)
    return State(*np.split(path.y[:, -1], 2))


def kepler(start, seconds):
    return integrate(lambda r, v, t: -MU * r / math.hypot(*r) ** 3, start, seconds)


def hill(start, seconds, w=W):
    """Integrate Hill's equations, with X ahead and Z down."""

    def acceleration(r, v, t):
        return 2 * w * v[2], -w * w * r[1], 3 * w * w * r[2] - 2 * w * v[0]

    return integrate(acceleration, start, seconds)


def clock(met):
    """A time as the crew keys it."""
    return f"+{met // 86400:.0f} +{met // 3600 % 24:.0f} +{met // 60 % 60:.0f} +{met % 60:.3f}"


class Bench:
    """SPEC 34 and 35 with nothing else running. It stands in for the operating system too."""

    def __init__(self, r=(-48600, 0, 1200), v=(0, 0, 0), target=None, **iloads):
        base_time = {"BASE_START_DAY": 1, "BASE_START_HR": 0, "BASE_START_MIN": 10}
        self.pool, self.iloads = pool, _ = Compool(), make_iloads(base_time | iloads)
        self.prox, self.page, self.guid = pool.prox, pool.orbit_tgt, pool.guid
        self.met, self.alarms, self.scheduled, self.solutions = NOW, [], set(), 0
        initial_program_load(pool, self.iloads)
        moding_sequencing_and_control(pool, self.iloads, self)
        pool.seq.pred_ena_flag, pool.base.curr_orb_mass = True, 7770.0
        self.target = orbit() if target is None else target
        self.place(r, v)
        self.keys("SPEC 34 PRO")

    def gmt(self):
        return self.met + self.iloads.base_met

    def schedule(self, task):
        self.scheduled.add(task)

    def terminate(self, task):
        self.scheduled.discard(task)

    def annunciate(self, message):
        self.alarms.append(message)

    @property
    def refusals(self):
        """The alarms, less the warning whose solution stands."""
        return [alarm for alarm in self.alarms if not alarm.startswith("TGT OUT OF PLANE")]

    def place(self, r, v=(0, 0, 0)):
        """Put the Orbiter at a curvilinear state, and tell targeting so."""
        self.shuttle = rel_comp(self.target, state(r, v), iner_to_lvc=False)
        self._navigate()

    def _navigate(self):
        upp = self.pool.upp
        upp.r_avgg[:], upp.v_avgg[:] = self.shuttle
        upp.r_target[:], upp.v_target[:] = self.target
        upp.v_avgg_dp[:], upp.t_state, upp.target_state_valid = self.shuttle.v, self.gmt(), True

    def keys(self, keystrokes):
        for command in split_commands(keystrokes):
            self.pool.keyboard.key_queue.append(command)
            read_keyboard(self.pool, self.iloads, self)
            self.cycle()
        return self

    def cycle(self):
        prox_exec(self.pool, self.iloads, self)
        for task in self.scheduled & SOLUTIONS.keys():
            self.scheduled.remove(task)
            self.solutions += 1
            finish(SOLUTIONS[task](self.pool, self.iloads, self))

    def coast_to(self, met):
        """Move both vehicles by targeting's own predictor."""
        steps = update_both(self.pool, self.iloads, self.shuttle, self.target, self.met, met)
        (self.shuttle, self.target), self.met = finish(steps), met
        self._navigate()

    def burn(self):
        """Coast to the burn that guidance was given, and make it exactly."""
        assert not self.refusals
        self.coast_to(self.guid.tig_guid)
        dv = self.guid.delta_v_lvlh_guid @ axes(self.shuttle)
        self.shuttle = State(self.shuttle.r, self.shuttle.v + dv)
        self._navigate()

    def relative(self):
        return rel_comp(self.target, self.shuttle, iner_to_lvc=True)

    def miss(self):
        """Fly the solution, and return the error at T2."""
        self.burn()
        self.coast_to(self.prox.t2_tig)
        return self.relative().r - self.prox.comp_t2_off


def without_a_crew(*settings):
    """The default flight with rendezvous navigation running, and the keyboard left to the test."""
    idle = [f"crew.{checklist}=null" for checklist in ("navigation", "marks", "burns")]
    mission = Mission.load(overrides=[*idle, *settings])
    mission.keys("SPEC 33 PRO, ITEM 1 EXEC, RESUME")
    mission.run(until=20)
    return mission


def truth(mission):
    """The true Orbiter and target."""
    return [
        State(r.copy(), v.copy())
        for r, v in zip(
            mission._run.flight.surroundings.world.r,
            mission._run.flight.surroundings.world.v,
            strict=True,
        )
    ]


def alarms(mission):
    return [alarm["message"].split(":")[0] for alarm in mission.summary()["alarms"]]
