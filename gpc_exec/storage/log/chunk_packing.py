"""Lay out the records of one chunk, and the indexes of its messages, a whole series at a time."""

import struct
import zlib
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from mcap import records
from mcap.data_stream import RecordBuilder
from mcap.opcode import Opcode
from numpy.typing import NDArray

from gpc_exec.storage.log.encoding import LITTLE_ENDIAN_CDR

_HEAD = struct.Struct("<BQHI")
"""A record's opcode and length, then a channel, then a sequence number or an index's length."""
_CHUNK_HEAD = struct.Struct("<BQQQQII4sQ")
_FRONT = np.dtype(
    [("head", f"V{_HEAD.size}"), ("log_time", "<i8"), ("publish_time", "<i8"), ("cdr", "V4")]
)
"""All of a message that comes before its fields."""
_PREFIX = 9
"""Bytes of a record that its length does not count."""


class Messages(NamedTuple):
    """Of one channel and one size, in order of time."""

    channel: int
    times: NDArray[np.int64]
    bodies: NDArray[np.void]


class ChunkContent:
    """One serves for every chunk, because fresh memory costs more than filling it does."""

    def __init__(self) -> None:
        self._memory = np.empty(0, np.uint8)
        self._declarations = b""
        self._series: list[Messages] = []
        self.places: dict[int, NDArray[np.int64]] = {}
        """By channel, the time and the offset of each message, once they are laid out."""

    def begin(self, held: Iterable[Messages]) -> None:
        self._declarations, self._series, self.places = b"", list(held), {}

    def hold_back(self, span: int) -> list[Messages]:
        """Take out the messages of the last `span` nanoseconds, and return copies of them."""
        cut = max(int(each.times[-1]) for each in self._series) - span
        kept, held = [], []
        for channel, times, bodies in self._series:
            if count := int(times.searchsorted(cut, "right")):
                kept.append(Messages(channel, times[:count], bodies[:count]))
            if count < len(times):
                held.append(Messages(channel, times[count:].copy(), bodies[count:].copy()))
        self._series = kept
        return held

    def declare(self, some: Iterable[records.McapRecord]) -> None:
        self._declarations += packed(some)

    def add_texts(self, channel: int, times: Sequence[int], bodies: Sequence[bytes]) -> None:
        for time, body in zip(times, bodies, strict=True):
            text = np.frombuffer(body, np.uint8, offset=len(LITTLE_ENDIAN_CDR))
            self.add_rows(channel, np.array([time]), text[np.newaxis])

    def add_rows(self, channel: int, times: NDArray[np.int64], rows: NDArray[Any]) -> None:
        """A message for each row, which is already laid out as CDR. It is read by `laid_out`."""
        self._series.append(Messages(channel, times, rows.view(f"V{rows[0].nbytes}")[:, 0]))

    def laid_out(self) -> memoryview:
        """The declarations, then the messages in order of time."""
        if not (counts := [len(each.times) for each in self._series]):
            return memoryview(self._declarations)
        sizes = np.repeat([_FRONT.itemsize + each.bodies.itemsize for each in self._series], counts)
        times = np.concatenate([each.times for each in self._series])
        order = times.argsort(kind="stable")
        ends = np.cumsum(sizes[order]) + len(self._declarations)
        offsets, places = np.empty_like(ends), np.empty((len(times), 2), "<i8")
        offsets[order] = ends
        offsets -= sizes
        places[:, 0], places[:, 1] = times, offsets
        if (length := int(ends[-1])) > len(self._memory):
            self._memory = np.empty(2 * length, np.uint8)
        self._memory.data[: len(self._declarations)] = self._declarations

        fronts, end = np.empty(len(times), _FRONT), 0
        fronts["log_time"] = fronts["publish_time"] = times
        fronts["cdr"] = np.void(LITTLE_ENDIAN_CDR)
        for (channel, _, bodies), count in zip(self._series, counts, strict=True):
            own = slice(end, end := end + count)
            size = _FRONT.itemsize + bodies.itemsize - _PREFIX
            fronts["head"][own] = np.void(_HEAD.pack(Opcode.MESSAGE, size, channel, 0))
            self._put(bodies, offsets[own], _FRONT.itemsize)
            earlier = self.places.get(channel)
            self.places[channel] = (
                places[own] if earlier is None else np.concatenate([earlier, places[own]])
            )
        self._put(fronts.view(f"V{_FRONT.itemsize}"), offsets, 0)
        return self._memory.data[:length]

    def index(self, channel: int) -> bytes:
        """The record that follows the chunk, and says where a channel's messages are in it."""
        entries = self.places[channel].tobytes()
        return _HEAD.pack(Opcode.MESSAGE_INDEX, len(entries) + 6, channel, len(entries)) + entries

    def _put(self, pieces: NDArray[np.void], offsets: NDArray[np.int64], shift: int) -> None:
        """Through a view that has an item starting at every byte."""
        room = len(self._memory) - shift - pieces.itemsize + 1
        np.ndarray(room, pieces.dtype, self._memory, shift, (1,))[offsets] = pieces


def chunk_head(first: int, last: int, data: memoryview, compressed_size: int) -> bytes:
    """A chunk's record up to its zstd data, which the mcap library would copy three times."""
    length = _CHUNK_HEAD.size - _PREFIX + compressed_size
    contents = len(data), zlib.crc32(data), len(b"zstd"), b"zstd", compressed_size
    return _CHUNK_HEAD.pack(Opcode.CHUNK, length, first, last, *contents)


def packed(some: Iterable[records.McapRecord]) -> bytes:
    builder = RecordBuilder()
    for record in some:
        record.write(builder)
    return bytes(builder.end())
