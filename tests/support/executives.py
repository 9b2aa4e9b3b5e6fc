"""What an executive has done."""


def slices(executive):
    entries = executive.history.between(0, executive.now)
    return [(name, start, end) for start, kind, name, end in entries if kind == "run"]
