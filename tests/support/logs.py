"""Make logs, and read and edit them with the mcap library alone."""

import functools
import tempfile
from pathlib import Path

from mcap.reader import make_reader
from mcap.writer import Writer

from gpc_exec import Mission

_FOLDER = tempfile.TemporaryDirectory()
CLOSE_IN = ("orbiter.loop=null", "orbiter.relative.position=-20000, 0, 0 ft", "times.Ti=88 min")
"""The default flight, begun within radar range."""


@functools.cache
def logged(until, *settings, scenario="iss-rendezvous"):
    """The log of a flight, and its summary. Do not change them."""
    mission = Mission.load(scenario, overrides=settings)
    mission.run(until)
    return log_of(mission, Path(tempfile.mkdtemp(dir=_FOLDER.name))), mission.summary()


def log_of(mission, folder):
    """Its log alone, which is quicker to write than all its results."""
    (log,) = mission._run.save_log(folder)
    return log


def replayed(log, **options):
    mission = Mission.replay(log, record=False, **options)
    mission.run()
    return mission.summary()


def rewrite(log, copy, edit, **writer_options):
    """`edit(topic, seconds, data)` gives each message's new data, or None to drop it."""
    with log.open("rb") as source, copy.open("wb") as file:
        writer, channels, start = Writer(file, **writer_options), {}, None
        writer.start()
        for schema, channel, message in make_reader(source).iter_messages():
            if channel.id not in channels:
                new = writer.register_schema(schema.name, schema.encoding, schema.data)
                channels[channel.id] = writer.register_channel(channel.topic, "cdr", new)
            start, time = start or message.log_time, message.log_time
            if (data := edit(channel.topic, (time - start) / 1e9, message.data)) is not None:
                writer.add_message(channels[channel.id], time, data, time)
        writer.finish()
    return copy
