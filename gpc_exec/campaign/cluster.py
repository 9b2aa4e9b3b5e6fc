"""A Dask client: of a cluster of our own on loopback, or of the user's scheduler."""

import logging
import multiprocessing.resource_tracker
import signal
import sys
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from types import ModuleType

import dask
from distributed import Client, LocalCluster

from scenarios.text.errors import InputError, Location

_LOOPBACK = "127.0.0.1"
_CONNECT_TIMEOUT = 10.0
_LOCAL_SETTINGS = {
    # Dask serves HTTP even with no dashboard, so leave it nothing to serve.
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    # Its watchfulness would take several percent of each core.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system-monitor.interval": "5s",
    "logging.distributed": "critical",
}


@contextmanager
def connected(workers: int, scheduler: str | None) -> Iterator[Client]:
    with ExitStack() as stack:
        stack.enter_context(_quiet())
        if scheduler is not None:
            yield stack.enter_context(_remote_client(scheduler))
            return
        scratch = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        stack.enter_context(dask.config.set(_LOCAL_SETTINGS | {"temporary-directory": scratch}))
        stack.enter_context(_main_hidden())
        with _interrupts_held():
            cluster = LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                processes=True,
                host=_LOOPBACK,
                dashboard_address=f"{_LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                memory_limit=0,
                silence_logs=logging.CRITICAL,
            )
            stack.enter_context(cluster)
        yield stack.enter_context(Client(cluster, set_as_default=False))


def _remote_client(address: str) -> Client:
    try:
        return Client(address, timeout=_CONNECT_TIMEOUT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as fault:
        cause = f"cannot reach a Dask scheduler at {address}: {fault}"
        raise InputError(cause, Location("--scheduler")) from None


@contextmanager
def _quiet() -> Iterator[None]:
    """Whatever matters in Dask's complaints reaches the user as an error or a case's reason."""
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="distributed")
            yield
    finally:
        logging.disable(logging.NOTSET)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """A new worker would run the user's program again, and with it the call of run_campaign."""
    program, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = program


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers that are started meanwhile never see Ctrl-C, so that only the command answers it."""
    if sys.platform == "win32":
        yield
        return
    multiprocessing.resource_tracker.ensure_running()  # Its start would lift the mask.
    usual = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, usual)
