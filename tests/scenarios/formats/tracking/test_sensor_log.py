import math
import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.formats.tracking import read_tracking, sensor_log
from scenarios.text.errors import InputError

SAMPLE = Path(__file__).parents[3] / "formats" / "v1" / "sensors.csv"
TEXT = SAMPLE.read_text("utf-8")
TITLE, HEADER, *ROWS = TEXT.splitlines()
T = "2024-05-01T06:00:10"
Q = [0.6, 0, 0.8, 0]


def read(text):
    return sensor_log.read_tracking(text, "s.csv")


def test_the_sample_of_format_1():
    readings, degree = read_tracking(SAMPLE), math.radians(1)
    assert readings.antenna == (45, 11, -6)
    assert not readings.notes
    assert not readings.skipped
    assert {kind: rows[0][1] for kind, rows in readings.rows.items()} == {
        "imu": [0, 0.0344, 0, *Q],
        "range": [48600.3125, 0, *Q],
        "range_rate": [-2.05, *Q],
        "radar_angles": pytest.approx([0.44 * degree, -1.32 * degree, *Q]),
        "tracker": pytest.approx([2, 0.25 * degree, -0.125 * degree, *Q]),
        "coas": pytest.approx([1, -0.5 * degree, 0.75 * degree, *Q]),
        "gps": [3, 14705661.5, -6384117.25, -15536267.5, 16241.25, 15290.125, 9091.75, 1],
    }
    assert readings.rows["coas"][0][0].iso() == "2023-03-24T18:41:33.004"


def each_row(change):
    return "\n".join(",".join(change(line.split(","))) for line in (HEADER, *ROWS))


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + TEXT.replace(",", ";").replace(".", ","),
        TEXT.replace(",", "\t").replace(".", ","),
        "Flight 7, sensors\n\n,,,\n" + TEXT.upper(),
        TEXT.replace("\n", ',,\n,,,\n\n# A remark, in "words\n') + HEADER,
        each_row(reversed),
        each_row(lambda cells: (f' "{cell}"' for cell in cells)),
        each_row(lambda cells: (f" {cell} " for cell in cells)),
        "\n".join(line.rstrip(",") for line in TEXT.splitlines()),
        TEXT.replace("range_rate_fps", "Range rate (ft/s)").replace("time_utc", "Time [UTC]"),
    ],
)
def test_files_as_people_write_them_read_alike(text):
    assert read(text).rows == read(TEXT).rows


def test_other_units_and_time_scales(tmp_path):
    text = f"Sensor,Range [km],range_rate_m_s,Time (GPS),Remark\nradar,1.5,3.048,{T},café"
    (tmp_path / "é x.csv").write_text(text, "utf-16")
    readings = read_tracking(tmp_path / "é x.csv")
    (epoch, distance), (_, rate) = readings.rows["range"][0], readings.rows["range_rate"][0]
    assert (distance[0], rate[0]) == pytest.approx((1500 / 0.3048, 10))
    assert epoch.iso() == "2024-05-01T05:59:52.000"
    assert readings.notes == ["The column 'Remark' is not read."]


def test_rows_that_hold_too_little_are_counted():
    rows = ["9,,", "9,1,", "9,,FALSE", "0,,", ",,"]
    text = "time,sensor,range_ft,roll_deg,valid\n" + "".join(f"{T},radar,{r}\n" for r in rows)
    readings = read(text)
    assert len(readings.rows["range"]) == 2
    assert readings.skipped == {
        "range": {"invalid": 2, "incomplete": 1},
        "radar_angles": {"incomplete": 1},
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT.replace("format 1", "format 2"), "1: this release reads sensor log format 1"),
        (TEXT.replace("range_ft", "range"), "2: the column 'range': add the unit"),
        (TEXT.replace("range_ft", "range_nm"), "2: the column 'range_nm'"),
        (TEXT.replace("range_ft", "range_deg"), "2: the column 'range_deg'"),
        (TEXT.replace("fom", "range_m"), "2: the column 'range_m': 'range_ft' gives range too"),
        (TEXT.replace("48600.3125", "NaN"), "5: range_ft: 'NaN' is not a finite number"),
        (TEXT.replace("48600.3125", "1e999"), "5: range_ft: '1e999' is not a finite number"),
        (TEXT.replace("48600.3125", '"48,600"'), "5: range_ft: '48,600' and '45.0000' on line 3"),
        (TEXT.replace("48600.3125", '"48600'), "5: a quotation mark"),
        (TEXT.replace("48600.3125", "48600,3125"), "5: this row has 21 cells"),
        (TEXT.replace(",radar", ",rader"), "5: unknown sensor 'rader'; did you mean radar?"),
        (TEXT.replace("2023-03-24T18:41:33", "03/04/2023 18:41:33"), "7: cannot read the date"),
        (TEXT.replace("coas,1", "coas,3"), "7: a coas's number is from 1 to 2"),
        (TEXT.replace("0.6,0", "0.7,0"), "4: q0 to q3 must"),
        (f'time,sensor,range_m\n{T},radar,"1,500"', "2: '1,500' could have decimals or"),
        (f"time;sensor;range_m\n{T};radar;1.500", "2: '1.500' could have decimals or"),
        (f"time,sensor,range_m\n#REF!,radar,1\n{T},radar,1", "2: cannot read the date"),
        (TEXT + "Total", "9: this row names no sensor"),
        (f"time,sensor,roll_deg,pitch_deg\n{T},radar,1,2", "2: angles need the attitude"),
        (HEADER, "no row holds"),
        ("\n".join(ROWS), "found no header"),
    ],
)
def test_refusals_name_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text)


_WORDS = [
    "",
    "inf",
    "1e15",
    "-1",
    "1,5",
    '"',
    ";",
    "\n",
    "#",
    "imu",
    "antenna",
    "time",
    "valid",
    "٣",
]


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(st.integers(0, 999), st.sampled_from(_WORDS) | st.text(max_size=4)), max_size=3
    )
)
def test_any_damage_gives_a_result_or_a_clean_error(edits):
    pieces = re.split("([,\n])", TEXT)
    for place, word in edits:
        pieces[place % len(pieces)] = word
    with suppress(InputError):
        readings = read("".join(pieces))
        assert all(np.isfinite(v).all() for rows in readings.rows.values() for _, v in rows)


def test_a_number_that_the_end_of_the_file_has_cut_is_not_believed():
    text = "time,sensor,range_ft,range_rate_fps\n" + f"{T},radar,48600,1\n" * 2
    readings = read(text[:-5])
    assert (len(readings.rows["range"]), readings.skipped) == (1, {"other": {"incomplete": 1}})
    assert readings.notes == ["Line 3 is skipped: the file seems to be cut short in it."]
    assert len(read(text[:-1]).rows["range"]) == len(read(text[:-3] + "\n").rows["range"]) == 2


def test_a_cell_that_its_sensor_does_not_have_gets_a_note():
    readings = read(f"time,sensor,range_ft,horizontal_deg\n{T},radar,9,1\n")
    assert readings.notes == ["The horizontal cells of radar rows are not read."]
