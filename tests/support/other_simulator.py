"""A small simulator that shares nothing with ours, and a short flight for it to fly."""

import numpy as np

MU, RADIUS, J2, STEP = 3.986004418e14, 6378137.0, 1.08263e-3, 0.16

HOP = """\
extends: iss-rendezvous
duration: 12 min
times: {Ti: 0 s}
orbiter:
  loop: null
  relative: {position: "-500, 100, 900 ft"}
ground_error: {relative_position: "30, 30, 30 ft", relative_velocity: "0.02, 0.02, 0.02 ft/s"}
target_sets:
  9: {t1: 2 min, dt: 5 min, elevation: 0 deg, offset: "0, 0, 600 ft"}
crew:
  marks: null
  burns:
    - {at: START + 20 s, burn: Hop, keys: "SPEC 34 PRO, ITEM 1 +9 EXEC", do: compute and burn}
    - {at: START + 7 min, aim: "0, 0, 600 ft", end: true}
expect: {burns: null, miss: 100 ft}
dispersions: null
"""


def write_hop(folder):
    (folder / "hop.yaml").write_text(HOP)
    return folder / "hop.yaml"


def _advanced(state, push):
    r = state[:3] + STEP / 2 * state[3:]
    size = np.linalg.norm(r)
    oblate = 1.5 * J2 * (RADIUS / size) ** 2 * (np.array([1, 1, 3]) - 5 * (r[2] / size) ** 2)
    v = state[3:] + STEP * (push - MU * r / size**3 * (1 + oblate))
    return np.concatenate([r + STEP / 2 * v, v])


def first_step(start):
    step = {key: np.array(start[key]) for key in ("orbiter", "target", "attitude")}
    return step | {"time": 0.0, "sensed_dv": np.zeros(3)}


def next_step(now, reply, mass):
    """It adopts the attitude that is wanted."""
    push = now["attitude"].T @ reply["force"] / mass
    return {
        "time": now["time"] + STEP,
        "orbiter": _advanced(now["orbiter"], push),
        "target": _advanced(now["target"], 0.0),
        "attitude": now["attitude"] if reply["attitude"] is None else np.array(reply["attitude"]),
        "sensed_dv": now["sensed_dv"] + STEP * push,
    }


def fly(mission, thrust=1.0):
    """Returns the last step."""
    now, mass = first_step(mission.start), mission.start["mass"] / thrust
    while not (reply := mission.exchange(now))["finished"]:
        now = next_step(now, reply, mass)
    return now
