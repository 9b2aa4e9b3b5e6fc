from docs.tools.generate import pages


def test_the_reference_pages_are_current():
    for path, text in pages().items():
        assert path.read_text("utf-8") == text, f"{path.name} is out of date: run make docs"
