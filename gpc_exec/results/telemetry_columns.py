"""What each column of telemetry.csv is called, and means. The manual's page is made from this."""

from collections.abc import Sequence
from typing import NamedTuple

_SLOTS = ("angle1", "angle2", "range", "range_rate")
_SLOT_UNITS = ("angle1_rad", "angle2_rad", "range_ft", "range_rate_fps")


class ColumnGroup(NamedTuple):
    pattern: str
    style: str
    """The format of its numbers."""
    meaning: str
    parts: Sequence[str] = "xyz"
    """What fills the pattern, for each column."""

    @property
    def names(self) -> list[str]:
        return [self.pattern.format(part) for part in self.parts]


COLUMN_GROUPS = {
    "major mode": ColumnGroup("{}", ".0f", "201 in a coast, and 202 around a burn", ["major_mode"]),
    "filtered": ColumnGroup(
        "{}",
        ".0f",
        "1 if the crew has given guidance the filtered state, and 0 if the propagated one",
        ["filtered"],
    ),
    "navigated": ColumnGroup(
        "nav_{}_ft",
        ".2f",
        "The filter's position of the Orbiter from the target, in curvilinear LVLH",
    ),
    "true": ColumnGroup("true_{}_ft", ".2f", "The true position, likewise"),
    "position error": ColumnGroup(
        "error_{}_ft", ".2f", "The filter's relative position minus the true one, in LVLH"
    ),
    "position sigma": ColumnGroup(
        "sigma_{}_ft", ".2f", "The standard deviation that the filter expects of that error"
    ),
    "velocity error": ColumnGroup(
        "error_v{}_fps", ".4f", "The filter's relative velocity minus the true one, in LVLH"
    ),
    "velocity sigma": ColumnGroup(
        "sigma_v{}_fps", ".4f", "The standard deviation that the filter expects of that error"
    ),
    "angle source": ColumnGroup(
        "{}",
        ".0f",
        "Whose angles are taken: 1 the star tracker, 2 the radar, 3 the COAS",
        ["angle_source"],
    ),
    "edit": ColumnGroup(
        "edit_{}",
        ".0f",
        "What became of the mark: 0 none, 1 rejected, 2 used, 3 only displayed, 4 forced",
        _SLOTS,
    ),
    "residual": ColumnGroup(
        "residual_{}", ".5g", "The mark minus what the filter expected", _SLOT_UNITS
    ),
    "ratio": ColumnGroup(
        "ratio_{}",
        ".3f",
        "The residual's size over its edit limit. Over 1, it is rejected.",
        _SLOTS,
    ),
    "bias": ColumnGroup(
        "bias_{}", ".5g", "The filter's estimate of the sensor's bias", _SLOT_UNITS
    ),
    "orbiter position": ColumnGroup("orbiter_m50_{}_ft", ".3f", "The Orbiter's navigated position"),
    "orbiter velocity": ColumnGroup("orbiter_m50_v{}_fps", ".6f", "Its navigated velocity"),
    "target position": ColumnGroup("target_m50_{}_ft", ".3f", "The target's navigated position"),
    "target velocity": ColumnGroup("target_m50_v{}_fps", ".6f", "Its navigated velocity"),
    "bias sigma": ColumnGroup(
        "bias_sigma_{}", ".5g", "In a replay, the standard deviation of each bias", _SLOT_UNITS
    ),
    "guidance position error": ColumnGroup(
        "guidance_error_{}_ft",
        ".2f",
        "The relative position that guidance is given, minus the true one, in LVLH",
    ),
    "guidance velocity error": ColumnGroup(
        "guidance_error_v{}_fps", ".4f", "The same for velocity"
    ),
}
NAVIGATOR_GROUPS = COLUMN_GROUPS | {
    "navigated": ColumnGroup("{}_ft", ".2f", "Your position of the Orbiter from the target")
}
"""A user's navigator has some of the same, after the prefix `navigator_`."""
