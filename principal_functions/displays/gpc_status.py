"""SPEC 6 GPC/BUS STATUS, with the items of the real SPEC 0 that a failure calls for.

Items 7 to 10 and 48 have their numbers from the DPS Dictionary, JSC-48017. Item 2 stands for
moving a computer's mode switch to HALT.
"""

from functools import partial

from compool import Compool
from compool.computers import MOST_GPCS, STRINGS
from principal_functions.displays.grammar import IllegalEntry
from principal_functions.displays.items import Action, Field, Page
from principal_functions.displays.layout import fill, flash

HALT_ITEM, FIRST_STRING_ITEM, RESET_ITEM = 2, 7, 48
MATRIX_SIZE = 5
"""The panel has lamps for the backup computer too."""
VOTE, FAILED, DARK = "vote", "failed", ""


def _request(item: int, pool: Compool, gpc: float) -> None:
    """The set takes it up at its next exchange, if enough of its members ask."""
    status, number = pool.gpcs, int(gpc)
    if item != RESET_ITEM and (number > status.gpc_count or status.gpc_failed[number - 1]):
        raise IllegalEntry(f"GPC {number} is not in the set")
    if item == HALT_ITEM and status.gpc_count - status.gpc_failed.sum() < 2:
        raise IllegalEntry(f"GPC {number} is the only computer left")
    if status.gpc_count > 1:
        status.gpc_request, status.gpc_request_value = item, number


def _one_at_a_time(pool: Compool, numbers: range) -> None:
    if len(numbers) > 1:
        raise IllegalEntry("key one string at a time")


def _gpc_field(label: str, item: int) -> Field:
    return Field(label, 1, MOST_GPCS, partial(_request, item), whole=True)


GPC_STATUS = Page(
    "GPC/BUS STATUS",
    {
        HALT_ITEM: _gpc_field("HALT GPC", HALT_ITEM),
        **{
            item: _gpc_field(f"STRING {i + 1}", item)
            for i, item in enumerate(range(FIRST_STRING_ITEM, FIRST_STRING_ITEM + len(STRINGS)))
        },
        RESET_ITEM: Action("MATRIX RESET", lambda pool, _: _request(RESET_ITEM, pool, 0)),
    },
    _one_at_a_time,
)


def annunciation_matrix(pool: Compool) -> list[list[str]]:
    """A row for each voter, and a column for each accused. The diagonal is for one that failed."""
    status, lamps = pool.gpcs, [[DARK] * MATRIX_SIZE for _ in range(MATRIX_SIZE)]
    for voter in range(MOST_GPCS):
        for accused in range(MOST_GPCS):
            if status.gpc_votes[voter] >> accused & 1:
                lamps[voter][accused] = VOTE
        if status.gpc_failed[voter]:
            lamps[voter][voter] = FAILED
    return lamps


def gpc_modes(pool: Compool) -> list[str]:
    status = pool.gpcs
    sound = "RUN?" if status.gpc_dilemma else "RUN"
    return ["FAIL" if failed else sound for failed in status.gpc_failed[: status.gpc_count]]


def gpc_status_lines(pool: Compool) -> list[str]:
    status, modes = pool.gpcs, gpc_modes(pool)
    columns = " @@@@" * MATRIX_SIZE

    def row(label: str, cells: list[str]) -> str:
        padded = [cell.center(4) for cell in [*cells, *[""] * MATRIX_SIZE][:MATRIX_SIZE]]
        return f" {label:16}" + fill(columns, *padded)

    numbers = [str(n) for n in range(1, MATRIX_SIZE + 1)]
    lines = ["", row("GPC", numbers), row("MODE", modes), ""]
    for i, (gpc, is_lost) in enumerate(zip(status.string_gpc, status.string_lost, strict=True)):
        marks = [("↓" if is_lost else "*") if n == gpc else "" for n in range(1, MOST_GPCS + 1)]
        lines.append(row(f"STRING {i + 1}  {FIRST_STRING_ITEM + i:2}", marks))
    lines += ["", row("VOTES AGAINST", numbers)]
    for number, lamps in enumerate(annunciation_matrix(pool), 1):
        marks = [{VOTE: "*", FAILED: "↓", DARK: "."}[lamp] for lamp in lamps]
        lines.append(row(f"  BY GPC {number}", marks))
    lines += ["", f" HALT GPC  {HALT_ITEM:2}     MATRIX RESET {RESET_ITEM}", ""]
    return [*lines, " " + flash("DILEMMA: HALT ONE COMPUTER") * status.gpc_dilemma]
