"""The two topics from which Foxglove's 3D panel draws the vehicles. No replay reads them.

They are in metres. The fixed frame is the target's LVLH turned upright, as the panel expects: X
ahead, Y left and Z up.
"""

import re
import struct
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from compool.units import FOOT
from gpc_exec.flight.downlists import TRUE_JETS
from gpc_exec.flight.recorder import SENSORS, Series
from gpc_exec.flight.scenery import Scenery
from gpc_exec.flight.table import split_columns
from gpc_exec.flight.telemetry import TRUE_ORBITS
from principal_functions.numerics.arrays import Matrix
from sops.samples import ATTITUDE
from sops.simulation.appearance import ORBITER, SMALL_CRAFT, STATION, Part
from sops.simulation.frames import cross, lvlh_axes
from sops.simulation.settings import Triple

TRANSFORMS, SCENE = "/tf", "/scene"
_FIXED, _VEHICLES = "lvlh", ("orbiter", "target")
_UPRIGHT = np.array([1.0, -1.0, -1.0])
_HALF = 0.5**0.5
_Z_ONTO_AXIS = ((0.0, _HALF, 0.0, _HALF), (-_HALF, 0.0, 0.0, _HALF), (0.0, 0.0, 0.0, 1.0))
"""Foxglove's cylinders lie along Z. These quaternions, with the scalar last, turn them."""
_DRUM_SIZE_ORDER = ((2, 1, 0), (0, 2, 1), (0, 1, 2))

_STAMP, _XYZ = "int32 sec, uint32 nanosec", "float64 x, float64 y, float64 z"
_SOLID = "Pose pose, Vector3 size, Color color"
_TYPES = {
    "builtin_interfaces": {"Time": _STAMP, "Duration": _STAMP},
    "geometry_msgs": {
        "Point": _XYZ,
        "Vector3": _XYZ,
        "Quaternion": f"{_XYZ}, float64 w",
        "Pose": "Point position, Quaternion orientation",
    },
    "foxglove_msgs": {
        "FrameTransforms": "FrameTransform[] transforms",
        "FrameTransform": (
            "Time timestamp, string parent_frame_id, string child_frame_id, Vector3 translation, "
            "Quaternion rotation"
        ),
        "SceneUpdate": "SceneEntityDeletion[] deletions, SceneEntity[] entities",
        "SceneEntityDeletion": "Time timestamp, uint8 type, string id",
        "SceneEntity": (
            "Time timestamp, string frame_id, string id, Duration lifetime, bool frame_locked, "
            "KeyValuePair[] metadata, ArrowPrimitive[] arrows, CubePrimitive[] cubes, "
            "SpherePrimitive[] spheres, CylinderPrimitive[] cylinders, LinePrimitive[] lines, "
            "TriangleListPrimitive[] triangles, TextPrimitive[] texts, ModelPrimitive[] models"
        ),
        "KeyValuePair": "string key, string value",
        "Color": "float64 r, float64 g, float64 b, float64 a",
        "ArrowPrimitive": (
            "Pose pose, float64 shaft_length, float64 shaft_diameter, float64 head_length, "
            "float64 head_diameter, Color color"
        ),
        "CubePrimitive": _SOLID,
        "SpherePrimitive": _SOLID,
        "CylinderPrimitive": (
            "Pose pose, Vector3 size, float64 bottom_scale, float64 top_scale, Color color"
        ),
        "LinePrimitive": (
            "uint8 type, Pose pose, float64 thickness, bool scale_invariant, Point[] points, "
            "Color color, Color[] colors, uint32[] indices"
        ),
        "TriangleListPrimitive": (
            "Pose pose, Point[] points, Color color, Color[] colors, uint32[] indices"
        ),
        "TextPrimitive": (
            "Pose pose, bool billboard, float64 font_size, bool scale_invariant, Color color, "
            "string text"
        ),
        "ModelPrimitive": (
            "Pose pose, Vector3 scale, Color color, bool override_color, string url, "
            "string media_type, uint8[] data"
        ),
    },
}
"""The fields of each ROS 2 message, by package. A schema must define even those that stay empty."""
_PACKAGES = {name: package for package, names in _TYPES.items() for name in names}
_TYPE_NAME = re.compile(r"\b[A-Z]\w+")


def schema(root: str) -> tuple[str, str]:
    """Its name, and its text with that of every type that it uses."""
    names, texts = [root], []
    for name in names:
        fields = _TYPES[_PACKAGES[name]][name]
        names += [used for used in dict.fromkeys(_TYPE_NAME.findall(fields)) if used not in names]
        head = "" if name == root else f"{'=' * 80}\nMSG: {_PACKAGES[name]}/{name}\n"
        lines = _TYPE_NAME.sub(lambda used: f"{_PACKAGES[used[0]]}/{used[0]}", fields)
        texts.append(head + lines.replace(", ", "\n"))
    return f"{_PACKAGES[root]}/msg/{root}", "\n".join(texts)


class _Body(bytearray):
    """A CDR message after its first four bytes. Each number is aligned to its own size."""

    def put(self, code: str, *values: float) -> int:
        """Returns where they begin."""
        self.extend(bytes(-len(self) % struct.calcsize(code)))
        start = len(self)
        self.extend(struct.pack(f"<{len(values)}{code}", *values))
        return start

    def put_text(self, text: str) -> None:
        self.put("I", len(text) + 1)
        self.extend(text.encode("ascii") + b"\0")

    def put_solids(self, solids: Sequence[Sequence[float]]) -> None:
        self.put("I", len(solids))
        for numbers in solids:
            self.put("d", *numbers)

    def rows(self, count: int) -> NDArray[np.uint8]:
        return np.tile(np.frombuffer(self, np.uint8), (count, 1))


