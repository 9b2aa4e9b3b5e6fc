import json

import numpy as np
import pytest
from scipy import stats

from gpc_exec.campaign.plan import Plan
from gpc_exec.results.result import result_of
from gpc_exec.surroundings.simulation.builder import simulated_flight
from scenarios.formats.ephemerides import write_oem
from scenarios.loading.loader import load_scenario, validated
from scenarios.text.errors import InputError
from scenarios.text.yaml_document import Document
from tests.support.flights import flown, gpc
from tests.support.state_files import tle

HEAD = "extends: onorbit-coast\ndispersions:\n"


@pytest.fixture
def written(tmp_path):
    def write(*lines, head=HEAD):
        (tmp_path / "mine.yaml").write_text(head + "".join(f"  {line}\n" for line in lines))
        return str(tmp_path / "mine.yaml")

    return write


def cells(plan, key, count=300):
    return [plan.case(number).values[key].cell for number in range(count)]


def keys(plan):
    return {entry.key: entry.written for entry in plan.dispersions.entries}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("orbiter.weight: {normal: {sigma: 1000 lb}}", stats.norm(250000, 1000)),
        ("world.radar.range_noise: {normal: {mean: 30.48 m, sigma: 2 ft}}", stats.norm(100, 2)),
        ("orbiter.weight: {uniform: [200000 lb, 210000 lb]}", stats.uniform(200000, 10000)),
        ("target.drag_coefficient: {uniform: {within: 0.5}}", stats.uniform(2, 1)),
        ("iloads.sig_rr_rng: {uniform: [0.02 kft, 30]}", stats.uniform(20, 10)),
        (
            "world.environment.density_scale: {lognormal: {sigma: 0.8}}",
            stats.lognorm(0.8, scale=np.exp(-0.32)),
        ),
    ],
)
def test_draws_follow_their_distribution(written, line, expected):
    drawn = cells(Plan(written(line)), line.partition(":")[0])
    assert stats.kstest(drawn, expected.cdf).pvalue > 0.01


def test_a_vector_has_independent_components(written):
    plan = Plan(written('orbiter.relative.position: {normal: {sigma: "1, 0, 0.1 kft"}}'))
    x, y, z = np.transpose(cells(plan, "orbiter.relative.position"))
    assert (x.mean(), x.std(), z.std()) == pytest.approx((-240e3, 1000, 100), rel=0.1)
    assert not y.any()
    assert abs(np.corrcoef(x, z)[0, 1]) < 0.15


def test_grids_go_through_every_combination(written):
    plan = Plan(
        written(
            "iloads.SHUTTLE_FILTER_FLAG: {grid: [on, off]}",
            "duration: {grid: {from: 1 min, to: 2 min, count: 3}}",
            "description: {choice: ['no', '12', 'a: b']}",
        )
    )
    assert plan.dispersions.grid_size == 6
    documents = [plan.document(plan.case(number)) for number in range(12)]
    swept = [(d["iloads"]["SHUTTLE_FILTER_FLAG"], d["duration"]) for d in documents]
    assert swept == 2 * [(f, f"{s}.0 s") for s in (60, 90, 120) for f in (True, False)]
    each_seed = (plan.document(plan.case(number)) for number in range(0, 120, 6))
    assert {d["description"] for d in each_seed} == {"no", "12", "a: b"}


def test_iloads_keep_their_type_and_shape(written):
    lines = "iloads.GM_DEG: {uniform: [2, 4]}", "iloads.R_TV: {normal: {sigma: 1 m}}"
    plan = Plan(written(*lines, "iloads.GM_ORD: {choice: [2]}"))
    assert set(cells(plan, "iloads.GM_DEG", 50)) == {2, 3, 4}
    assert np.std(cells(plan, "iloads.R_TV"), axis=0) == pytest.approx([3.28] * 3, rel=0.15)
    assert len(plan.document(plan.case(0))["iloads"]["R_TV"]) == 3


def test_another_dispersion_changes_no_draw(written):
    weight = "orbiter.weight: {normal: {sigma: 1000 lb}}"
    alone = cells(Plan(written(weight)), "orbiter.weight", 5)
    both = Plan(written("epoch: {normal: {sigma: 1 h}}", weight))
    assert cells(both, "orbiter.weight", 5) == alone


def test_a_wild_draw_fails_only_its_case(written):
    plan = Plan(written("epoch: {normal: {sigma: 1e15 s}}"))
    case = plan.case(0)
    with pytest.raises(InputError, match="epoch"):
        plan.document(case)


def test_a_dispersed_epoch_takes_its_own_state_from_the_targets_file(written, tmp_path):
    result = result_of(flown("onorbit-coast", "duration=10 min")._run.flight)
    truth, file = result.history.truth, tmp_path / "target.oem"
    write_oem(file, name="T", start=result.epoch, seconds=truth.time, states=truth.target)
    head = "extends: onorbit-coast\ntarget: {file: target.oem}\ndispersions:\n"
    scenario = written("epoch: {uniform: [1 min, 9 min]}", head=head)
    plan = Plan(scenario)
    case = plan.case(0)
    sent = json.loads(json.dumps(plan.document(case)))
    at_home = simulated_flight(*load_scenario(scenario, [*case.settings, f"seed={case.seed}"]))
    file.unlink()
    away = simulated_flight(*validated(Document.of(sent, "case")))
    assert 60 <= away.setup.epoch - result.epoch <= 540
    assert (away.surroundings.world.r == at_home.surroundings.world.r).all()


