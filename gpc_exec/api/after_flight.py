"""`smooth`, `tune` and `compare`, as a Python program calls them."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from scenarios.loading.loader import StrPath
from scenarios.text.inputs import noting_inputs

if TYPE_CHECKING:
    from gpc_exec.analysis.comparison.differences import Comparison
    from gpc_exec.analysis.smoothing import Smoothing
    from gpc_exec.analysis.tuning import Tuning

# The work is imported when it is called for, so that no flight compiles the smoother's kernel.


@noting_inputs()
def smooth(
    log: StrPath | None = None,
    *,
    tracking: StrPath | None = None,
    orbiter: StrPath | None = None,
    target: StrPath | None = None,
    epoch: str | None = None,
    gravity: StrPath | None = None,
    true_orbiter: StrPath | None = None,
    true_target: StrPath | None = None,
    overrides: Mapping[str, object] | Sequence[str] = (),
) -> "Smoothing":
    """Make the best estimate from a run.mcap, or from `tracking` and two state files.

    The arguments are those of `gpc smooth`. Bad input raises InputError.
    """
    from gpc_exec.analysis.inputs import Data
    from gpc_exec.analysis.smoothing import Smoothing
    from gpc_exec.results.reference import read_reference

    data = Data.named(log, tracking, orbiter, target, epoch, overrides)
    return Smoothing(data, gravity, read_reference(true_orbiter, true_target))


@noting_inputs()
def tune(
    log: StrPath | None = None,
    *,
    tracking: StrPath | None = None,
    orbiter: StrPath | None = None,
    target: StrPath | None = None,
    epoch: str | None = None,
    overrides: Mapping[str, object] | Sequence[str] = (),
) -> "Tuning":
    """Find the filter's noise and bias I-loads that fit the data, as `gpc tune` does."""
    from gpc_exec.analysis.inputs import Data
    from gpc_exec.analysis.tuning import Tuning

    return Tuning(Data.named(log, tracking, orbiter, target, epoch, overrides))


@noting_inputs()
def compare(a: StrPath, b: StrPath) -> "Comparison":
    """Hold B against A. Each is a folder of results, a run.mcap or an ephemeris."""
    from gpc_exec.analysis.comparison.differences import Comparison

    return Comparison(a, b)
