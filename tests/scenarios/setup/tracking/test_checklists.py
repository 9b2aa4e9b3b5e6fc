import numpy as np

from scenarios.formats.tracking.readings import Samples
from scenarios.setup.tracking.checklists import checklists


def samples(seconds, number=0):
    return Samples(np.array(seconds, float), np.full((len(seconds), 1), number), 0)


def test_the_crew_keeps_a_source_of_angles_until_it_falls_silent():
    steps = checklists(
        {
            "tracker": samples(range(100, 301, 10), number=1),
            "radar_angles": samples(range(205, 500, 10)),
            "coas": samples([250, 400, 700]),
        }
    )["angles"]
    assert [(step["at"], step["note"]) for step in steps] == [
        ("START + 0.000 s", "Take angles from the −Y tracker"),
        ("START + 299.000 s", "Take angles from the radar"),
        ("START + 694.000 s", "Take angles from the COAS"),
    ]
