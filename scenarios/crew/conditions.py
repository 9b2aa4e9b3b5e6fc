"""Put a checklist's condition into words, for a student. No flight depends on it."""

import re

from compool import variables

_CLAUSES = {
    r"TARGET_STATE_VALID": "navigation has the target",
    r"not PROX_T[12]_STAR_STATUS|not COE_COMPUTING": "targeting has its answer",
    r"not PROX_(?:ITEM_\d+|FIRST_PASS)_STATUS": "targeting is ready",
    r"not GUID_FLAG": "the burn is a fixed velocity change",
    r"not (?:COE_)?ALARM": "targeting has succeeded",
    r"(?:COE_)?ALARM": "targeting has failed",
    r"RR_RANGE_GOOD": "the radar has locked on",
    r"not RR_RANGE_GOOD": "the radar has no lock",
    r"BURN_PHASE == 0": "no burn is under way",
    r"BURN_PHASE >= 2": "a burn is armed",
    r"BURN_PHASE < 2": "no burn is armed",
    r"DAP_STEERING == 1": "the Orbiter is turning",
    r"DAP_STEERING != 1": "the turn is over",
    **{rf"GPC_FAILED\[{i}\]": f"GPC {i + 1} has failed" for i in range(4)},
    **{rf"STRING_LOST\[{i}\]": f"string {i + 1} is lost" for i in range(4)},
    **{rf"IMU_FAILED\[{i}\] > 0": f"IMU {i + 1} has failed" for i in range(3)},
    r"MM_CODE == (\d+)": r"the GPC is in major mode \1",
    r"N_ACCEPT\[\d\] > (\d+)": r"the filter has used over \1 marks",
    r"N_ACCEPT\[\d\] >= (\d+)": r"the filter has used \1 marks",
    r"NOW > ([^+]+?) \+ ([^+]+)": r"\2 have passed since \1",
}
_TERMS = {
    "norm(DEL_R_TARG)": "the range",
    "RR_RANGE": "the radar's range",
    "PROX_BASE_TIME": "targeting's base time",
    "NOW": "the time",
    "START": "the start",
    "<": "is under",
    "<=": "is at most",
    ">": "is over",
    ">=": "is at least",
    "==": "is",
    "!=": "is not",
}
_TERM = re.compile(r"norm\(\w+\)|[<>=!]=|[<>]|\b[A-Z][A-Z0-9_]+\b")


def in_words(condition: str) -> str:
    """A clause that is of no known kind is put in terms of what its variables mean."""
    pieces = re.split(r" (and|or) ", " ".join(condition.split()))
    pieces[::2] = map(_clause, pieces[::2])
    return " ".join(pieces).replace(" and ", ", ", max(pieces.count("and") - 1, 0))


def _clause(clause: str) -> str:
    for pattern, words in _CLAUSES.items():
        if match := re.fullmatch(pattern, clause):
            return _TERM.sub(lambda term: _TERMS.get(term[0], term[0]), match.expand(words))
    if (flag := clause.removeprefix("not ")) in variables():
        return ("it is not so that " if flag != clause else "") + _meaning(flag)
    return _TERM.sub(lambda term: _term(term[0]), clause)


def _term(term: str) -> str:
    name = term.removeprefix("norm(").removesuffix(")")
    if term in _TERMS or name not in variables():
        return _TERMS.get(term, term)
    return f"the {_meaning(name).removeprefix('the ')}"


def _meaning(name: str) -> str:
    """Without the codes that may follow it, and ready to go into a sentence."""
    meaning = re.split("[:;]", variables()[name].meaning)[0]
    return meaning if meaning[1:2].isupper() else meaning[:1].lower() + meaning[1:]
