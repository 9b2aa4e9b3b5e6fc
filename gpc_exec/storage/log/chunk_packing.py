"""Lay out the records of one chunk, and the indexes of its messages, a whole series at a time."""

import functools
import struct
import zlib
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from mcap import records
from mcap.data_stream import RecordBuilder
from mcap.opcode import Opcode
from numpy.typing import NDArray

from gpc_exec.storage.log.encoding import LITTLE_ENDIAN_CDR

_HEAD = struct.Struct("<BQHI")
"""A record's opcode and length, then a channel, then a sequence number or an index's length."""
_CHUNK_HEAD = struct.Struct("<BQQQQII4sQ")
_PREFIX = 9
"""Bytes of a record that its length does not count."""


class ChunkContent:
    """One serves for every chunk, because fresh memory costs more than filling it does."""

    def __init__(self) -> None:
        self._memory, self._length = np.empty(0, np.uint8), 0
        self.places: dict[int, NDArray[np.uint64]] = {}
        """By channel, the time and the offset of each message."""

    @property
    def data(self) -> memoryview:
        return self._memory.data[: self._length]

    def clear(self) -> None:
        self._length, self.places = 0, {}

    def add_records(self, some: Iterable[records.McapRecord]) -> None:
        data = packed(some)
        self._more(len(data)).data[:] = data

    def add_texts(self, channel: int, times: Sequence[int], bodies: Sequence[bytes]) -> None:
        offsets = []
        for time, body in zip(times, bodies, strict=True):
            offsets.append(self._length)
            self.add_records([records.Message(channel, time, body, time, 0)])
        self._place(channel, np.array(times), np.array(offsets))

    def add_rows(self, channel: int, times: NDArray[np.int64], rows: NDArray[Any]) -> None:
        """A message for each row, which is already laid out as CDR."""
        start, body = self._length, rows.view(f"V{rows[0].nbytes}")
        kind = _message_type(body.dtype)
        messages = self._more(len(times) * kind.itemsize).view(kind)
        messages["head"] = np.void(_HEAD.pack(Opcode.MESSAGE, kind.itemsize - _PREFIX, channel, 0))
        messages["log_time"] = messages["publish_time"] = times
        messages["cdr"], messages["body"] = np.void(LITTLE_ENDIAN_CDR), body[:, 0]
        self._place(channel, times, np.arange(start, self._length, kind.itemsize))

    def index(self, channel: int) -> bytes:
        """The record that follows the chunk, and says where a channel's messages are in it."""
        entries = self.places[channel].tobytes()
        return _HEAD.pack(Opcode.MESSAGE_INDEX, len(entries) + 6, channel, len(entries)) + entries

    def _place(self, channel: int, times: NDArray[np.int64], offsets: NDArray[np.int64]) -> None:
        places = self.places[channel] = np.empty((len(times), 2), "<u8")
        places[:, 0], places[:, 1] = times, offsets

    def _more(self, count: int) -> NDArray[np.uint8]:
        start, self._length = self._length, self._length + count
        if self._length > len(self._memory):
            old, self._memory = self._memory, np.empty(2 * self._length, np.uint8)
            self._memory[:start] = old[:start]
        return self._memory[start : self._length]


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


@functools.cache
def _message_type(body: np.dtype[Any]) -> np.dtype[Any]:
    """numpy copies a field of plain bytes whole, but unaligned numbers one by one."""
    times = ("log_time", "<i8"), ("publish_time", "<i8")
    return np.dtype([("head", f"V{_HEAD.size}"), *times, ("cdr", "V4"), ("body", body)])
