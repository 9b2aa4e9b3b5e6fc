"""Keep the workers busy, with only a few cases in the air at a time."""

import json
import queue
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from distributed import Client, Future, KilledWorker

from gpc_exec.campaign.plan import Case, Plan
from gpc_exec.campaign.rows import Row, unflown
from gpc_exec.campaign.worker import Measure, WrongVersionError, build, fly_case, load_kernels
from scenarios.text.errors import InputError, Location

_CASES_PER_THREAD = 2
_HEADCOUNT_INTERVAL = 2.0
_OPTION = Location("--scheduler")


class Dispatcher:
    def __init__(
        self, client: Client, plan: Plan, measure: Measure, on_idle: Callable[[], None]
    ) -> None:
        """`on_idle` is called when the scheduler is found to have no workers."""
        self._client: Any = client
        self._plan, self._measure, self._on_idle = plan, measure, on_idle
        self._threads, self._counted_at = -1, -_HEADCOUNT_INTERVAL

    def prepare_workers(self) -> None:
        """Refuse the wrong version, and have one worker on each host fill its kernel cache."""
        with _cluster_faults():
            while not self._count_threads():
                time.sleep(0.1)
            for address, theirs in self._client.run(build, on_error="return").items():
                if isinstance(theirs, str) and theirs != build():
                    raise _wrong_version(f"the worker at {address}", theirs)
                if isinstance(theirs, ImportError | AttributeError):
                    raise theirs
            hosts = {address.rpartition(":")[0]: address for address in self._client.nthreads()}
            loading = [
                self._client.submit(
                    load_kernels, build(), workers=[first], allow_other_workers=True, pure=False
                )
                for first in hosts.values()
            ]
            self._client.gather(loading)

    def fly(self, numbers: Iterable[int]) -> Iterator[Row]:
        """A row for each case, as it arrives."""
        suspects: list[Case] = []
        with _cluster_faults():
            for case, row in self._results(map(self._plan.case, numbers)):
                if row is None:
                    suspects.append(case)
                else:
                    yield _labelled(case, row)
            # Dask blames every case that a dying worker held, so each is tried again alone.
            for case in suspects:
                ((_, row),) = self._results(iter([case]))
                yield _labelled(case, row or unflown("each worker that flew this case died"))

    def _results(self, cases: Iterator[Case]) -> Iterator[tuple[Case, Row | None]]:
        """None stands for a case that Dask has given up, because its workers died."""
        flying: dict[Future[Row], Case] = {}
        landed = queue.SimpleQueue[Future[Row]]()
        while True:
            room = _CASES_PER_THREAD * max(self._count_threads(), 1)
            while len(flying) < room and (case := next(cases, None)) is not None:
                self._plan.dispersions.check_files()
                try:
                    document = json.dumps(self._plan.document(case))
                except MemoryError:
                    raise
                except Exception as fault:
                    yield case, unflown(fault)
                    continue
                file = self._plan.setup_file
                code = [] if file is None else [file.path, file.text]
                future = self._client.submit(
                    fly_case, build(), document, self._measure, *code, pure=False
                )
                future.add_done_callback(landed.put)
                flying[future] = case
            if not flying:
                return
            try:
                future = landed.get(timeout=_HEADCOUNT_INTERVAL)
            except queue.Empty:
                continue
            try:
                row = future.result()
            except KilledWorker:
                row = None
            yield flying.pop(future), row

    def _count_threads(self) -> int:
        """Workers may come and go."""
        if time.monotonic() > self._counted_at + _HEADCOUNT_INTERVAL:
            if self._client.status != "running":
                raise ConnectionError
            before, self._threads = self._threads, sum(self._client.nthreads().values())
            self._counted_at = time.monotonic()
            if before and not self._threads:
                self._on_idle()
        return self._threads


def _labelled(case: Case, row: Row) -> Row:
    return {"case": case.number, "seed": case.seed, **row}


def _wrong_version(who: str, theirs: str) -> InputError:
    cause = f"{who} has gpc-exec {theirs}, and this is {build()}; install the same on every worker"
    return InputError(cause, _OPTION)


@contextmanager
def _cluster_faults() -> Iterator[None]:
    """These are no fault of a case's, so they end the command and leave the cases to be flown."""
    try:
        yield
    except InputError:
        raise
    except WrongVersionError as refusal:
        raise _wrong_version("a worker", str(refusal)) from None
    except MemoryError:
        advice = "free some, or use fewer workers, and the same command will resume"
        raise InputError(f"the campaign ran out of memory; {advice}") from None
    except (OSError, CancelledError):
        raise InputError("the scheduler was lost; the same command will resume") from None
    except Exception as fault:
        what = f"{type(fault).__name__}: {str(fault).strip().partition(chr(10))[0]}"
        advice = f"its scheduler and workers all need gpc-exec {build()}"
        raise InputError(f"the cluster cannot fly a case ({what}); {advice}") from None
