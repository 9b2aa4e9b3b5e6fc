"""Clohessy-Wiltshire targeting, flown in place of the Shuttle's Lambert solutions.

    python cw_targeter.py
    gpc run --with cw_targeter.py --out results

The equations are linear, and take the target's orbit for a circle about a spherical Earth. So
each burn is a little wrong, and the next one has to mend it. Compare the two lists of burns.
"""

import math

import numpy as np

from gpc_exec import Mission


def local_axes(position, normal):
    """Rows: up, ahead, and along the orbit's normal."""
    up = position / np.linalg.norm(position)
    ahead = np.cross(normal, up)
    ahead /= np.linalg.norm(ahead)
    return np.array([up, ahead, np.cross(up, ahead)])


def curvilinear(position, target_position, normal):
    """Height above the target, arc ahead of it, and distance from its plane.

    Straight axes would put an Orbiter that is 70 km behind 360 m too low.
    """
    up, ahead, across = local_axes(target_position, normal) @ position
    radius = np.linalg.norm(target_position)
    return np.array([math.hypot(up, ahead) - radius, radius * math.atan2(ahead, up), across])


def transition(n, dt):
    """How the position after `dt` depends on the position now, and on the velocity now."""
    angle = n * dt
    s, c = math.sin(angle), math.cos(angle)
    on_position = [[4 - 3 * c, 0, 0], [6 * (s - angle), 1, 0], [0, 0, c]]
    on_velocity = [[s, 2 * (1 - c), 0], [2 * (c - 1), 4 * s - 3 * angle, 0], [0, 0, s]]
    return np.array(on_position), np.array(on_velocity) / n


def solve(problem):
    orbiter, target = problem.orbiter, problem.target
    normal, radius = np.cross(target[:3], target[3:]), np.linalg.norm(target[:3])
    n = math.sqrt(problem.mu * (2 / radius - target[3:] @ target[3:] / problem.mu) ** 3)

    def relative_position(after):
        ours, its = (state[:3] + after * state[3:] for state in (orbiter, target))
        return curvilinear(ours, its, normal)

    position, velocity = relative_position(0), relative_position(0.5) - relative_position(-0.5)
    aim = curvilinear(problem.aim, problem.aim - problem.offset, normal)

    # This is singular at whole orbits, and across the plane at half orbits too.
    on_position, on_velocity = transition(n, problem.dt)
    needed = np.linalg.solve(on_velocity, aim - on_position @ position)
    return (needed - velocity) @ local_axes(orbiter[:3], normal)


def setup(mission):
    mission.use_targeter(solve)


if __name__ == "__main__":
    for method in ("Lambert", "Clohessy-Wiltshire"):
        mission = Mission.load("iss-rendezvous")
        if method != "Lambert":
            setup(mission)
        mission.run()
        summary = mission.summary()
        print(f"{method}: {summary['outcome']}, {summary['arrival']['miss_ft']} ft from the aim")
        for burn in summary["burns"]:
            print(f"  {burn['name']:4}{math.hypot(*burn['dv_fps']):6.2f} ft/s")
