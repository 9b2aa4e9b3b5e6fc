"""Write a log, a chunk for each batch, so that a killed run leaves all but its last minutes.

The mcap library writes every record but the messages and their indexes. Its own writer would
spend longer on those than the flight takes, and cannot go back as the debugger does.
"""

import shutil
import struct
import tempfile
import weakref
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
import zstandard
from mcap import records
from mcap.data_stream import RecordBuilder
from mcap.opcode import Opcode
from numpy.typing import NDArray

from gpc_exec.flight.recorder import Batch, Series
from gpc_exec.flight.scenery import scenery_of
from gpc_exec.flight.setup import Setup
from gpc_exec.flight.telemetry import TRUE_ORBITS
from gpc_exec.storage.log import encoding, foxglove
from gpc_exec.storage.provenance import current
from gpc_exec.storage.safe_writing import cannot_write, write_whole
from scenarios.quantities.timescales import Epoch

_HEAD = [
    *(("opcode", "u1"), ("length", "<u8"), ("channel", "<u2")),
    *(("sequence", "<u4"), ("log_time", "<u8"), ("publish_time", "<u8")),
]
_PREFIX = 9
"""Bytes of a record that its length does not count."""


class _Written(NamedTuple):
    place: records.ChunkIndex
    counts: dict[int, int]
    channels: int
    """How many were known once it was written."""


class _Messages(NamedTuple):
    channel: int
    times: NDArray[np.int64]
    sizes: NDArray[np.int64]
    data: bytes | memoryview


class LogWriter:
    """With no path it writes to a temporary file, until `save` says where the log belongs."""

    def __init__(self, path: Path | None, setup: Setup, start: dict[str, Any] | None) -> None:
        """`start` is the state into which the flight has been put, if it was resumed."""
        self._path, self._scenery = path, scenery_of(setup.scenario)
        self._start_ns = _unix_nanoseconds(setup.epoch)
        self._channels: dict[str, tuple[records.Schema, records.Channel]] = {}
        self._chunks: list[_Written] = []
        self._unfinished: int | None = None
        self._compressor = zstandard.ZstdCompressor(level=-1)
        with self._writing():
            self._file: IO[bytes] = _open(path)
            weakref.finalize(self, _close, self._file)
            self._file.write(encoding.MAGIC + _packed([records.Header("ros2", "gpc-exec")]))
        first: dict[str, Any] = {"format": encoding.FORMAT, "start_ns": self._start_ns}
        first |= setup.data() | {"start": start}
        self._write_chunk({}, {encoding.SETUP: [(0, first | {"provenance": current().data()})]})

    def take(self, batch: Batch) -> None:
        if self._unfinished is not None:
            self.rewind(self._unfinished)
        # The number keeps actions of one instant in order, however the file is repacked.
        numbered = enumerate(batch.actions, self._count(encoding.ACTIONS))
        actions = [(time, action | {"number": number}) for number, (time, action) in numbered]
        self._write_chunk(batch.series, {encoding.ACTIONS: actions} if actions else {})

    def _count(self, topic: str) -> int:
        channel = self._channels[topic][1].id if topic in self._channels else 0
        return sum(chunk.counts.get(channel, 0) for chunk in self._chunks)

    def mark(self) -> int:
        return self._unfinished or len(self._chunks)

    def rewind(self, mark: int) -> None:
        del self._chunks[mark:]
        index, _, channels = self._chunks[-1]
        self._channels, self._unfinished = dict(list(self._channels.items())[:channels]), None
        with self._writing():
            self._file.seek(index.chunk_start_offset + index.chunk_length)
            self._file.truncate(self._file.seek(index.message_index_length, 1))

    def save(self, path: Path, time: int, ending: dict[str, Any]) -> Path:
        """Leave a whole log at `path`. The flight can still go on."""
        self.rewind(mark := self.mark())
        self._write_chunk({}, {encoding.END: [(time, ending)]})
        self._unfinished = mark
        with self._writing():
            self._file.write(_packed([records.DataEnd(0)]))
            self._file.write(self._summary(self._file.tell()) + encoding.MAGIC)
        return path if path == self._path else write_whole(path, self._copy_to)

    def _copy_to(self, path: Path) -> None:
        self._file.seek(0)
        with path.open("wb") as copy:
            shutil.copyfileobj(self._file, copy)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
            self._file.flush()
        except OSError as fault:
            raise cannot_write(self._path or Path(tempfile.gettempdir()), fault) from None

    def _write_chunk(
        self, series: dict[str, Series], texts: dict[str, list[tuple[int, dict[str, Any]]]]
    ) -> None:
        known = len(self._channels)
        groups = [self._numbers(topic, rows) for topic, rows in series.items()]
        groups += [self._texts(topic, values) for topic, values in texts.items()]
        groups += self._for_3d_view(series)
        declared = _packed(r for pair in list(self._channels.values())[known:] for r in pair)
        data = b"".join([declared, *(group.data for group in groups)])
        first, last = (
            min(int(g.times.min()) for g in groups),
            max(int(g.times.max()) for g in groups),
        )
        packed = self._compressor.compress(data)
        chunk = _packed([records.Chunk("zstd", packed, last, first, zlib.crc32(data), len(data))])

        with self._writing():
            start, offset, index_offsets = self._file.tell(), len(declared), {}
            self._file.write(chunk)
            for group in groups:
                index_offsets[group.channel] = self._file.tell()
                self._file.write(_message_index(group, offset))
                offset += len(group.data)
        index = records.ChunkIndex(
            chunk_length=len(chunk),
            chunk_start_offset=start,
            compression="zstd",
            compressed_size=len(packed),
            message_end_time=last,
            message_index_length=self._file.tell() - start - len(chunk),
            message_index_offsets=index_offsets,
            message_start_time=first,
            uncompressed_size=len(data),
        )
        counts = {group.channel: len(group.times) for group in groups}
        self._chunks.append(_Written(index, counts, len(self._channels)))

    def _channel(self, topic: str, schema_name: str, schema: str) -> int:
        if topic not in self._channels:
            n = len(self._channels) + 1
            self._channels[topic] = (
                records.Schema(n, schema.encode(), "ros2msg", schema_name),
                records.Channel(n, topic, "cdr", encoding.CHANNEL_METADATA, n),
            )
        return self._channels[topic][1].id

    def _numbers(self, topic: str, series: Series) -> _Messages:
        channel = self._channel(topic, *encoding.schema_of(topic, series.layout))
        return _of_one_size(
            channel, self._start_ns + 1000 * series.times, series.rows.astype("<f8", copy=False)
        )

    def _for_3d_view(self, series: dict[str, Series]) -> Iterator[_Messages]:
        if (orbits := series.get(TRUE_ORBITS)) is None:
            return
        times = self._start_ns + 1000 * orbits.times
        if foxglove.SCENE not in self._channels:
            channel = self._channel(foxglove.SCENE, *foxglove.schema("SceneUpdate"))
            yield _of_one_size(channel, times[:1], foxglove.scene(self._scenery, int(times[0])))
        channel = self._channel(foxglove.TRANSFORMS, *foxglove.schema("FrameTransforms"))
        yield _of_one_size(channel, times, foxglove.transforms(self._scenery, series, times))

    def _texts(self, topic: str, values: list[tuple[int, dict[str, Any]]]) -> _Messages:
        channel = self._channel(topic, *encoding.TEXT_SCHEMA)
        times = [self._start_ns + 1000 * time for time, _ in values]
        messages = [
            _packed([records.Message(channel, time, encoding.encode_json(value), time, 0)])
            for time, (_, value) in zip(times, values, strict=True)
        ]
        sizes = np.array([len(message) for message in messages])
        return _Messages(channel, np.array(times), sizes, b"".join(messages))

    def _summary(self, start: int) -> bytes:
        indexes = [chunk.place for chunk in self._chunks]
        counts = sum((Counter(chunk.counts) for chunk in self._chunks), Counter[int]())
        schemas, channels = zip(*self._channels.values(), strict=True)
        statistics = records.Statistics(
            attachment_count=0,
            channel_count=len(channels),
            channel_message_counts=counts,
            chunk_count=len(indexes),
            message_count=counts.total(),
            message_end_time=max(index.message_end_time for index in indexes),
            message_start_time=self._start_ns,
            metadata_count=0,
            schema_count=len(schemas),
        )
        return _packed([*schemas, *channels, statistics, *indexes, records.Footer(start, 0, 0)])