def test_a_child_replaces_and_removes_in_either_spelling(written):
    lines = "orbiter: {weight: {choice: [1e5 lb]}}", "world.radar: null", "epoch: null"
    dispersed = keys(Plan(written(*lines, head="extends: prox-ops\ndispersions:\n")))
    assert dispersed["orbiter.weight"] == {"choice": ["1e5 lb"]}
    assert "world.imu.bias" in dispersed
    assert not [
        key for key in dispersed if key.startswith(("world.radar", "epoch", "orbiter.loop"))
    ]


def test_set_fixes_a_key_or_changes_its_dispersion(written):
    file = written("orbiter.weight: {normal: {sigma: 1 lb}}", "iloads.SIG_RR_RNG: {choice: [20]}")
    settings = ["iloads.sig_rr_rng=30", "dispersions.orbiter.weight.normal.sigma=2 lb"]
    assert keys(Plan(file, None, settings)) == {"orbiter.weight": {"normal": {"sigma": "2 lb"}}}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("orbiter.wieght: {normal: {sigma: 1 lb}}", "did you mean weight?"),
        ("iloads.K_UND_WT: {choice: [1]}", "did you mean K_UND_WGT?"),
        ("orbiter.weight: {nromal: {sigma: 1 lb}}", "did you mean normal?"),
        ("orbiter.weight: 5 lb", "expected one of normal"),
        ("orbiter.weight: {normal: 5 lb}", "expected {sigma"),
        ("orbiter.weight: {normal: {mean: 1e5 lb}}", "sigma is required"),
        ("orbiter.weight: {normal: {sigma: 5 ft}}", "ft is a length"),
        ("orbiter.weight: {normal: {sigma: 5}}", "the unit is missing"),
        ("orbiter.weight: {normal: {sigma: -5 lb}}", "cannot be negative"),
        ("orbiter.weight: {uniform: [2e5 lb, 1e5 lb]}", "above the high one"),
        ("orbiter.weight: {uniform: [0.1 lb, 1e5 lb]}", "cannot be flown: must be at least 1 lb"),
        ("orbiter.weight: {choice: []}", "a list of 1 to 1,000"),
        ("orbiter.weight: {choice: [1e5 lb], grid: [1e5 lb]}", "just one of"),
        ("orbiter.weight: {grid: {from: 1e5 lb, to: 2e5 lb, count: 1e9}}", "count is from 2"),
        ("orbiter.loop.behind: {normal: {sigma: 1 ft}}", "has no orbiter.loop"),
        ('orbiter.relative.position: {normal: {sigma: "1, 2 ft"}}', "1 or 3 values"),
        ("iloads.R_TV: {normal: {sigma: [1, 2]}}", "as many as R_TV has"),
        ("description: {normal: {sigma: 1}}", "holds no quantity"),
        ("epoch: {lognormal: {sigma: 1}}", "cannot be scaled"),
        ("epoch: {uniform: [0 s, 9 d]}", "more than 3 days"),
        ("seed: {choice: [1, 2]}", "cannot be dispersed"),
    ],
)
def test_a_mistake_has_its_file_and_line(written, line, cause):
    file = written(line)
    with pytest.raises(InputError) as refusal:
        Plan(file)
    assert str(refusal.value).startswith(f"{file}:3: dispersions.")
    assert cause in str(refusal.value)


def test_check_lists_every_mistake_and_run_ignores_them(written, capsys):
    file = written("orbiter.wieght: {choice: [1]}", "duration: 3")
    errors = json.loads(gpc(capsys, "check", file, "--json").out)["errors"]
    assert [error["line"] for error in errors] == [3, 4]
    assert gpc(capsys, "run", file, "--until", 1).status == 0


@pytest.fixture
def pair(written, tmp_path):
    """A scenario that takes both vehicles from one catalogue, which is beside it."""
    (tmp_path / "pair.tle").write_text(f"A\n{tle(number='70001')}B\n{tle(number='70002')}")
    vehicles = "epoch: null\norbiter: {file: 'pair.tle#A'}\ntarget: {file: 'pair.tle#B'}\n"
    return Plan(written("orbiter.weight: {normal: {sigma: 10 lb}}", head=vehicles + HEAD))


def test_a_worker_needs_neither_vehicles_file(pair, tmp_path):
    document = pair.document(pair.case(0))
    (tmp_path / "pair.tle").unlink()
    flight = simulated_flight(*validated(Document.of(document, "case")))
    assert flight.setup.document["orbiter"]["state"] == pair._nominal["orbiter"]["state"]


def test_a_change_to_a_file_of_many_objects_is_noticed(pair, tmp_path):
    pair.dispersions.check_files()
    with (tmp_path / "pair.tle").open("a") as file:
        file.write("\n")
    with pytest.raises(InputError, match=r"pair\.tle: this file changed"):
        pair.dispersions.check_files()
