import pytest

from docs.tools.tracing import trace

MODULES = '- {title: A spec, cite: "SPEC §{}", modules: {"4.1": SUPER_G}}'
FUNCTION = 'def super_g():\n    """Integrate (SPEC\n    §4.1)."""'
TEST = '@pytest.mark.verifies("SPEC §4.1")\ndef test_it(): ...'


def test_every_module_has_its_function_and_a_test():
    found = trace()
    assert found.faults == []
    assert sum(row.is_module for row in found.documents["Navigation: STS 83-0006"]) == 65


@pytest.mark.parametrize(
    ("function", "test", "fault"),
    [
        (FUNCTION, TEST, None),
        (FUNCTION.replace("super_g", "average_g"), TEST, "no function super_g cites SPEC §4.1"),
        (FUNCTION.replace("4.1", "4.10"), TEST, "no function super_g cites SPEC §4.1"),
        (FUNCTION.replace("4.1", "4.1.1"), TEST, "no function super_g cites SPEC §4.1"),
        (FUNCTION, "# " + TEST, "no test verifies SPEC §4.1, SUPER_G"),
        (
            FUNCTION,
            TEST.replace('"SPEC §4.1"', '"SPEC §4.1", "SPEC §9"'),
            "tests/test_a.py verifies SPEC §9, which docs/tools/modules.yaml does not list",
        ),
    ],
    ids=["whole", "no function", "another section", "a subsection", "no test", "unknown section"],
)
def test_each_gap_is_found(tmp_path, function, test, fault):
    files = {"docs/tools/modules.yaml": MODULES, "sops/a.py": function, "tests/test_a.py": test}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text, "utf-8")
    assert trace(tmp_path).faults == ([fault] if fault else [])