def _open(path: Path | None) -> IO[bytes]:
    return tempfile.SpooledTemporaryFile(8 << 20) if path is None else path.open("w+b")


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):  # Whatever could not be written has been reported.
        file.close()


def _packed(some: Iterable[records.McapRecord]) -> bytes:
    builder = RecordBuilder()
    for record in some:
        record.write(builder)
    return bytes(builder.end())


def _heads(channel: int, times: NDArray[np.int64], body: list[Any]) -> NDArray[Any]:
    messages = np.zeros(len(times), [*_HEAD, *body])
    messages["opcode"], messages["length"] = Opcode.MESSAGE, messages.itemsize - _PREFIX
    messages["channel"] = channel
    messages["log_time"] = messages["publish_time"] = times
    return messages


def _of_one_size(channel: int, times: NDArray[np.int64], bodies: NDArray[Any]) -> _Messages:
    """`bodies` has a row for each message, which is already laid out as CDR."""
    messages = _heads(channel, times, [("cdr", "S4"), ("body", bodies.dtype, bodies.shape[1:])])
    messages["cdr"], messages["body"] = encoding.LITTLE_ENDIAN_CDR, bodies
    sizes = np.full(len(times), messages.itemsize)
    return _Messages(channel, times, sizes, messages.view(np.uint8).data)


def _message_index(group: _Messages, offset: int) -> bytes:
    offsets = offset + np.cumsum(group.sizes) - group.sizes
    entries = np.column_stack([group.times, offsets]).astype("<u8").tobytes()
    head = Opcode.MESSAGE_INDEX, len(entries) + 6, group.channel, len(entries)
    return struct.pack("<BQHI", *head) + entries


def _unix_nanoseconds(epoch: Epoch) -> int:
    """Later messages count on from this, through any leap second."""
    text = epoch.iso(digits=6)
    minute = datetime.fromisoformat(text[:16]).replace(tzinfo=UTC)
    return int(minute.timestamp()) * 10**9 + round(float(text[17:]) * 1e6) * 1000
