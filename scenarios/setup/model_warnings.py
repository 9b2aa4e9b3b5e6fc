"""Warnings that a flight asks more than the models, or its own I-loads, can give."""

from collections.abc import Collection

from iloads import ILoads
from scenarios.quantities.frames import Array
from scenarios.quantities.timescales import Epoch
from scenarios.schema.scenario import Scenario
from scenarios.setup.sun_and_moon import eccentricity, left_out_forces
from scenarios.setup.twins import disagreements

ROUND_ENOUGH = 0.005
"""The Earth's flattening alone gives a circular orbit an eccentricity of up to 0.002."""


def model_warnings(
    scenario: Scenario,
    iloads: ILoads,
    target: Array,
    epoch: Epoch,
    span: float,
    target_sets: Collection[int],
) -> list[str]:
    """`target` is its M50 state at `epoch`. The flight lasts `span` seconds."""
    cd_area_per_mass = iloads.target_kfactor * iloads.target_cd
    return [
        *disagreements(scenario, iloads),
        *_linear_sets(sorted({n for n in target_sets if n > iloads.nlamb}), target, iloads),
        *left_out_forces("the target", target, epoch, span, cd_area_per_mass),
    ]


def _linear_sets(numbers: list[int], target: Array, iloads: ILoads) -> list[str]:
    if not numbers or not (e := eccentricity(target)) > ROUND_ENOUGH:
        return []
    return [
        f"Clohessy-Wiltshire targeting assumes a circular orbit, but the target's eccentricity is "
        f"{e:.2g}, so expect to miss with set{'s' * (len(numbers) > 1)} "
        f"{', '.join(map(str, numbers))}; sets 1 to {iloads.nlamb} use Lambert's method, which "
        "does not assume that"
    ]
