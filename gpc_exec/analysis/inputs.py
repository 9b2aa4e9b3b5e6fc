"""The data that a user names: a log, or tracking with two states."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Self

from gpc_exec.analysis.smoother.arc import Arc, logged_arc, tracked_arc
from gpc_exec.runs.run import Run
from gpc_exec.storage.log.reader import Log
from gpc_exec.surroundings.playback.what_if import check_only_iloads, what_if_setup
from principal_functions.compiler.jit import compile_kernels
from scenarios.formats.gravity import read_gravity
from scenarios.loading.loader import StrPath, user_overrides
from scenarios.setup.tracking.plan import TrackingFiles, plan_tracking
from scenarios.text.errors import InputError, Location
from sops.simulation.earth import EGM96_8X8


class Data(NamedTuple):
    files: Path | TrackingFiles
    settings: Sequence[str]
    values: dict[str, tuple[object, str]]

    @classmethod
    def named(
        cls,
        log: StrPath | None,
        tracking: StrPath | None,
        orbiter: StrPath | None,
        target: StrPath | None,
        epoch: str | None,
        overrides: Mapping[str, object] | Sequence[str],
    ) -> Self:
        check_only_iloads(*(changes := user_overrides(overrides)))
        if log is not None:
            if any(given is not None for given in (tracking, orbiter, target, epoch)):
                cause = "a log takes no --tracking, --orbiter, --target or --epoch"
                raise InputError(cause, Location(str(log)))
            return cls(Path(log), *changes)
        if tracking is None or orbiter is None or target is None:
            raise InputError("give a LOG, or all of --tracking, --orbiter and --target")
        return cls(
            TrackingFiles(Path(tracking), Path(orbiter), Path(target), None, epoch), *changes
        )

    def arc(
        self, gravity: StrPath | None = None, on_compile: Callable[[], None] | None = None
    ) -> tuple[Arc, Log | None]:
        field = EGM96_8X8 if gravity is None else read_gravity(gravity)
        if isinstance(self.files, TrackingFiles):
            plan = plan_tracking(self.files, self.settings, self.values, with_maneuvers=True)
            compile_kernels(on_compile)
            return tracked_arc(plan, str(self.files.tracking), field), None
        log = Log(self.files)
        setup = what_if_setup(log.setup, log.name, self.settings, self.values) or log.setup
        compile_kernels(on_compile)
        return logged_arc(log, setup, field), log

    def replay(self, iloads: Mapping[str, object]) -> Run:
        values = self.values | {f"iloads.{name}": (x, name) for name, x in iloads.items()}
        if isinstance(self.files, TrackingFiles):
            return Run.from_tracking(self.files, None, self.settings, values)
        return Run.from_log(self.files, None, self.settings, values)
