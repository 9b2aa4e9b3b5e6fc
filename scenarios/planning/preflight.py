"""The plan that a scenario's `phasing` section makes, before anything has been flown."""

from iloads import ILoads
from principal_functions.numerics.arrays import Array
from scenarios.planning.chase import Chase, Row, table_rows
from scenarios.planning.limits import TRACKED
from scenarios.planning.model import Coast, GroundModel
from scenarios.planning.plan import Plan, plan_by_table
from scenarios.quantities.timescales import Epoch
from scenarios.quantities.units import convert
from scenarios.schema.scenario import Scenario


def preflight_plan(
    scenario: Scenario, epoch: Epoch, orbiter: Array, target: Array, iloads: ILoads
) -> Plan:
    """From the ground's states at the start. Raises Unplannable if its table has no solution."""
    phasing, model = scenario.phasing, GroundModel(epoch)
    assert phasing is not None
    hours = 24 * iloads.base_start_day + iloads.base_start_hr
    ti = 60 * (60 * hours + iloads.base_start_min) + iloads.base_start_sec - scenario.met
    mass, tanks = (
        convert(x, "lb", "slug") for x in (scenario.orbiter.weight, iloads.oms_propellant)
    )
    coast = Coast(model, target, target_drag(iloads))
    cd_area = phasing.drag_coefficient * phasing.drag_area
    chase = Chase.between(model, coast, orbiter, mass, cd_area)
    rows = [*table_rows(model, phasing.burns), Row("Ti", "Ti", ti)]
    return plan_by_table(chase, rows, tanks, TRACKED)


def target_drag(iloads: ILoads) -> float:
    """The ground believes of the target what it has told the GPC, which need not be true."""
    return iloads.target_kfactor * iloads.target_cd * iloads.target_area / iloads.target_mass
