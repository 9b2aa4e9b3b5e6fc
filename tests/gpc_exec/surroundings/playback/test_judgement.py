"""What `identical` means, and how a difference is sized and explained."""

import json
import math
import random
import struct

import pytest

from gpc_exec import Mission
from tests.support.flights import gpc
from tests.support.logs import CLOSE_IN, logged, replayed, rewrite, with_setup


@pytest.mark.parametrize("lost", ["/flight/", "/flight/navigation", "/flight/sops"])
def test_a_log_without_its_outputs_is_not_identical(lost, tmp_path, capsys):
    def without(topic, _, data):
        return None if topic.startswith(lost) else data

    log = rewrite(logged(60, *CLOSE_IN)[0], tmp_path / "bare.mcap", without)
    status, out, error = gpc(capsys, "replay", log)
    assert (status, "identical" in out, f"the log lacks {lost}" in error) == (1, False, True)


def test_a_replay_that_is_stopped_early_is_not_yet_identical():
    mission = Mission.replay(logged(60, *CLOSE_IN)[0])
    mission.run(until=30)
    early = mission.summary()
    assert (early["identical"], early["first_divergence"], early["passed"]) == (False, None, True)
    assert 0 < early["comparison"]["rows_compared"] < early["comparison"]["rows_recorded"]
    mission.run()
    assert mission.summary()["identical"]


@pytest.mark.parametrize(
    "arrange",
    [
        lambda messages: sorted(messages, key=lambda found: found[1].topic),
        lambda messages: messages[::-1],
        lambda messages: random.Random(1).sample(messages, len(messages)),
    ],
    ids=["by topic", "backwards", "shuffled"],
)
def test_the_order_of_the_file_does_not_matter(arrange, tmp_path):
    log, flown = logged(60, *CLOSE_IN)
    summary = replayed(rewrite(log, tmp_path / "repacked.mcap", arrange=arrange, chunk_size=4000))
    assert (summary["identical"], summary["simulated_s"]) == (True, 60)
    assert summary["digest"] == flown["digest"]
    assert summary["comparison"] == replayed(log)["comparison"]


def made_by(maker):
    def change(setup):
        if maker == "0.1.0":
            del setup["provenance"]
        elif maker == "another numpy":
            setup["provenance"]["libraries"]["numpy"] = "1.26.4"

    return change


def test_another_platforms_last_bit_is_no_failure(tmp_path, capsys):
    def one_bit_off(setup):
        made_by("another numpy")(setup)
        setup["iloads"]["R_FILT_INIT"][0] = math.nextafter(setup["iloads"]["R_FILT_INIT"][0], 0)

    log = rewrite(logged(300, *CLOSE_IN)[0], tmp_path / "far.mcap", with_setup(one_bit_off))
    status, out, _ = gpc(capsys, "replay", log, "--json")
    summary = json.loads(out)
    assert (status, summary["identical"], summary["difference"]["cause"]) == (0, False, "rounding")
    assert 0 < summary["difference"]["position_ft"] < 1e-3
    assert "made with numpy 1.26.4 (here " in " ".join(summary["comparison"]["notes"])


@pytest.mark.parametrize(
    ("maker", "status", "words"),
    [
        ("0.1.0", 0, "The release differs: the log was made by gpc-exec 0.1.0"),
        ("another numpy", 1, "is more than rounding explains"),
        ("this", 1, "first differs"),
    ],
)
def test_a_real_difference_is_sized_and_only_another_release_excuses_it(
    maker, status, words, tmp_path, capsys
):
    log = logged(60, *CLOSE_IN)[0]
    layout = Mission.replay(log)._run.flight.surroundings.log.series["/flight/navigation"].layout
    place = 4 + 8 * sum(n or 1 for n in [*layout.values()][: [*layout].index("R_FILT")])

    def five_feet_off(topic, seconds, data):
        if topic != "/flight/navigation" or not 30 < seconds < 34:
            return data
        x, y = struct.unpack_from("<2d", data, place)
        return data[:place] + struct.pack("<2d", x + 3, y - 4) + data[place + 16 :]

    edited = rewrite(log, tmp_path / "edited.mcap", with_setup(made_by(maker), five_feet_off))
    command = gpc(capsys, "replay", edited)
    said = " ".join(command.out.split())
    assert (command.status, words in said, "damaged" in said) == (status, True, False)
    assert "differ by at most 5.00 ft and 0 ft/s" in said
