import gzip
from contextlib import suppress
from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.text import decoding
from scenarios.text.decoding import read_text
from scenarios.text.errors import InputError

SAMPLE = "name: Café\nangle: 0.1°\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_of_saving_reads_alike(tmp_path, encoding, ending):
    path = tmp_path / "mon scénario.yaml"
    path.write_bytes(SAMPLE.replace("\n", ending).encode(encoding))
    assert read_text(path) == SAMPLE


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize(
    "text", ["", "a: 1", "angle: 0.1°", "area: 240 m²", "t,a\n" + "1,,,\n" * 50]
)
def test_short_or_sparse_text_is_not_taken_for_another_encoding(tmp_path, text, encoding):
    (tmp_path / "a").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "a") == text


def test_pasted_spaces_and_minus_signs_become_plain(tmp_path):
    rest = files("scenarios").joinpath("bundled/prox-ops.yaml").read_text("utf-8")
    (tmp_path / "a").write_bytes(f"{rest}\u00a0   behind: \u22125\u200b kft".encode())
    assert read_text(tmp_path / "a") == f"{rest}    behind: -5 kft"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(b"a: 1", mtime=0), "compressed; unpack it"),
        (b"a\nb\0c", "a:2: this is not plain text"),
        ("é\n".encode() + "é\n".encode("cp1252"), "save the file as UTF-8"),
        (SAMPLE.encode("utf-16")[:-1], "not text in UTF-8, UTF-16"),
        (b"x" * 101, "over the limit"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, monkeypatch, content, cause):
    monkeypatch.setattr(decoding, "MAX_FILE_BYTES", 100)
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / "a")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("", "a folder"), ("absent", "no such file"), ("x" * 300, "cannot read"), ("\0", "file name")],
)
def test_what_is_not_a_file_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / name)


@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf"]), st.binary(max_size=30))
def test_any_bytes_give_text_or_a_clean_error(tmp_path_factory, mark, content):
    path = tmp_path_factory.getbasetemp() / "any bytes"
    path.write_bytes(mark + content)
    with suppress(InputError):
        assert not set(read_text(path)) & {"\r", "\0"}
