from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

REFERENCE_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def reference_data():
    """The folder of real ephemerides and check cases, which is not distributed with the project."""
    if not REFERENCE_DATA.is_dir():
        pytest.skip("the reference data (real ephemerides and check cases) is not on this machine")
    return REFERENCE_DATA
