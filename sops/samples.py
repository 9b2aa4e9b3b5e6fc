"""Raw sensor samples: with keystrokes and uplinks, all that the flight side learns of the world."""

import functools
from collections.abc import Mapping
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sops.sensors import ATTITUDE as ATTITUDE
from sops.sensors import BY_CHANNEL, SENSORS
from sops.sensors import PICTURE_PERIOD as PICTURE_PERIOD
from sops.sensors import SENSOR_PERIOD as SENSOR_PERIOD

CHANNELS = {channel: row.fields for channel, row in BY_CHANNEL.items()}
_ENDS = list(accumulate(map(len, CHANNELS.values())))
SPANS = dict(zip(CHANNELS, map(slice, [0, *_ENDS], _ENDS), strict=True))
"""Where each sensor's sample lies in a frame."""


@functools.cache
def _layout() -> np.dtype[Any]:
    """The same memory three ways: whole, by channel, and with a sensor's copies as rows."""
    places: dict[str, tuple[int, Any]] = {"frame": (0, _ENDS[-1])}
    for row in SENSORS:
        places[row.channel] = SPANS[row.channels[0]].start, (row.copies, len(row.fields))
    places |= {name: (span.start, span.stop - span.start) for name, span in SPANS.items()}
    fields = {name: (np.dtype((float, shape)), 8 * at) for name, (at, shape) in places.items()}
    return np.dtype((np.record, np.dtype(fields, align=True)))  # type: ignore[call-overload]


class RawSamples:
    """The latest sample from each sensor, under its channel's name, as views of one `frame`."""

    __slots__ = ("record", *(_layout().names or ()))
    record_layout = staticmethod(_layout)

    def __init__(self) -> None:
        self.record = np.zeros(1, _layout())
        for name in _layout().names or ():
            setattr(self, name, self.record[name][0])

    if TYPE_CHECKING:

        def __getattr__(self, channel: str) -> NDArray[np.float64]: ...

    def read(self, channel: str) -> dict[str, float]:
        return dict(zip(CHANNELS[channel], self.frame[SPANS[channel]].tolist(), strict=True))

    def write(self, channel: str, sample: Mapping[str, float]) -> None:
        self.frame[SPANS[channel]] = [sample.get(name, 0.0) for name in CHANNELS[channel]]

    def snapshot(self) -> dict[str, dict[str, float]]:
        return {channel: self.read(channel) for channel in CHANNELS}

    def restore(self, saved: Mapping[str, Mapping[str, float]]) -> None:
        for channel in CHANNELS:
            self.write(channel, saved.get(channel, {}))
