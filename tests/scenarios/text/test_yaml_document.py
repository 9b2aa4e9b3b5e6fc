import json
from contextlib import suppress

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.text import yaml_parser
from scenarios.text.errors import InputError, Location
from scenarios.text.yaml_document import load_yaml, parse_yaml

BASE = "seed: 1\nradar:\n  bias: 1 ft\n  noise: 2 ft\nburns:\n  - name: Ti\n  - name: MC1\n"
LONG, LONG_ALIASES = "x" * 250_000, "a: &a %s\nb: [" + "*a, " * 40_000 + "]"
ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12)
)


@pytest.fixture(params=["default", "pure Python"])
def _either_parser(request, monkeypatch):
    if request.param == "pure Python":
        monkeypatch.setattr(yaml_parser, "_LOADER", yaml.SafeLoader)


@pytest.mark.usefixtures("_either_parser")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3.986e14", 3.986e14),
        ("1e-5", 1e-5),
        ("010", 10),
        ("1_000", 1000),
        ("1:30", "1:30"),
        ("ON", True),
        ("off", False),
        ("'ON'", "ON"),
        ("!!str 5", "5"),
        ("2023-03-24T18:41:29", "2023-03-24T18:41:29"),
        ("", None),
        ("{on: 1, 2: 3}", {"on": 1, "2": 3}),
    ],
)
def test_scalars(text, expected):
    value = parse_yaml(f"a: {text}", "f").data["a"]
    assert (value, type(value)) == (expected, type(expected))


@pytest.mark.usefixtures("_either_parser")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3", "f:3: .*repeated.*line 1"),
        ("a: 1\nb: .nan", "f:2: .*finite"),
        ("a: -Infinity", "finite"),
        ("a: 1e999", "finite"),
        ("a: 1\nb: [0, 0, 600] ft", r"f:2: .*\[0 ft, 0 ft, 600 ft\] or 0, 0, 600 ft"),
        ("a: {b: [0, 0, 600] ft}", "0, 0, 600 ft"),
        ("a: 1\n  b: 2", "f:2: .*indentation"),
        ('a: "C:\\Users"', "backslash"),
        ("a: [1,\n", "f:1: invalid YAML"),
        ("a: 1\n---\nb: 2", "f:3: a second YAML document"),
        ("a: !!python/name:len ''", "tag"),
        ("a: &x [*x]", "no finished anchor"),
        ("```yaml\na: 1", "f:1: .*```yaml"),
        ("- 1", "key: value"),
        ("a:\n\t- b:\n\t\tc: 1", "f:2: .*width of a tab"),
        pytest.param("a: " + "[" * 100_000, "nesting", id="deep"),
        pytest.param(ALIAS_BOMB, "100,000 values", id="aliases"),
        pytest.param(LONG_ALIASES % LONG, "characters, with aliases", id="aliases of long text"),
        pytest.param(LONG_ALIASES % f"{{? {LONG} : 1}}", "characters, with aliases", id="of a key"),
        pytest.param("#" * 1_000_001, "characters", id="long"),
    ],
)
def test_faults_are_placed_and_explained(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "f")


def test_tabs_indent_where_their_width_cannot_matter():
    assert parse_yaml(BASE.replace("  ", "\t"), "f").data == yaml.safe_load(BASE)


def test_aliases_and_merges_are_copies():
    text = "a: &a {x: [1], y: 2}\nb: {y: 3, <<: *a}\n"
    data = parse_yaml(text, "f").data
    assert data == yaml.safe_load(text)
    assert data["a"]["x"] is not data["b"]["x"]


def test_a_key_or_its_nearest_ancestor_is_located(tmp_path):
    path = tmp_path / "a.yaml"
    path.write_text(BASE, encoding="utf-16")
    document = load_yaml(path)
    assert document.locate(["burns", 1, "name"]) == Location(str(path), 7)
    assert document.locate(["radar", "absent", 0]).line == 2
    assert document.locate(["absent"]) == Location(str(path))


def test_an_empty_file_is_refused(tmp_path):
    (tmp_path / "a.yaml").touch()
    with pytest.raises(InputError, match="empty"):
        load_yaml(tmp_path / "a.yaml")


def test_an_overlay_merges_and_keeps_true_places():
    base = parse_yaml(BASE, "base")
    merged = parse_yaml("seed: null\nradar: {bias: 5 ft}\nburns: [{}]", "top").over(base)
    assert merged.data == {"radar": {"bias": "5 ft", "noise": "2 ft"}, "burns": [{}]}
    assert merged.locate(["radar", "bias"]) == Location("top", 2)
    assert merged.locate(["radar", "noise"]) == Location("base", 4)
    assert merged.locate(["burns", 0, "name"]) == Location("top", 3)
    assert base.data == yaml.safe_load(BASE)


def test_settings_create_mappings_and_index_lists():
    base = parse_yaml(BASE, "f")
    document = base.with_setting("iloads.K=1e-5").with_value("burns.1.name", "MC2", "--burn")
    assert document.data["iloads"] == {"K": 1e-5}
    assert document.data["burns"] == [{"name": "Ti"}, {"name": "MC2"}]
    assert document.locate(["iloads", "K"]) == Location("--set iloads.K=1e-5")
    assert document.locate(["burns", 1, "name"]) == Location("--burn")
    assert document.locate(["burns", 0, "name"]) == Location("f", 6)
    assert base.data == yaml.safe_load(BASE)


@pytest.mark.parametrize("text", ["[0, 0, 600] ft", "Flight #3", "a=b", "*.oem"])
def test_a_setting_that_is_not_yaml_is_text(text):
    assert parse_yaml("", "f").with_setting(f"a={text}").data == {"a": text}


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("seed", "KEY=VALUE"),
        ("a..b=1", "not a key"),
        ("seed.x=1", "single value"),
        ("burns.2.name=x", "list of 2"),
        ("seed=.nan", "finite"),
    ],
)
def test_bad_settings(setting, cause):
    with pytest.raises(InputError, match=f"^--set {setting}: .*{cause}"):
        parse_yaml(BASE, "f").with_setting(setting)


PIECES = [*"[]{},:-?#'\"|>!\t\n ", "a: ", "\n  ", "&a ", "*a", "<<: ", "1e9", "---", "\ud800"]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.text())
def test_any_text_gives_plain_data_or_a_clean_error(text):
    for read in (
        lambda: parse_yaml(f"k: {text}", "f"),
        lambda: parse_yaml(BASE, "f").with_setting(f"k={text}"),
    ):
        with suppress(InputError):
            data = read().data
            assert json.loads(json.dumps(data, allow_nan=False)) == data
