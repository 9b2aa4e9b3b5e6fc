"""A scenario to start from, with comments that say what can be changed."""

import json
import os
import re
from typing import Any

import yaml

from scenarios.loading.catalogue import bundled_scenarios, find_scenario
from scenarios.loading.loader import load_scenario
from scenarios.schema.scenario import Scenario
from scenarios.text.decoding import read_text
from scenarios.text.yaml_document import parse_yaml

_HEADER = """\
# A gpc-exec scenario. Save it as mine.yaml, and edit it. Then:
#
#     gpc check mine.yaml             lists every mistake
#     gpc run mine.yaml --out mine    flies it, and writes a report
#
# Every quantity carries its unit. Relative positions are from the target: +X ahead, +Y right,
# +Z down. `gpc schema` teaches an editor all the keys.

"""
_EXAMPLES = {
    "seed": "seed: 2",
    "epoch": "epoch: {epoch}",
    "target": "target:\n  mass: 420 t",
    "orbiter": "orbiter:\n  weight: 230000 lb",
    "ground_error": "ground_error:\n  relative_position: 300, 3000, 300 ft",
    "world": "world:\n  radar: {{range_noise: 30 ft}}\n  environment: {{density_scale: 1.2}}",
    "iloads": "iloads:\n  SIG_RR_RNG: 27 ft",
    "crew": "crew:\n  trouble:\n    - at: START + 10 min\n      fault: radar dropout for 60 s",
    "expect": "expect:\n  miss: 200 ft",
}
_SELF_EVIDENT = ("format", "description")
_TOP_KEY = re.compile(r"(\w+):")


def template(scenario: str) -> str:
    """A bundled scenario's own text, or one that extends a file. It flies as the original does."""
    loaded, _ = load_scenario(scenario)
    path = find_scenario(scenario)
    if scenario in bundled_scenarios():
        text = read_text(path)
    else:  # A copy saved elsewhere would lose the files that this one names.
        text = f"format: 1\nextends: {json.dumps(os.path.abspath(path), ensure_ascii=False)}\n"
    present, state = parse_yaml(text, scenario).data, loaded.target.state
    epoch = loaded.epoch or (state.epoch if state and not loaded.target.file else None)
    suits = {"epoch": bool(epoch), "orbiter": not loaded.docking}  # A chaser has its own weight.
    more = [
        f"\n# {_meaning(key)}\n" + re.sub("(?m)^", "# ", example.format(epoch=epoch)) + "\n"
        for key, example in _EXAMPLES.items()
        if key not in present and suits.get(key, True)
    ]
    heading = "\n# More that can be set. To use an example, take the # from its lines.\n"
    return _HEADER + _commented(text) + (heading if more else "") + "".join(more)


def extension(scenario: str, changes: dict[str, Any]) -> str:
    """A scenario that extends another with these keys."""
    parent = scenario if scenario in bundled_scenarios() else os.path.abspath(scenario)
    keys = {"format": 1, "extends": parent, **changes}
    style = {"default_flow_style": None, "width": 200, "allow_unicode": True, "sort_keys": False}
    return _HEADER + _commented(yaml.safe_dump(keys, **style))  # type: ignore[call-overload]


def _commented(text: str) -> str:
    lines = [""]
    for line in text.splitlines():
        key = match[1] if (match := _TOP_KEY.match(line)) else None
        if key == "name":
            continue  # The copy takes its file's name.
        is_explained = "#" in line or lines[-1].startswith("#") or key in _SELF_EVIDENT
        if key and not is_explained:
            lines.append(f"# {_meaning(key)}")
        lines.append(line)
    return "\n".join(lines[1:]) + "\n"


def _meaning(key: str) -> str:
    return Scenario.model_fields[key].description or key
