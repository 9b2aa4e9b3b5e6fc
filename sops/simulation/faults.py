"""Sensor faults, which spoil raw samples on their way from the world to the GPC."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from principal_functions.compiler.loop import Call, when
from sops.samples import RawSamples
from sops.sensors import FALLIBLE, Reading, Sensor
from sops.simulation.sensors import place_star
from sops.simulation.world import STEP, World

DROPOUT, BIAS, SPIKE, FROZEN = "dropout", "bias", "spike", "frozen"
FALSE_TARGET, FAILED, CLEAR = "false-target", "failed", "clear"
KINDS = (DROPOUT, BIAS, SPIKE, FROZEN, FALSE_TARGET, FAILED, CLEAR)

Sample = dict[str, float]


@dataclass
class SensorFault:
    sensor: str
    kind: str
    reading: str | None = None
    """None for all of the sensor's."""
    size: float = 0.0
    duration: float | None = None
    """Seconds; None until it is cleared."""
    began: int | None = None
    """The world's step. A spike waits for the sensor's next sample, and a star for its lock."""

    @property
    def row(self) -> Sensor:
        return FALLIBLE[self.sensor]

    @property
    def is_star(self) -> bool:
        return self.kind == FALSE_TARGET and self.row.sees_stars

    @property
    def readings(self) -> dict[str, Reading]:
        return {name: r for name, r in self.row.readings.items() if self.reading in (None, name)}


class Faults:
    """A sample is spoiled once, when it is new, and stays so for as long as the bus has it."""

    def __init__(self, world: World, raw: RawSamples, mark_interval: float) -> None:
        self.standing: list[SensorFault] = []
        self._world, self._raw, self._mark_interval = world, raw, mark_interval
        self._sound: dict[str, Sample] = {}
        """What each faulty channel would hold if it were not."""
        self._delivered: dict[str, Sample] = {}
        self._any_standing = np.zeros(1, bool)

    def around(self, step: Iterable[Call]) -> list[Call]:
        """The world's step, with its samples spoiled."""
        flag = self._any_standing
        return [when(flag, self._before_step), *step, when(flag, self._after_step)]

    def inject(self, fault: SensorFault) -> None:
        if fault.kind == CLEAR:
            self._end([old for old in self.standing if _clears(fault, old)])
            return
        if fault.is_star:
            self._end([old for old in self.standing if old.is_star])
        elif fault.kind != SPIKE:
            fault.began = self._world.steps
        elif fault.duration is None:
            fault.duration = self._mark_interval if fault.row.spike is None else fault.row.spike
        self.standing.append(fault)
        self._any_standing[0] = True
        self._sound.setdefault(fault.row.channel, self._raw.read(fault.row.channel))

    def _before_step(self) -> None:
        self._end([fault for fault in self.standing if self._has_expired(fault)])
        self._delivered = {channel: self._raw.read(channel) for channel in self._sound}
        for channel, sample in self._sound.items():
            self._raw.write(channel, sample)

    def _after_step(self) -> None:
        self._any_standing[0] = bool(self.standing)
        for channel, last in self._delivered.items():
            sample = self._raw.read(channel)
            if sample == self._sound[channel]:
                self._raw.write(channel, last)
                continue
            self._sound[channel] = dict(sample)
            # Offsets go first, so that a held reading does not take them again at every step.
            for fault in sorted(self.standing, key=lambda f: f.kind in (FROZEN, DROPOUT, FAILED)):
                only = fault.row.heads.get(fault.sensor)
                if fault.row.channel == channel and (only is None or sample[only[0]] == only[1]):
                    if fault.is_star:
                        self._show_star(fault, sample)
                    else:
                        self._spoil(fault, sample, last)
            self._raw.write(channel, sample)

    def _show_star(self, fault: SensorFault, sample: Sample) -> None:
        if fault.began is None and sample["locked"]:
            fault.began = self._world.steps
            offsets = (fault.size, 0.0) if fault.reading == "horizontal" else (0.0, fault.size)
            place_star(self._world.state, *offsets)

    def _spoil(self, fault: SensorFault, sample: Sample, last: Sample) -> None:
        if fault.began is None:
            fault.began = self._world.steps - 1
        for name, reading in fault.readings.items():
            has_lost_lock = reading.flag and last[reading.flag] and not sample[reading.flag]
            if fault.kind == FALSE_TARGET and has_lost_lock:
                self._end([fault])  # The next lock is on the true target.
            if fault.kind == BIAS and reading.axis is not None:
                self._world.state["sensed_velocity"][0, reading.axis] += fault.size * STEP
            elif fault.kind in (BIAS, SPIKE, FALSE_TARGET):
                sample[name] += self._in_counts(fault.size, reading)
            else:
                sample[name] = 0.0 if _is_dead(fault, reading) else last[name]
                if fault.kind != FROZEN and reading.flag:
                    sample[reading.flag] = 0.0

    def _in_counts(self, size: float, reading: Reading) -> float:
        if isinstance(reading.count, str):
            return round(size / float(self._world.environment[reading.count][0]))
        return size / reading.count

    def _has_expired(self, fault: SensorFault) -> bool:
        if fault.began is None:
            return False
        if fault.is_star and not self._world.state["st_star"].any():
            return True
        if fault.duration is None:
            return False
        return self._world.steps - fault.began >= max(round(fault.duration / STEP), 1)

    def _end(self, over: list[SensorFault]) -> None:
        state = self._world.state
        if any(fault.is_star for fault in over) and state["st_star"].any():
            state["st_star"] = state["st_in_view"] = 0.0
        if over:
            self.standing[:] = [f for f in self.standing if not any(f is o for o in over)]
            faulty = {fault.row.channel for fault in self.standing}
            self._sound = {channel: s for channel, s in self._sound.items() if channel in faulty}

    def snapshot(self) -> dict[str, Any]:
        return {"standing": [asdict(f) for f in self.standing], "sound": dict(self._sound)}

    def restore(self, saved: dict[str, Any]) -> None:
        self.standing[:] = [SensorFault(**fault) for fault in saved.get("standing", ())]
        self._sound, self._any_standing[0] = dict(saved.get("sound", {})), bool(self.standing)


def _clears(order: SensorFault, fault: SensorFault) -> bool:
    is_covered = order.sensor == fault.row.channel
    return (is_covered or order.sensor == fault.sensor) and order.reading in (None, fault.reading)


def _is_dead(fault: SensorFault, reading: Reading) -> bool:
    """A failed sensor reads zero, but for an accelerometer, which just stops counting."""
    return fault.kind == FAILED and reading.axis is None
