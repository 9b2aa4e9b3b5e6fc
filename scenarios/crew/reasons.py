"""Why a checklist's step is done, for a student who is watching. No flight depends on it.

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
    r"SPEC 34 PRO,? ITEM 27 ": "Targeting finds the velocity change that reaches the aim point.",
    r"SPEC 20 PRO": "The autopilot's rates, deadbands and pulse sizes must suit the phase.",
    r"OPS 202 PRO": "Only major mode 202 can fly a burn, and guidance must be given it first.",
    r"RESUME,? ITEM [12] EXEC": "A large burn is cheaper on an OMS engine than on the jets.",
    r"RESUME,? ITEM 27 ": "The engines are fixed, so the whole Orbiter turns to point them.",
    r"RESUME,? EXEC|^EXEC": "Nothing fires unless the crew consents, in the last 15 seconds.",
    r"ITEM 19 EXEC": "The radar and the star tracker see the target only if the Orbiter faces it.",
    r"OPS 201 PRO": "Major mode 201 is for coasting, until the next burn.",
}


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
