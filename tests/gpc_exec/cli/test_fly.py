"""`gpc fly` as a command: its address, its refusals, and Ctrl-C."""

import asyncio
import json
import re
import socket

import pytest
from tornado.websocket import websocket_connect

from docs.tools.draw_cockpit import gpc_fly
from tests.support.flights import gpc
from tests.support.logs import replayed


async def fly_to(url, seconds):
    page = await websocket_connect(url.replace("http", "ws", 1) + "socket")
    await page.write_message(json.dumps({"do": "keys", "text": "SPEC 34 PRO"}))
    await page.write_message(json.dumps({"do": "go_to", "seconds": seconds}))
    while json.loads(await page.read_message()).get("time", {}).get("seconds") != seconds:
        pass
    page.close()


@pytest.mark.long
def test_the_address_comes_first_and_ctrl_c_writes_the_results(tmp_path):
    mine, out = tmp_path / "mine.py", tmp_path / "out"
    mine.write_text("def setup(mission):\n    print('hello')\n    mission.keys('SPEC 22 PRO')\n")
    with gpc_fly("prox-ops", "--with", mine, "--out", out) as (process, url):
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{32}/", url)
        asyncio.run(fly_to(url, 40))
    assert process.returncode == 130
    summary = json.loads((out / "summary.json").read_text())
    assert (summary["outcome"], summary["simulated_s"]) == ("stopped", 40)
    assert all(keys in (out / "report.html").read_text() for keys in ("SPEC 22", "SPEC 34"))
    assert replayed(out / "run.mcap")["identical"]


def test_a_taken_port_is_refused_before_earlier_results_are_cleared(capsys, tmp_path):
    (earlier := tmp_path / "summary.json").write_text("{}")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = gpc(capsys, "fly", "prox-ops", "--port", port, "--out", tmp_path, "--force")
    assert (done.status, done.out, earlier.exists()) == (2, "", True)
    assert f"cannot listen on port {port}" in done.err


def test_a_mistyped_scenario_prints_no_address(capsys):
    done = gpc(capsys, "fly", "iss-dokcing", "--no-browser")
    assert (done.status, done.out) == (2, "")
    assert "iss-docking" in done.err
