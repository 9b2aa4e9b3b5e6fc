"""`gpc debug`, from a script and from a pipe."""

import io
import json

from tests.support.flights import gpc
from tests.support.logs import logged, replayed


def script(tmp_path, text):
    (path := tmp_path / "commands.txt").write_text(text)
    return path


def test_a_script_and_a_pipe_say_the_same(capsys, tmp_path, monkeypatch):
    text = "# Look about\n\nuntil 30\nprint MM_CODE\ndigest\nquit\nnonsense\n"
    scripted = gpc(capsys, "debug", "--seed", 4, "--script", script(tmp_path, text))
    monkeypatch.setattr("sys.stdin", io.StringIO(text))
    assert gpc(capsys, "debug", "--seed", 4) == scripted
    assert (scripted.status, scripted.out.splitlines()[1]) == (0, "MM_CODE = 201")


def test_a_bad_command_names_its_line(capsys, tmp_path):
    file = script(tmp_path, "step\n\nprint R_FLIT\ndigest\n")
    status, out, err = gpc(capsys, "debug", "--script", file)
    assert (status, len(out.splitlines())) == (2, 1)
    assert err == f"error: {file}:3: nothing is named R_FLIT; did you mean R_FILT?\n"


def test_out_gets_a_log_that_replays_and_a_checkpoint_goes_on(capsys, tmp_path):
    saved, out = tmp_path / "a.ck", tmp_path / "out"
    file = script(tmp_path, f"until 90\nuntil 20\nset KFACTOR 9\nuntil 40\nsave {saved}\nuntil 60")
    assert gpc(capsys, "debug", "--script", file, "--out", out).status == 0
    digest = json.loads((out / "summary.json").read_text())["digest"]
    assert replayed(out / "run.mcap")["digest"] == digest
    resumed = gpc(capsys, "run", "--from", saved, "--until", 60, "--json")
    assert json.loads(resumed.out)["digest"] == digest
    assert "--force" in gpc(capsys, "debug", "--script", file, "--out", out).err

    file = script(tmp_path, "print KFACTOR")
    assert gpc(capsys, "debug", "--from", saved, "--script", file).out == "KFACTOR = 9\n"
    own = gpc(capsys, "debug", out / "run.mcap", "--script", file, "--out", out, "--force")
    assert (own.status, "would overwrite" in own.err) == (2, True)


def test_a_log_is_debugged_and_begun_at_its_checkpoint(capsys, tmp_path):
    log, saved = logged(100)[0], tmp_path / "a.ck"
    file = script(tmp_path, f"until 50\nsave {saved}\ndigest")
    digest = gpc(capsys, "debug", log, "--script", file).out.splitlines()[-1]
    file = script(tmp_path, "digest")
    assert gpc(capsys, "debug", log, "--from", saved, "--script", file).out == f"{digest}\n"
