"""Write a log, a chunk for each batch, so that a killed run leaves all but its last minutes.

The mcap library writes every record but the chunks, messages and indexes. Its own writer would
spend longer on those than the flight takes, and cannot go back as the debugger does.
"""

import shutil
import tempfile
import weakref
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
import zstandard
from mcap import records
from numpy.typing import NDArray

from gpc_exec.flight.recorder import Batch, Series
from gpc_exec.flight.scenery import scenery_of
from gpc_exec.flight.setup import Setup
from gpc_exec.flight.telemetry import TRUE_ORBITS
from gpc_exec.storage.log import encoding, foxglove
from gpc_exec.storage.log.chunk_packing import ChunkContent, Messages, chunk_head, packed
from gpc_exec.storage.provenance import current
from gpc_exec.storage.safe_writing import cannot_write, write_whole
from scenarios.quantities.timescales import Epoch


class _Written(NamedTuple):
    place: records.ChunkIndex
    counts: dict[int, int]
    channels: int
    """How many were known once it was written."""
    held: list[Messages]
    """Left for the next chunk."""


class LogWriter:
    """With no path it writes to a temporary file, until `save` says where the log belongs."""

    def __init__(self, path: Path | None, setup: Setup, start: dict[str, Any] | None) -> None:
        """`start` is the state into which the flight has been put, if it was resumed."""
        self._path, self._scenery = path and path.absolute(), scenery_of(setup.scenario)
        self._start_ns = _unix_nanoseconds(setup.epoch)
        # Navigation's row comes a period after its time. What is later waits, to follow it.
        self._lateness_ns = round(setup.iloads.dt_nav_state_prop * 1e9)
        self._channels: dict[str, tuple[records.Schema, records.Channel]] = {}
        self._chunks: list[_Written] = []
        self._unfinished: int | None = None
        self._content, self._transforms = ChunkContent(), foxglove.Transforms(self._scenery)
        self._compressor = zstandard.ZstdCompressor(level=-15)
        with self._writing():
            self._file: IO[bytes] = _open(path)
            weakref.finalize(self, _close, self._file)
            self._file.write(encoding.MAGIC + packed([records.Header("ros2", "gpc-exec")]))
        first: dict[str, Any] = {"format": encoding.FORMAT, "start_ns": self._start_ns}
        first |= setup.data() | {"start": start, "overrides": setup.overrides}
        self._write_chunk({}, {encoding.SETUP: [(0, first | {"provenance": current().data()})]})

    def take(self, batch: Batch) -> None:
        if self._unfinished is not None:
            self.rewind(self._unfinished)
        # The number keeps actions of one instant in order, however the file is repacked.
        numbered = enumerate(batch.actions, self._count(encoding.ACTIONS))
        actions = [(time, action | {"number": number}) for number, (time, action) in numbered]
        texts = {encoding.ACTIONS: actions} if actions else {}
        self._write_chunk(batch.series, texts, self._lateness_ns)

    def _count(self, topic: str) -> int:
        channel = self._channels[topic][1].id if topic in self._channels else 0
        held = sum(len(each.times) for each in self._chunks[-1].held if each.channel == channel)
        return held + sum(chunk.counts.get(channel, 0) for chunk in self._chunks)

    def mark(self) -> int:
        return self._unfinished or len(self._chunks)

    def rewind(self, mark: int) -> None:
        del self._chunks[mark:]
        index, _, channels, _ = self._chunks[-1]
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
            self._file.write(packed([records.DataEnd(0)]))
            self._file.write(self._summary(self._file.tell()) + encoding.MAGIC)
        return path if path.absolute() == self._path else write_whole(path, self._copy_to)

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
        self,
        series: dict[str, Series],
        texts: dict[str, list[tuple[int, dict[str, Any]]]],
        lateness_ns: int = 0,
    ) -> None:
        content = self._content
        content.begin(self._chunks[-1].held if self._chunks else ())
        for topic, (layout, times, rows) in series.items():
            channel = self._channel(topic, partial(encoding.schema_of, topic, layout))
            content.add_rows(channel, self._unix_ns(times), rows.astype("<f8", copy=False))
        for topic, values in texts.items():
            stamps = [self._start_ns + 1000 * time for time, _ in values]
            bodies = [encoding.encode_json(value) for _, value in values]
            content.add_texts(self._channel(topic, lambda: encoding.TEXT_SCHEMA), stamps, bodies)
        if TRUE_ORBITS in series:
            self._add_3d_view(series)

        held = content.hold_back(lateness_ns)
        data, places = content.laid_out(), content.places
        first = min((int(each[:, 0].min()) for each in places.values()), default=0)
        last = max((int(each[:, 0].max()) for each in places.values()), default=0)
        small = self._compressor.compress(data)
        head = chunk_head(first, last, data, len(small))
        length = len(head) + len(small)
        with self._writing():
            start, index_offsets = self._file.tell(), {}
            self._file.write(head)
            self._file.write(small)
            for channel in places:
                index_offsets[channel] = self._file.tell()
                self._file.write(content.index(channel))
        index = records.ChunkIndex(
            chunk_length=length,
            chunk_start_offset=start,
            compression="zstd",
            compressed_size=len(small),
            message_end_time=last,
            message_index_length=self._file.tell() - start - length,
            message_index_offsets=index_offsets,
            message_start_time=first,
            uncompressed_size=len(data),
        )
        counts = {channel: len(each) for channel, each in places.items()}
        self._chunks.append(_Written(index, counts, len(self._channels), held))

    def _channel(self, topic: str, schema: Callable[[], tuple[str, str]]) -> int:
        """A topic's number. A new one is declared in the chunk that is being made."""
        if topic not in self._channels:
            n, (name, text) = len(self._channels) + 1, schema()
            self._channels[topic] = (
                records.Schema(n, text.encode(), "ros2msg", name),
                records.Channel(n, topic, "cdr", encoding.CHANNEL_METADATA, n),
            )
            self._content.declare(self._channels[topic])
        return self._channels[topic][1].id

    def _unix_ns(self, times: NDArray[np.int64]) -> NDArray[np.int64]:
        return self._start_ns + 1000 * times

    def _add_3d_view(self, series: dict[str, Series]) -> None:
        times = self._unix_ns(series[TRUE_ORBITS].times)
        if foxglove.SCENE not in self._channels:
            channel = self._channel(foxglove.SCENE, partial(foxglove.schema, "SceneUpdate"))
            self._content.add_rows(channel, times[:1], foxglove.scene(self._scenery, int(times[0])))
        channel = self._channel(foxglove.TRANSFORMS, partial(foxglove.schema, "FrameTransforms"))
        self._content.add_rows(channel, times, self._transforms.messages(series, times))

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
        return packed([*schemas, *channels, statistics, *indexes, records.Footer(start, 0, 0)])


def _open(path: Path | None) -> IO[bytes]:
    return tempfile.SpooledTemporaryFile(1 << 18) if path is None else path.open("w+b")


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):  # Whatever could not be written has been reported.
        file.close()


def _unix_nanoseconds(epoch: Epoch) -> int:
    """Later messages count on from this, through any leap second."""
    text = epoch.iso(digits=6)
    minute = datetime.fromisoformat(text[:16]).replace(tzinfo=UTC)
    return int(minute.timestamp()) * 10**9 + round(float(text[17:]) * 1e6) * 1000
