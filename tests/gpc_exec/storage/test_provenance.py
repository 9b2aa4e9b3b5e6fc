"""Every stored file says what made it, and a later release's is not called damaged."""

import gzip
import json
import platform
import tomllib
from pathlib import Path

import numba
import numpy as np
import pytest

from gpc_exec import InputError, Mission
from gpc_exec.storage.provenance import RELEASE
from tests.support.flights import gpc
from tests.support.logs import logged, replayed, rewrite, with_setup


def test_the_release_is_the_packages(capsys):
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))
    assert project["project"]["version"] == RELEASE
    assert gpc(capsys, "--version").out == f"gpc-exec {RELEASE}\n"


def test_summaries_logs_and_checkpoints_say_what_made_them(tmp_path):
    log, summary = logged(20)
    made_by = summary["provenance"]
    assert (made_by["release"], made_by["platform"]["machine"]) == (RELEASE, platform.machine())
    assert {"numpy": np.__version__, "numba": numba.__version__}.items() <= (
        made_by["libraries"].items()
    )
    assert replayed(log)["log"]["provenance"] == made_by
    Mission.load().checkpoint(tmp_path / "saved")
    assert json.loads(gzip.decompress((tmp_path / "saved").read_bytes()))["provenance"] == made_by


@pytest.mark.parametrize(
    "novelty",
    [
        lambda stored: stored.update(format=2, iloads=None),
        lambda stored: stored["iloads"].update(WARP_FACTOR=9),
        lambda stored: stored["scenario"].update(moon=True),
        lambda stored: stored.pop("start_tai"),
    ],
)
def test_what_a_later_release_wrote_is_not_called_damaged(novelty, tmp_path):
    def later(stored):
        stored["provenance"]["release"] = "10.0.0"
        novelty(stored)

    log = rewrite(logged(20)[0], tmp_path / "later.mcap", with_setup(later))
    Mission.load().checkpoint(saved := tmp_path / "saved")
    later(data := json.loads(gzip.decompress(saved.read_bytes())))
    saved.write_bytes(gzip.compress(json.dumps(data).encode(), 1))
    for opened, file in ((Mission.replay, log), (Mission.restore, saved)):
        with pytest.raises(InputError, match=r"written by gpc-exec 10\.0\.0.* upgrade") as refusal:
            opened(file)
        assert "damaged" not in refusal.value.cause


def test_nor_is_its_new_kind_of_action(tmp_path):
    def later(setup):
        setup["provenance"]["release"] = "10.0.0"

    edit = with_setup(later, lambda _, __, data: data.replace(b'"kind": "keys"', b'"kind": "warp"'))
    with pytest.raises(InputError, match=r"upgrade to read .*'warp' is no kind of action"):
        Mission.replay(rewrite(logged(20)[0], tmp_path / "later.mcap", edit))
