"""The example programs, and short flights on which to try a user's code."""

import functools
import runpy
from pathlib import Path

from gpc_exec import Estimate, Mission

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"

NEAR = """\
extends: iss-rendezvous
duration: 4 min
orbiter:
  loop: null
  relative: {position: "-6000, 300, 1500 ft"}
target_sets:
  9: {t1: -89.5 min, dt: 20 min, offset: "-1000, 0, 200 ft"}
crew:
  marks:
    - when: DOING_REND_NAV
      keys: SPEC 33 PRO, ITEM 2 EXEC, ITEM 13 EXEC, ITEM 17 EXEC, ITEM 20 EXEC, ITEM 23 EXEC
  burns:
    - {at: START + 60 s, burn: HOP, keys: "SPEC 34 PRO, ITEM 1 +9 EXEC", do: compute and burn}
expect: {outcome: completed, burns: null}
dispersions: null
"""
"""Four minutes with radar marks, and one Lambert burn at 150 s."""


@functools.cache
def example(name):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


def unscented_filter():
    return example("unscented_filter")["UnscentedFilter"]()


def write_near(folder):
    (folder / "near.yaml").write_text(NEAR)
    return folder / "near.yaml"


def flown_with(scenario, navigator=None, targeter=None, shadow=False, until=None, **options):
    mission = Mission.load(scenario, **options)
    if navigator is not None:
        mission.use_navigator(navigator, shadow=shadow)
    if targeter is not None:
        mission.use_targeter(targeter)
    mission.run(until)
    return mission


class Listener:
    """It keeps what it is given, and returns whatever `answer` makes of the prior."""

    def __init__(self, answer=lambda prior: Estimate(prior.orbiter, prior.target)):
        self.answer, self.priors, self.cycles = answer, [], []

    def start(self, prior):
        self.priors.append(prior)

    def update(self, cycle):
        self.cycles.append(cycle)
        return self.answer(self.priors[-1])
