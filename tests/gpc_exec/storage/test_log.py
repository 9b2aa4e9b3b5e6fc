"""run.mcap as other tools read it, and as accidents leave it."""

import json
import random
import struct
import subprocess
import sys
import time

import pytest
from mcap.reader import NonSeekingReader, make_reader
from mcap.writer import Writer
from mcap_ros2.decoder import DecoderFactory

from gpc_exec import InputError, Mission
from gpc_exec.storage.log.reader import Log
from tests.support.flights import gpc
from tests.support.logs import CLOSE_IN, log_of, logged, replayed, rewrite


def chunks(log):
    with log.open("rb") as file:
        return make_reader(file).get_summary().chunk_indexes


def test_the_mcap_library_and_a_ros_decoder_read_everything():
    log, summary = logged(300, *CLOSE_IN)
    messages = {}
    with log.open("rb") as file:
        reader = make_reader(file, validate_crcs=True, decoder_factories=[DecoderFactory()])
        for schema, channel, message, decoded in reader.iter_decoded_messages():
            assert (schema.encoding, channel.message_encoding) == ("ros2msg", "cdr")
            assert channel.metadata == {"offered_qos_profiles": "[]"}
            messages.setdefault(channel.topic, []).append((message.log_time, decoded))
        count = reader.get_summary().statistics.message_count
        file.seek(0)
        assert count == len(list(NonSeekingReader(file).iter_messages()))
    assert count == sum(map(len, messages.values()))

    start, setup = messages["/setup"][0][0], json.loads(messages["/setup"][0][1].data)
    assert start == 1679683289_004000000  # 2023-03-24T18:41:29.004
    assert (setup["format"], setup["iloads"]["GM_DEG"], setup["scenario"]["seed"]) == (1, 4, 1)
    assert [time - start for time, _ in messages["/sensors/imu"]] == [
        cycle * 160_000_000 for cycle in range(1875)
    ]
    radar, truth = messages["/sensors/radar"][-1][1], messages["/truth/orbits"][-1][1]
    true_range = sum((a - b) ** 2 for a, b in zip(truth.r[:3], truth.r[3:], strict=True)) ** 0.5
    assert radar.range * 0.3125 == pytest.approx(true_range, abs=200)
    assert messages["/flight/navigation"][-1][1].r_tv == pytest.approx(truth.r[3:], abs=110e3)
    keys = [json.loads(action.data).get("commands") for _, action in messages["/actions"]]
    assert ["SPEC 33 PRO", "ITEM 1 EXEC"] in keys
    assert json.loads(messages["/end"][0][1].data)["digest"] == summary["digest"]


@pytest.mark.parametrize("step", [1000, 1.3])
def test_messages_lie_in_order_of_time_however_often_chunks_are_written(tmp_path, step):
    mission = Mission.load()
    for count in range(1, 9):
        mission.run(until=min(count * step, 1000))
        mission.summary()  # Which ends a chunk.
    with log_of(mission, tmp_path).open("rb") as file:
        stored = NonSeekingReader(file, validate_crcs=True).iter_messages(log_time_order=False)
        times = [message.log_time for _, _, message in stored]
        file.seek(0)
        assert times == [message.log_time for _, _, message in make_reader(file).iter_messages()]
    assert times == sorted(times)
    assert replayed(tmp_path / "run.mcap")["identical"]


def test_other_programs_topics_are_passed_over(tmp_path, monkeypatch):
    def finish(writer, finish=Writer.finish):
        binary = writer.register_schema("Theirs", "protobuf", b"\x0a\x90\xff")
        for topic, schema in ("/mine", binary), ("/sensors/sonar", binary), ("/actions", 0):
            writer.add_message(writer.register_channel(topic, "protobuf", schema), 5, b"\xff", 5)
        finish(writer)

    monkeypatch.setattr(Writer, "finish", finish)
    assert replayed(rewrite(logged(20)[0], tmp_path / "merged.mcap"))["identical"]


def test_records_may_have_further_fields_at_their_ends(tmp_path):
    data, offset, opcode, longer = logged(20)[0].read_bytes(), 8, 0, b""
    while opcode != 15:  # The end of the data. A chunk is 6, and an index 7.
        opcode, length = struct.unpack_from("<BQ", data, offset)
        content = data[offset + 9 : offset + 9 + length] + b"newer" * (opcode in (1, 6, 7))
        longer += struct.pack("<BQ", opcode, len(content)) + content
        offset += 9 + length
    (tmp_path / "new.mcap").write_bytes(data[:8] + longer + data[offset:])
    assert replayed(tmp_path / "new.mcap")["identical"]


