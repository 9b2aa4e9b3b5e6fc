"""What a worker runs. Dask's scheduler imports this too, so it loads nothing heavy until asked."""

import functools
import hashlib
import json
import threading
from pathlib import Path

from gpc_exec.campaign.rows import Row, unflown
from gpc_exec.packages import PACKAGES
from gpc_exec.storage.provenance import RELEASE

_one_flight_at_a_time = threading.Lock()  # Kernels load once for all of a worker's threads.


class WrongVersionError(Exception):
    """Its argument is the worker's version."""


@functools.cache
def build() -> str:
    """The version, and a hash of the source, for two checkouts may share a version."""
    root, digest = Path(__file__).parents[2], hashlib.sha256()
    for package in ("gpc_exec", *PACKAGES):
        files = [*(root / package).rglob("*.py"), *(root / package).glob("tables/*.yaml")]
        for file in sorted(files, key=Path.as_posix):
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return f"{RELEASE}+{digest.hexdigest()[:8]}"


def load_kernels(wanted_build: str) -> None:
    if build() != wanted_build:
        raise WrongVersionError(build())
    with _one_flight_at_a_time:
        import gpc_exec.surroundings.simulation.builder  # noqa: F401
        from principal_functions.numerics.jit import compile_kernels

        compile_kernels()


def fly_case(wanted_build: str, scenario_json: str, nees_interval: float) -> Row:
    load_kernels(wanted_build)
    from gpc_exec.campaign.measures import measure
    from gpc_exec.results.result import result_of
    from gpc_exec.surroundings.simulation.builder import simulated_flight
    from scenarios.loading.loader import validated
    from scenarios.text.yaml_document import Document

    with _one_flight_at_a_time:
        try:
            flight = simulated_flight(*validated(Document.of(json.loads(scenario_json), "case")))
            flight.executive.run(flight.surroundings.end)
            # The executive turns a task's exception into an alarm.
            if any(alarm.message.startswith("MemoryError") for alarm in flight.executive.alarms):
                raise MemoryError
            return measure(result_of(flight), nees_interval)
        except MemoryError:
            raise  # It says nothing of the case, which another try may fly.
        except Exception as fault:
            return unflown(fault)
