import logging

import pytest
from distributed import LocalCluster

from tests.support.campaigns import write_scenario
from tests.support.flights import gpc


@pytest.fixture(scope="module")
def threads():
    """The address of a cluster inside this process, which starts at once and can be patched."""
    with LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
    ) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def campaign(capsys, tmp_path, threads):
    """Runs the command on that cluster, into `campaign.out`."""

    def run(runs, *options, scenario=None, more=""):
        scenario = scenario or write_scenario(tmp_path, more)
        where = "--scheduler", threads, "--out", run.out
        return gpc(capsys, "campaign", scenario, "--runs", runs, *where, *options)

    run.out = tmp_path / "out"
    return run
