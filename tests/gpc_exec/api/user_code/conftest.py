import pytest

from tests.support.user_code import write_near


@pytest.fixture(scope="session")
def near(tmp_path_factory):
    return write_near(tmp_path_factory.mktemp("near"))
