"""Spoil plain data at random, as slips, stray pastes and wild guesses do."""

import copy
import re

ODD_VALUES = [
    *(None, True, False, 0, 1, -1, 7, 0.5, -0.0, 1e-300, 1e300, 2**31, 10**30, 10**400),
    *("", " ", "x", "nan", "inf", "1e999", "1:30", "-5 s", "0 s", "3 ft", "1, 2, 3", "é\x1b[2J"),
    *("~\0", "~nobody/x", ".", "x" * 5000, "{", "{NOW / 0}", "START", "NOW", "fly", "2199-12-31"),
    *([], {}, [[]], [None], [1, 2, 3], ["a", {}], {"a": 1}, [[1, 2], [3]]),
]
_NUMBER = re.compile(r"-?\d+\.?\d*")
_ODD_NUMBERS = ("0", "-1", "1", "1e-9", "0.001", "40", "999", "99999", "1e6", "1e9", "1e30")


def mutated(data, random):
    """A copy with one value changed, and words that say which. Shallow keys get their share."""
    holder, key, path = (top := [copy.deepcopy(data)]), 0, []
    while (keys := _keys(holder[key])) and (not path or random.random() < 0.93):
        holder, key = holder[key], random.choice(keys)
        path.append(key)
    if random.random() < 0.08:
        del holder[key]
        return top[0], f"{path} removed"
    holder[key] = changed(holder[key], random)
    return top[0], f"{path} = {str(holder[key])[:80]!r}"


def changed(value, random):
    luck = random.random()
    if isinstance(value, str) and (numbers := list(_NUMBER.finditer(value))) and luck < 0.6:
        start, end = random.choice(numbers).span()
        return value[:start] + random.choice(_ODD_NUMBERS) + value[end:]
    if isinstance(value, str) and (words := value.split()) and luck < 0.75:
        words[random.randrange(len(words))] = random.choice([*words, ""])
        return " ".join(words)
    if type(value) in (int, float) and luck < 0.6:
        return type(value)(float(random.choice(_ODD_NUMBERS)))
    return copy.deepcopy(random.choice(ODD_VALUES))


def _keys(value):
    if isinstance(value, dict):
        return list(value)
    return range(len(value)) if isinstance(value, list) else ()
