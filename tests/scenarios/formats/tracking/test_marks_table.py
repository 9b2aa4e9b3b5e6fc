"""A user's own CSV table of range and angles."""

import pytest

from scenarios.formats.tracking import read_tracking
from scenarios.text.errors import InputError
from tests.support.tracking import tdm

TIME = "2024-05-01T06:00:30"


def read(folder, text):
    (file := folder / "marks.txt").write_text(text, "utf-8")
    return read_tracking(file, "CHASER", "STATION")


@pytest.mark.parametrize(
    "text",
    [
        f"time_utc,range_m,ra_deg,dec_deg\n{TIME},1500.25,200.5,-30.25\n",
        f"Pass 1\nDec (°);Right ascension [deg];Range (km);Epoch\n-30,25;-159,5;1,50025;{TIME}",
        "time_tai\tdistance_m\tRA_deg\tDEC_deg\n2024-05-01 06:01:07\t1500.25\t200.5\t-30.25\n",
    ],
)
def test_a_table_reads_like_the_tdm(tmp_path, text):
    lines = [f"RANGE = {TIME} 1.50025", f"ANGLE_1 = {TIME} 200.5", f"ANGLE_2 = {TIME} -30.25"]
    ours, theirs = read(tmp_path, text), read(tmp_path, tdm(lines))
    assert not ours.is_sensor_log
    for kind, ((epoch, values),) in theirs.rows.items():
        assert ours.rows[kind] == [(epoch, pytest.approx(values))]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"time,range\n{TIME},5\n", "add the unit"),
        (f"time,ra_deg\n{TIME},5\n", "needs both"),
        (f"time,ra_rad,dec_rad\n{TIME},200,30\n", "check the heading's unit"),
        (f"time,range_m\n{TIME},\n", "no row holds"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)
