import numpy as np
import pytest

from gpc_exec import Mission
from gpc_exec.flight.table import Table


def test_a_row_holds_the_values_of_live_arrays_whatever_their_type():
    reals, codes = np.zeros(2), np.zeros(2, np.int64)
    table = Table({"reals": reals, "codes": codes}, ["flag"])
    for time in (1, 2):
        reals += 0.5
        codes += [2, -1]
        table.add_row(time, True)
    assert table.rows().tolist() == [[1, 1, 0.5, 0.5, 2, -1], [2, 1, 1, 1, 4, -2]]


@pytest.fixture(params=["on disk", "with no disk"])
def small_blocks(request, monkeypatch, tmp_path):
    monkeypatch.setattr("gpc_exec.flight.table.BLOCK_ROWS", 7)
    if request.param == "with no disk":
        monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))


def test_spooled_rows_come_back_as_a_list_would_give_them(small_blocks):
    draw, live, expected, earlier = np.random.default_rng(0), np.zeros(2), [], []
    table = Table({"live": live}, ["one"])
    for _ in range(60):
        for _ in range(draw.integers(20)):
            time, one, *live[:] = row = draw.normal(size=4).tolist()
            table.add_row(time, one)
            expected.append(row)
        first = draw.integers(len(expected) + 2)
        assert len(table) == len(expected)
        assert table.rows(first).tolist() == expected[first:]
        earlier.append((table.columns(), np.reshape(expected, (-1, 4))))
        if draw.random() < 0.3:
            del expected[draw.integers(len(expected) + 1) :]
            table.cut_to(len(expected))
        elif draw.random() < 0.2:
            table.replace(table.columns())
        if draw.random() < 0.5:
            earlier.pop(0)  # Its blocks' places are used again.
    for columns, rows in earlier:
        assert list(columns) == ["time", "one", "live"]
        assert np.array_equal(np.column_stack(list(columns.values())), rows)


def test_a_flights_files_do_not_depend_on_the_size_of_blocks(monkeypatch, tmp_path):
    def files(folder):
        mission = Mission.load(record=False)
        mission.run(900)
        mission.save(folder)
        texts = [(folder / name).read_text() for name in ("telemetry.csv", "orbiter.oem")]
        return texts, mission.summary() | {"wall_s": 0}

    whole = files(tmp_path / "whole")
    monkeypatch.setattr("gpc_exec.flight.table.BLOCK_ROWS", 50)
    monkeypatch.setattr("gpc_exec.results.stretches._ROWS", 31)
    monkeypatch.setattr("scenarios.formats.ephemerides.oem_writer._AT_ONCE", 17)
    assert files(tmp_path / "in blocks") == whole
