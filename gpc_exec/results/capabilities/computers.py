"""What a redundant set, or the failure of a computer, adds to a flight's debrief and report."""

from collections.abc import Iterator

from gpc_exec.flight.redundancy.redundant_set import CAUSES
from gpc_exec.results.capabilities.capability import Capability
from gpc_exec.results.pages.parts import Block, Fact, Json, Note, Section, Table
from gpc_exec.results.result import Result
from scenarios.text.formatting import clock, counted

_LESSON = (
    "Each computer runs the whole flight software on the same inputs. One that is 4 ms late, or "
    "whose sum word (a check of its commands and navigated states) differs three times in a row, "
    "is voted out by the others. Two that disagree are a dilemma, which only the crew can settle."
)


def _is_eventful(computers: Json) -> bool:
    return bool(computers["count"] > 1 or computers["failed"])


def _voters(failure: Json) -> str:
    return " and ".join(f"GPC {gpc}" for gpc in failure["votes"])


def failure_line(failure: Json) -> str:
    line = f"GPC {failure['gpc']} failed at {clock(failure['time_s'])}: {CAUSES[failure['cause']]}"
    if failure["votes"]:
        line += f", and {_voters(failure)} voted it out"
    if failure["rejoined_s"] is not None:
        line += f". It joined again at {clock(failure['rejoined_s'])}"
    return line + "."


def _running(computers: Json) -> str:
    return f"{computers['running']} of {computers['count']}"


def _debrief(computers: Json) -> Iterator[str]:
    yield from map(failure_line, computers["failed"])
    dilemmas = f", after {counted(computers['dilemmas'], 'dilemma')}" * bool(computers["dilemmas"])
    yield f"Computers in the set at the end: {_running(computers)}{dilemmas}."


def _facts(computers: Json) -> Iterator[Fact]:
    failures = counted(len(computers["failed"]), "failure")
    remark = f"at the end; {failures}, {counted(computers['dilemmas'], 'dilemma')}"
    yield Fact("Computers", _running(computers), remark)


def _section(result: Result) -> Section | None:
    computers = result.findings["computers"]
    if not _is_eventful(computers):
        return None
    rows = [
        [
            f"GPC {failure['gpc']}",
            CAUSES[failure["cause"]].capitalize(),
            _voters(failure) or "None",
            clock(failure["time_s"]),
            "No" if failure["rejoined_s"] is None else clock(failure["rejoined_s"]),
        ]
        for failure in computers["failed"]
    ]
    headings = ["Failed", "Why", "Votes against it", "When", "Joined again"]
    blocks: list[Block] = [Table(headings, rows, 3) if rows else Note("No computer left the set.")]
    if computers["dilemmas"]:
        met = counted(computers["dilemmas"], "dilemma")
        blocks.insert(
            0, Note(f"The set met {met}. While they disagree, no new command passes.", "bad")
        )
    return Section("computers", "Computers", _LESSON, blocks)


COMPUTERS = Capability(
    "computers", _debrief, _facts, (_section,), unmeasured=("count", "failed"), owns=_is_eventful
)
