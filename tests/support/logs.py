"""Make logs, and read and edit them with the mcap library alone."""

import functools
import tempfile
from pathlib import Path

from mcap.reader import make_reader
from mcap.writer import Writer

from gpc_exec import Mission
from gpc_exec.storage.log.encoding import decode_json, encode_json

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


def unchanged(topic, seconds, data):
    return data


def with_setup(change, otherwise=unchanged):
    """An edit for `rewrite`, in which `change(setup)` alters the /setup message in place."""

    def edit(topic, seconds, data):
        if topic != "/setup":
            return otherwise(topic, seconds, data)
        change(setup := decode_json(data))
        return encode_json(setup)

    return edit


def rewrite(log, copy, edit=unchanged, arrange=list, **writer_options):
    """`edit(topic, seconds, data)` gives each message's new data, or None to drop it.

    `arrange` puts the list of (schema, channel, message) in the order in which it is written.
    """
    with log.open("rb") as source, copy.open("wb") as file:
        writer, channels = Writer(file, **writer_options), {}
        messages = [*make_reader(source).iter_messages()]
        start = messages[0][2].log_time
        writer.start()
        for schema, channel, message in arrange(messages):
            if channel.id not in channels:
                new = writer.register_schema(schema.name, schema.encoding, schema.data)
                channels[channel.id] = writer.register_channel(channel.topic, "cdr", new)
            time = message.log_time
            if (data := edit(channel.topic, (time - start) / 1e9, message.data)) is not None:
                writer.add_message(channels[channel.id], time, data, time)
        writer.finish()
    return copy
