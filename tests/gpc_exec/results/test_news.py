from pathlib import Path

from gpc_exec import Mission
from gpc_exec.results.news import news_of


def test_a_log_that_holds_no_verdict_is_not_shown_as_a_plain_success():
    replay = Mission.replay(Path(__file__).parents[2] / "formats/v1/run.mcap", record=False)
    replay.run()
    summary = replay.summary() | {"outcome": "arrived", "identical": True}
    assert summary["log"]["judged"] is False
    assert "did not record whether it passed" in news_of(summary).warnings[-1]
