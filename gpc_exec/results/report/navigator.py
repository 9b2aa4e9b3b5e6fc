"""A user's navigator, beside the Shuttle's filter."""

from collections.abc import Iterator

import numpy as np

from gpc_exec.results.history import NavigationError
from gpc_exec.results.navigator import score_navigator
from gpc_exec.results.pages import figures
from gpc_exec.results.pages.figures import BLUE, GREEN, ORANGE, PALE_BLUE, SignedLog
from gpc_exec.results.pages.parts import Block, KeyEntry, Note, Plot, Plots, Section
from gpc_exec.results.report.navigation import AXES
from gpc_exec.results.result import Result
from principal_functions.numerics.arrays import Array
from scenarios.text.measures import amount

_FLOWN = "Targeting, guidance and pointing used {}'s estimate. The Shuttle's filter ran beside it."
_SHADOW = "{} ran in shadow: it had the same marks as the Shuttle's filter, and nothing used it."
_WITH_TRUTH = (
    "Each solid line is a filter's relative state minus the true one. An honest filter stays "
    "inside its own three standard deviations: the band for the Shuttle's, the dashes for yours."
)
_WITHOUT_TRUTH = (
    "Recorded tracking has no truth, so the line is your relative state minus the Shuttle's, "
    "which does not say which of them is wrong. The band is the Shuttle filter's three standard "
    "deviations, and the dashes are yours."
)
_SCALES = {"position": SignedLog(10, "ft"), "velocity": SignedLog(0.1, "ft/s")}


def navigator(result: Result) -> Section | None:
    if (score := score_navigator(result)) is None:
        return None
    part, has_truth = result.user_code["navigator"], result.history.truth is not None
    shuttle = result.history.error or result.history.error_from(result.history.navigated)
    label = f"{part.name}'s error" if has_truth else f"{part.name} minus the Shuttle's"
    key = [KeyEntry(label, GREEN)]
    if np.isfinite(score.error.position_sigma).any():
        key.append(KeyEntry("Its ±3σ", GREEN, "dashes"))
    key += [KeyEntry("The Shuttle's error", BLUE)] if has_truth else []
    key.append(KeyEntry("The Shuttle's ±3σ", PALE_BLUE, "area"))
    key += [KeyEntry("Burn", ORANGE, "dashes")] if result.burns else []

    blocks: list[Block] = [Plots([*_plots(result, score.error, shuttle)], columns=3, key=key)]
    if has_truth:
        blocks.append(_comparison(part.name, score.error, shuttle))
    role = (_FLOWN if part.is_flown else _SHADOW).format(part.name)
    lesson = f"{role} {_WITH_TRUTH if has_truth else _WITHOUT_TRUTH}"
    return Section("navigator", "Your navigator", lesson, blocks)


def _plots(result: Result, own: NavigationError, shuttle: NavigationError) -> Iterator[Plot]:
    time_axis = figures.time_axis(result.simulated_s)
    rules = figures.time_rules(burn.tig for burn in result.burns)
    reading = "The line nearer to zero is the better estimate of {} in {}."
    if result.history.truth is None:
        reading = "Where the line is at zero, the two filters agree on {} in {}."
    for quantity, scale in _SCALES.items():
        errors, sigmas = getattr(own, quantity), getattr(own, f"{quantity}_sigma")
        its_errors, its_sigmas = getattr(shuttle, quantity), getattr(shuttle, f"{quantity}_sigma")
        for i, axis in enumerate(AXES):
            traces = [figures.band("Shuttle's 3σ", shuttle.time, 3 * its_sigmas[:, i])]
            if result.history.truth is not None:
                curve = figures.series(shuttle.time, its_errors[:, i])
                traces.append(figures.line("Shuttle's error", *curve, BLUE, width=1.2))
            if (known := np.isfinite(sigmas[:, i])).any():
                x, y = figures.series(own.time[known], 3 * sigmas[known, i], 750)
                both = figures.joined([x, x]), figures.joined([y, -y])
                traces.append(figures.line("Your 3σ", *both, GREEN, width=1, dash="dash"))
            curve = figures.series(own.time, errors[:, i])
            traces.append(figures.line("Your error", *curve, GREEN, width=1.2))
            name, title = f"navigator-{quantity}-{axis[0].lower()}", f"{quantity.title()} {axis}"
            figure = scale.figure(traces, time_axis, shapes=rules)
            yield Plot(name, title, figure, reading=reading.format(quantity, axis[0]))


def _comparison(name: str, own: NavigationError, shuttle: NavigationError) -> Note:
    late = own.time[len(own.time) // 2 :]
    yours, its = (_rms(each.position[np.isin(each.time, late)]) for each in (own, shuttle))
    return Note(
        f"Over the second half of its cycles, {name}'s position error was {amount(yours, 'ft', 1)} "
        f"rms, and the Shuttle filter's was {amount(its, 'ft', 1)}."
    )


def _rms(vectors: Array) -> float:
    return float(np.sqrt(np.mean(np.sum(vectors**2, axis=1))))