def scene(scenery: Scenery, unix_ns: int) -> NDArray[np.uint8]:
    """One message, which fixes each vehicle's shape to its frame for good."""
    shapes = (ORBITER, scenery.layout.ring), (STATION, scenery.layout.port)
    body = _Body()
    body.put("I", 0, len(_VEHICLES))
    for name, shape in zip(_VEHICLES, shapes, strict=True):
        parts, origin = shape if scenery.has_shapes else (SMALL_CRAFT, (0.0, 0.0, 0.0))
        body.put("I", *_stamps(np.array([unix_ns]))[0])
        body.put_text(name)
        body.put_text(name)
        body.put("I", 0, 0)
        body.put("?", True)
        body.put("I", 0, 0)
        body.put_solids([_solid(part, origin) for part in parts if part.axis is None])
        body.put("I", 0)
        body.put_solids([_solid(part, origin) for part in parts if part.axis is not None])
        body.put("I", 0, 0, 0, 0)
    return body.rows(1)


def _solid(part: Part, origin: Triple) -> list[float]:
    spans = part.x, part.y, part.z
    centre = [FOOT * ((low + high) / 2 + at) for (low, high), at in zip(spans, origin, strict=True)]
    axis, ends = (2, ()) if part.axis is None else (part.axis, part.ends)
    size = [FOOT * (spans[n][1] - spans[n][0]) for n in _DRUM_SIZE_ORDER[axis]]
    return [*centre, *_Z_ONTO_AXIS[axis], *size, *ends, *(c / 255 for c in part.colour), 1.0]


class Transforms:
    """The messages that place both vehicles. Only their times and the Orbiter's pose change."""

    def __init__(self, scenery: Scenery) -> None:
        station = _quaternions((scenery.station_attitude * _UPRIGHT).T[None])[0]
        self._body, self._stamps, poses = _Body(), list[int](), []
        self._body.put("I", len(_VEHICLES))
        for name in _VEHICLES:
            self._stamps.append(self._body.put("I", 0, 0))
            self._body.put_text(_FIXED)
            self._body.put_text(name)
            poses.append(self._body.put("d", 0.0, 0.0, 0.0, *station))
        self._orbiter = poses[0]

    def messages(
        self, series: Mapping[str, Series], unix_ns: NDArray[np.int64]
    ) -> NDArray[np.uint8]:
        """One for each row of the true orbits."""
        layout, times, rows = series[TRUE_ORBITS]
        orbits = split_columns(layout, rows)
        r, v = orbits["r"], orbits["v"]
        fixed = lvlh_axes(np.hstack([r[:, 3:], v[:, 3:]])) * _UPRIGHT[:, None]
        place = FOOT * np.einsum("nij,nj->ni", fixed, r[:, :3] - r[:, 3:])
        pose = np.hstack([place, _turned_after(_quaternions(fixed), _body_to_m50(series, times))])

        messages = self._body.rows(len(times))
        blanks = dict.fromkeys(self._stamps, _stamps(unix_ns))
        for start, values in (*blanks.items(), (self._orbiter, pose.astype("<f8"))):
            filling = values.view(np.uint8)
            messages[:, start : start + filling.shape[1]] = filling
        return messages


def _stamps(unix_ns: NDArray[np.int64]) -> NDArray[np.uint32]:
    return np.column_stack(np.divmod(unix_ns, 10**9)).astype("<u4")


def _body_to_m50(series: Mapping[str, Series], times: NDArray[np.int64]) -> Matrix:
    """Only a flight on jets logs its true attitude. For the others, the IMU's stands in."""
    if TRUE_JETS in series:
        q = split_columns(series[TRUE_JETS].layout, series[TRUE_JETS].rows)["q"]
    elif imu := series.get(SENSORS + "imu") or series.get(SENSORS + "imu1"):
        latest = np.maximum(np.searchsorted(imu.times, times, "right") - 1, 0)
        q = imu.rows[latest, -len(ATTITUDE) :]
    else:
        q = np.tile([1.0, 0.0, 0.0, 0.0], (len(times), 1))
    return np.hstack([-q[:, 1:], q[:, :1]])


def _turned_after(p: Matrix, q: Matrix) -> Matrix:
    """The rotations q, then p. Both have the scalar last."""
    (a, s), (b, t) = (p[:, :3], p[:, 3:]), (q[:, :3], q[:, 3:])
    return np.hstack([s * b + t * a + cross(a, b), s * t - (a * b).sum(axis=1, keepdims=True)])


def _quaternions(matrices: NDArray[np.float64]) -> Matrix:
    """With the scalar last. Each is found from its largest component."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = matrices.transpose(1, 2, 0)
    choices = np.array(
        [
            [1 + xx - yy - zz, xy + yx, xz + zx, zy - yz],
            [xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx],
            [xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy],
            [zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz],
        ]
    )
    q = choices[choices.diagonal().argmax(axis=1), :, np.arange(len(matrices))]
    return np.asarray(q / np.linalg.norm(q, axis=1, keepdims=True))
