import pytest


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Save text as a file named `state`, with no extension to give its format away."""
    path = tmp_path_factory.mktemp("ephemerides") / "state"

    def save(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return path

    return save
