"""What a checklist may say to an Orbiter that flies on jets. docs/tasks/jets.md describes it."""

from typing import Annotated

from compool.autopilot import JET_NAMES
from principal_functions.autopilot.controls import split_controls
from scenarios.quantities.units import quantity
from scenarios.schema.fields import parsed
from scenarios.text.errors import excerpt, suggestion
from sops.simulation.rigid.jet_faults import CLEAR, OFF, ON, JetFault

NO_JETS = "this flight has no jets or autopilot; give its scenario a `jets` section"
_LONGEST = 1e9

ControlText = Annotated[str, parsed(lambda text: ", ".join(split_controls(text)))]


def is_jet_fault(text: str) -> bool:
    return text.lower().split()[:1] == ["jet"]


def parse_jet_fault(text: str) -> JetFault:
    """Read `jet NAME on|off|clear [for TIME]`. Raises ValueError, which says what is wrong."""
    words = text.split()[1:]
    kinds = [word for word in words[:2] if word.lower() in (ON, OFF, CLEAR)]
    if len(words) < 2 or len(kinds) != 1 or [w.lower() for w in words[2:3]] not in ([], ["for"]):
        raise ValueError(
            "a jet's fault is jet NAME on|off|clear [for TIME], "
            f"such as 'jet F1F on for 5 s', not {excerpt(text)}"
        )
    kind, name = kinds[0].lower(), words[1 - words.index(kinds[0])].upper()
    if name not in JET_NAMES:
        hint = suggestion(name, JET_NAMES) or "; SPEC 23 lists them"
        raise ValueError(f"{excerpt(name)} is no jet{hint}")
    if len(words) == 2:
        return JetFault(JET_NAMES.index(name), kind)
    if kind == CLEAR:
        raise ValueError("clear takes no duration")
    duration = quantity(" ".join(words[3:]), "s")
    if not 0 < duration <= _LONGEST:
        raise ValueError(f"a fault lasts more than 0 s, and at most {_LONGEST:g} s")
    return JetFault(JET_NAMES.index(name), kind, duration)
