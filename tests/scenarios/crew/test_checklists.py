import pytest

from gpc_exec import InputError, Mission
from gpc_exec.results.result import result_of


def notes(crew, until=60, **more):
    mission = Mission.load(overrides={"crew": crew, **more})
    mission.run(until)
    return {text: time for time, text in result_of(mission._run.flight).log}


def test_a_checklist_goes_in_order_and_others_go_on_beside_it():
    log = notes(
        {
            "a": [{"at": "START + 20 s", "note": "first"}, {"at": "START", "note": "second"}],
            "b": [{"when": "NOW > START + 9 s", "note": "beside"}],
        }
    )
    assert log == {"beside": 9.6, "first": 20.16, "second": 20.16}


def test_a_step_that_is_given_up_or_untrue_is_skipped_with_its_procedure():
    steps = [
        {"when": "DOING_REND_NAV", "by": "START + 10 s", "note": "given up", "do": "p"},
        {"if": "MM_CODE == 202", "note": "untrue", "do": "p"},
        {"if": "MM_CODE == 201", "note": "true", "do": "q"},
    ]
    procedures = {"p": [{"note": "skipped"}, {"do": "q"}], "q": [{"note": "done"}]}
    assert notes({"a": steps}, procedures=procedures) == {"true": 10.56, "done": 10.56}


def test_the_next_step_waits_until_the_keys_have_taken_effect():
    log = notes({"a": [{"keys": "OPS 202 PRO"}, {"if": "MM_CODE == 202", "note": "there"}]})
    assert "there" in log


def test_braces_are_filled_in_as_they_are_typed():
    keys = "SPEC 34 PRO, ITEM 21 {Ti + 0.5 min} EXEC, ITEM 1 {MM_CODE - 191} EXEC"
    typed = "SPEC 34 PRO, ITEM 21 +1 +19 +32 +30.000 EXEC, ITEM 1 +10.000000 EXEC"
    assert list(notes({"a": [{"keys": keys}]})) == [typed]


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ("at: 600", "4: crew.a.0.at: the unit is missing"),
        ("at: 5 ft", "4: crew.a.0.at: "),
        ("when: DOING_REND_NAVV", "4: crew.a.0.when: nothing is named DOING_REND_NAVV; did you"),
        ("keys: ITEM 1 10 EXEC", "4: crew.a.0.keys: cannot type ITEM 1 10 EXEC"),
        ("keys: ITEM 1", "4: crew.a.0.keys: cannot type ITEM 1"),
        ("do: compte", "4: crew.a.0.do: no procedure is named compte; did you mean compute?"),
        ("do: p\nprocedures: {p: [{do: p}]}", "5: procedures.p.0.do: p leads back to itself"),
        ("iff: 1", "4: crew.a.0.iff: unknown key; did you mean if?"),
    ],
)
def test_a_mistake_in_the_script_is_found_before_the_flight(tmp_path, step, message):
    file = tmp_path / "s.yaml"
    file.write_text(f"extends: iss-rendezvous\ncrew:\n  a:\n    - {step}\n")
    with pytest.raises(InputError) as refusal:
        Mission.load(file)
    assert f"{file}:{message}" in str(refusal.value)
