import pickle

from scenarios.text.errors import InputError, InputErrors, Location, suggestion


def test_an_error_prints_as_much_of_its_place_as_is_known():
    assert str(InputError("bad", Location("a.yaml", 3))) == "a.yaml:3: bad"
    assert str(InputError("bad", Location("a.yaml"))) == "a.yaml: bad"
    assert str(InputError("bad")) == "bad"


def test_several_errors_print_one_to_a_line_and_cross_between_processes():
    errors = InputErrors([InputError("x", Location("a", 1)), InputErrors([InputError("y\nz")])])
    assert str(errors) == "a:1: x\ny\\nz"
    assert str(pickle.loads(pickle.dumps(errors))) == str(errors)


def test_control_codes_do_not_reach_the_terminal():
    assert str(InputError("é \x1b[2J")) == "é \\x1b[2J"


def test_suggestions_ignore_case_and_need_a_likeness():
    assert suggestion("k_und_wt", ["K_UND_WGT", "seed"]) == "; did you mean K_UND_WGT?"
    assert suggestion("zebra", ["seed"]) == ""
