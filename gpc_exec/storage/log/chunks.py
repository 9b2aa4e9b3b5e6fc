"""Walk an MCAP file from its start, trusting neither its lengths nor its summary.

The mcap library's readers need a whole file, and cannot say which chunk is damaged.
"""

import io
import struct
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, NamedTuple

import lz4.frame
import zstandard
from mcap import records
from mcap.data_stream import ReadDataStream
from mcap.exceptions import McapError
from mcap.opcode import Opcode

from gpc_exec.storage.log.encoding import MAGIC

MAX_CHUNK_BYTES = 256 << 20
_LOOSE_BYTES = 1 << 20
_PREFIX = struct.Struct("<BQ")
_MESSAGE_HEAD = struct.Struct("<HIQQ")
_CHUNK_HEAD = struct.Struct("<QQQII")
_CONTENT = (Opcode.SCHEMA, Opcode.CHANNEL, Opcode.MESSAGE)


class Extent(NamedTuple):
    """Where a chunk is, or a run of records that are in no chunk."""

    offset: int
    length: int
    is_chunk: bool


@dataclass
class Contents:
    schemas: list[records.Schema] = field(default_factory=list)
    channels: list[records.Channel] = field(default_factory=list)
    times: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    """By channel, as are the messages."""
    messages: dict[int, list[bytes]] = field(default_factory=lambda: defaultdict(list))


class CutShortError(Exception):
    """The file ends before its footer does."""


def extents(file: IO[bytes]) -> Iterator[Extent]:
    """Each whole chunk in turn. Raises CutShortError, or ValueError if there is damage."""
    size, offset = file.seek(0, io.SEEK_END), len(MAGIC)
    file.seek(max(size - len(MAGIC), 0))
    has_its_end = size > 2 * len(MAGIC) and file.read() == MAGIC
    loose = offset
    while offset + _PREFIX.size <= size:
        file.seek(offset)
        opcode, length = _PREFIX.unpack(file.read(_PREFIX.size))
        end = offset + _PREFIX.size + length
        if end > size or not opcode:
            break
        if opcode not in _CONTENT or offset - loose > _LOOSE_BYTES:
            if offset > loose:
                yield Extent(loose, offset - loose, False)
            loose = offset if opcode in _CONTENT else end
        if opcode == Opcode.CHUNK:
            yield Extent(offset, end - offset, True)
        elif opcode == Opcode.MESSAGE_INDEX and not _is_index(file, length):
            raise ValueError(f"the record at byte {offset:,} is not what it says")
        elif opcode == Opcode.DATA_END and length == 4:
            if has_its_end:
                return
            break
        offset = end
    if has_its_end:
        raise ValueError(f"the record at byte {offset:,} has an impossible length")
    raise CutShortError


def _is_index(file: IO[bytes], length: int) -> bool:
    """Like a chunk, it may have further fields at its end, from a later version of MCAP."""
    entries = struct.unpack("<HI", file.read(6))[1] if length >= 6 else length
    return entries % 16 == 0 and entries + 6 <= length


def read_extent(file: IO[bytes], extent: Extent) -> Contents:
    """Raises ValueError, with the reason, if it is damaged."""
    if extent.length > MAX_CHUNK_BYTES:
        raise ValueError(f"it is over the limit of {MAX_CHUNK_BYTES >> 20} MB")
    file.seek(extent.offset)
    data = file.read(extent.length)
    try:
        return _parse(_unpack(data[_PREFIX.size :]) if extent.is_chunk else data)
    except (struct.error, McapError, zstandard.ZstdError, RuntimeError, OverflowError):
        raise ValueError("it cannot be unpacked") from None


def _unpack(chunk: bytes) -> bytes:
    _, _, size, crc, name_length = _CHUNK_HEAD.unpack_from(chunk)
    name_end = _CHUNK_HEAD.size + name_length
    (length,) = struct.unpack_from("<Q", chunk, name_end)
    compression, packed = chunk[_CHUNK_HEAD.size : name_end], chunk[name_end + 8 :][:length]
    if size > MAX_CHUNK_BYTES or length != len(packed):
        raise ValueError("its sizes are impossible")
    if compression == b"zstd":
        data = zstandard.ZstdDecompressor().stream_reader(packed).read(size + 1)
    elif compression == b"lz4":
        data = lz4.frame.LZ4FrameDecompressor().decompress(packed, size + 1)
    elif not compression:
        data = packed
    else:
        raise ValueError("its compression is unknown")
    if len(data) != size or (crc and zlib.crc32(data) != crc):
        raise ValueError("its checksum is wrong")
    return bytes(data)


def _parse(data: bytes) -> Contents:
    contents, offset, size = Contents(), 0, len(data)
    times, messages, message = contents.times, contents.messages, Opcode.MESSAGE.value
    while offset < size:
        opcode, length = _PREFIX.unpack_from(data, offset)
        start = offset + 9
        if (offset := start + length) > size:
            raise ValueError("a record runs past its end")
        if opcode == message:
            channel, _, time, _ = _MESSAGE_HEAD.unpack_from(data, start)
            times[channel].append(time)
            messages[channel].append(data[start + 22 : offset])
        elif opcode == Opcode.SCHEMA:
            contents.schemas.append(records.Schema.read(_stream(data[start:offset])))
        elif opcode == Opcode.CHANNEL:
            contents.channels.append(records.Channel.read(_stream(data[start:offset])))
    return contents


def _stream(record: bytes) -> ReadDataStream:
    return ReadDataStream(io.BytesIO(record))
