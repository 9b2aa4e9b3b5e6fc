"""Why a targeting solution can fail. JSC-14393 defines codes 1 to 7; the rest guard its gaps."""

from enum import IntEnum


class Alarm(IntEnum):
    TOO_FAST = 1
    ZERO_ANGLE = 2
    LAMBERT_LIMIT = 5
    PREVR_LIMIT = 6
    ELEVATION = 7
    TOO_LONG = 8
    BAD_TIME = 9
    SINGULAR = 10
    OMEGA_DT = 11
    NO_DATA = 12
    TOO_FAR = 13
    BAD_SEQUENCE = 14
    NO_PHASE = 15
    PHASE_LIMIT = 16
    NO_ORBIT = 17


_CAUSES = {
    Alarm.TOO_FAST: "no ellipse makes the transfer in so short a time",
    Alarm.ZERO_ANGLE: "the transfer angle is too close to 0° or 360°",
    Alarm.LAMBERT_LIMIT: "the Lambert iteration did not converge",
    Alarm.PREVR_LIMIT: "precision targeting did not converge",
    Alarm.ELEVATION: "the target does not reach that elevation near the planned time",
    Alarm.TOO_LONG: "a Lambert transfer must take less than one orbit",
    Alarm.BAD_TIME: "the burn must be still to come, and T2 loaded and after T1, even a T1 put off",
    Alarm.SINGULAR: "the Clohessy-Wiltshire equations have no solution for that transfer time",
    Alarm.OMEGA_DT: "no transfer time makes the next burn perpendicular to the line of sight",
    Alarm.NO_DATA: "it needs rendezvous navigation running, and on SPEC 34 a target set",
    Alarm.TOO_FAR: "the burn or its transfer is further off than MAX_TIME_TOL lets targeting go",
    Alarm.BAD_SEQUENCE: "the times of NCC, NSR and TPI must be keyed, in order and still to come",
    Alarm.NO_PHASE: "the target cannot be seen at that elevation from that height difference",
    Alarm.PHASE_LIMIT: "the search for the phase angle did not converge",
    Alarm.NO_ORBIT: "no coelliptic orbit has that height difference",
}


class TargetingAlarm(ValueError):
    """A solution could not be found. `alarm` says why."""

    def __init__(self, alarm: int) -> None:
        super().__init__(alarm)
        self.alarm = Alarm(alarm)

    def __str__(self) -> str:
        return f"TGT {self.alarm.name} (alarm {self.alarm.value}): {_CAUSES[self.alarm]}"