def test_a_log_cut_at_any_byte_holds_its_whole_chunks(tmp_path):
    log, _ = logged(1000)
    data, ends = log.read_bytes(), [c.chunk_start_offset + c.chunk_length for c in chunks(log)]
    cuts = {
        0,
        3,
        8,
        20,
        len(data) - 1,
        len(data) - 30,
        *random.Random(1).sample(range(len(data)), 12),
    }
    for cut in cuts | {end + offset for end in ends for offset in (-1, 0)}:
        (tmp_path / "cut.mcap").write_bytes(data[:cut])
        if cut < ends[0]:
            with pytest.raises(InputError, match="cut short before the end of its first chunk"):
                Log(tmp_path / "cut.mcap")
        else:
            opened = Log(tmp_path / "cut.mcap")
            assert (opened.is_whole, opened.chunks) == (False, sum(end <= cut for end in ends))


@pytest.mark.parametrize(("whole", "reach"), [(1, 0), (2, 0), (3, 956), (4, 1916)])
def test_a_cut_log_replays_and_says_so(whole, reach, tmp_path, capsys):
    log, _ = logged(2000)
    cut = tmp_path / "cut.mcap"
    cut.write_bytes(log.read_bytes()[: chunks(log)[whole].chunk_start_offset + 50])
    status, out, _ = gpc(capsys, "replay", cut, "--out", tmp_path)
    assert status == 0
    assert f"cut short. Its {whole} whole chunks reach {reach} s" in out
    assert ("Replay: identical" if reach else "holds no outputs to compare") in out


def test_a_killed_run_leaves_a_log(tmp_path):
    command = [sys.executable, "-m", "gpc_exec", "run", "--realtime", "3000", "--out", tmp_path]
    log = tmp_path / "run.mcap"
    with subprocess.Popen(command) as run:
        while run.poll() is None and not (log.exists() and log.stat().st_size > 600_000):
            time.sleep(0.02)
        run.kill()
    summary = replayed(log)
    assert (summary["identical"], summary["log"]["whole"]) == (True, False)
    assert 400 < summary["simulated_s"] < 10_000


@pytest.mark.parametrize("where", [1, 30, 500])
def test_a_damaged_chunk_is_named(where, tmp_path):
    log, _ = logged(1000)
    data, offset = bytearray(log.read_bytes()), chunks(log)[3].chunk_start_offset
    data[offset + where + 4] ^= 0x10
    (tmp_path / "bad.mcap").write_bytes(data)
    with pytest.raises(InputError, match=rf"bad.mcap: .*at byte {offset:,}") as refusal:
        Log(tmp_path / "bad.mcap")
    assert where == 1 or "chunk 4 " in str(refusal.value)


def test_any_changed_byte_gives_a_log_or_a_clean_error(tmp_path):
    data, draw, refused = logged(20)[0].read_bytes(), random.Random(2), 0
    for place in [*range(120), *draw.sample(range(len(data)), 200)]:
        (tmp_path / "bad.mcap").write_bytes(
            data[:place] + bytes([draw.randrange(256)]) + data[place + 1 :]
        )
        try:
            Log(tmp_path / "bad.mcap")
        except InputError:
            refused += 1
    assert refused > 100


def replacing(wanted, old, new):
    return lambda topic, _, data: data.replace(old, new) if topic == wanted else data


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (replacing("/setup", b'{"format": 1', b'{"format": 2'), "reads log format 1, not '2'"),
        (replacing("/setup", b'"GM_DEG": 4', b'"GM_DEG": "os.abort()"'), "GM_DEG takes one number"),
        (replacing("/actions", b'"keys"', b'"exec"'), "'exec' is no kind of action"),
        (lambda topic, _, data: None if topic == "/setup" else data, "not a gpc-exec log"),
        (lambda topic, _, data: data[:-8] if "imu" in topic else data, "not of its schema's size"),
    ],
)
def test_a_log_is_checked_as_data(edit, cause, tmp_path, capsys):
    status, _, error = gpc(capsys, "replay", rewrite(logged(20)[0], tmp_path / "bad.mcap", edit))
    assert (status, cause in error) == (2, True), error


def test_what_is_not_a_log_is_refused(tmp_path, capsys):
    (tmp_path / "text.mcap").write_text("duration: 10 s")
    assert "this is not an MCAP file" in gpc(capsys, "replay", tmp_path / "text.mcap").err
    assert "No such file" in gpc(capsys, "replay", tmp_path / "absent.mcap").err


def test_saving_and_going_back_repeat_and_lose_no_message(tmp_path):
    def messages(log):
        with log.open("rb") as file:
            found = make_reader(file, validate_crcs=True).iter_messages()
            return sorted((c.topic, m.log_time, m.data) for _, c, m in found)

    mission = Mission.load()
    mission.run(until=700)
    mission.save(tmp_path)
    mission.back(9000)
    mission.run(until=1000)
    assert messages(log_of(mission, tmp_path)) == messages(logged(1000)[0])
