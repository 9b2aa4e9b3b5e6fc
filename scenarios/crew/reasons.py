"""What a checklist's step is called and why it is done, for a student. No flight depends on it.

A reason goes with what the step does, so it serves for a user's scenario and for a log too.
"""

import re

from scenarios.schema.scenario import Step

_BURNS = {
    "NCC": "This burn corrects the path, so that the Orbiter reaches the Ti point on time.",
    "NSR": "This burn makes the two orbits parallel, so that the Orbiter closes at a steady rate.",
    "TI": "Terminal initiation raises the orbit's low point, to meet the target a lap later.",
    "TPI": "Terminal phase initiation leaves the parallel orbit, on a path that meets the target.",
    "MC1": "A small midcourse burn takes out the errors of Ti before they can grow.",
    "MC2": "It is flown at a set elevation of the target, so that every approach looks the same.",
    "MC3": "The radar is better close in, so one more correction sharpens the aim.",
    "MC4": "The last midcourse burn aims the Orbiter at the R-bar, 600 ft below the station.",
}
_ANY_BURN = "The burn is computed shortly before it is flown, from the best state that there is."

_COMPUTE, _LOAD, _OMS = r"SPEC 34 PRO,? ITEM 27 ", r"OPS 202 PRO", r"RESUME,? ITEM [12] EXEC"
_TURN, _ARM, _TRACK = r"RESUME,? ITEM 27 ", r"RESUME,? EXEC|^EXEC", r"ITEM 19 EXEC"
_TITLES = {
    _COMPUTE: "Compute {}",
    _LOAD: "Load {}",
    _OMS: "Choose the OMS for {}",
    _TURN: "Turn to the attitude for {}",
    _ARM: "Execute {}",
    _TRACK: "Track the target again",
    r"SPEC 33 PRO": "Set up navigation",
}
_KEYS = {
    r"SPEC 33 PRO,? ITEM 4 ": "Targeting should start from the state that the marks have improved.",
    r"SPEC 33 PRO,? ITEM 2 ": "The radar measures range, which the star tracker cannot.",
    r"SPEC 33 PRO,? ITEM 13 ": "Range and range rate show the filter what angles alone could not.",
    r"SPEC 33 PRO,? ITEM 1 ": (
        "Rendezvous navigation follows the target too, and is worth having only while its sensors "
        "can be trusted."
    ),
    r"SPEC 22 PRO,? ITEM [56] ": (
        "Beyond the radar's reach, the star tracker measures the direction of the sunlit target."
    ),
    r"SPEC 34 PRO,? ITEM 21 ": "A burn that slips too far would spoil the lighting on arrival.",
    r"SPEC 34 PRO,? ITEM 1 ": "A target set holds the burn's time, and the point to aim at.",
    _COMPUTE: "Targeting finds the velocity change that reaches the aim point.",
    r"SPEC 20 PRO": "The autopilot's rates, deadbands and pulse sizes must suit the phase.",
    _LOAD: "Only major mode 202 can fly a burn, and guidance must be given it first.",
    _OMS: "A large burn is cheaper on an OMS engine than on the jets.",
    _TURN: "The engines are fixed, so the whole Orbiter turns to point them.",
    _ARM: "Nothing fires unless the crew consents, in the last 15 seconds.",
    _TRACK: "The radar and the star tracker see the target only if the Orbiter faces it.",
    r"OPS 201 PRO": "Major mode 201 is for coasting, until the next burn.",
}


def title_of(step: Step, coming_burn: str | None) -> str:
    keys, burn = " ".join(step.keys).upper(), coming_burn or "the burn"
    titles = (
        step.note,
        step.burn and f"Prepare {step.burn}",
        *(title.format(burn) for pattern, title in _TITLES.items() if re.search(pattern, keys)),
        step.do and step.do[:1].upper() + step.do[1:],
        step.keys and "At the keypad",
        step.controls and "At the controls",
        step.uplink and "An uplink from the ground",
        step.fault and f"A fault: {step.fault}",
        step.pilot and "The manual phase",
        step.end and "The end of the flight",
    )
    return next((title for title in titles if isinstance(title, str) and title), "Wait")


def reason_for(step: Step) -> str:
    """It is empty if the step is of no kind that is known here."""
    keys = " ".join(step.keys).upper()
    reasons = (
        step.burn and _BURNS.get(step.burn.upper(), _ANY_BURN),
        *(reason for pattern, reason in _KEYS.items() if re.search(pattern, keys)),
        step.pilot and "Close in, a pilot with a laser and a camera does better than the radar.",
        step.aim and "This is where the burns were meant to bring the Orbiter.",
        step.uplink and "The ground tracks both vehicles, and sends what it has worked out.",
        step.fault and "The scenario breaks something, to show how the software and crew cope.",
        step.do and "A procedure is a run of steps that the checklists use more than once.",
        step.when and not keys and "The next step needs this to be so.",
    )
    return next((reason for reason in reasons if isinstance(reason, str) and reason), "")
