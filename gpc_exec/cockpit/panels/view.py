"""What can be seen out of the payload bay. The page draws it for the window and for the camera."""

import numpy as np

from gpc_exec.cockpit.session import Session
from gpc_exec.cockpit.truth import pose_of
from scenarios.quantities.frames import sun_m50
from sops.simulation import appearance
from sops.simulation.forces import EQUATORIAL_RADIUS, is_sunlit
from sops.simulation.frames import lvlh_axes

_EYE_FROM_RING = (8.0, -1.5, 0.0)
"""The commander's, at the left overhead window. It is an estimate."""


def scenery(session: Session) -> object:
    layout, _, has_shapes = session.scenery
    return {
        "station": [part._asdict() for part in appearance.STATION] if has_shapes else [],
        "orbiter": [part._asdict() for part in appearance.ORBITER] if has_shapes else [],
        "array_pivot": appearance.ARRAY_PIVOT,
        "eye": np.add(layout.ring, _EYE_FROM_RING).tolist(),
        "camera": layout.camera,
        "ring": layout.ring,
        "port": layout.port,
    }


def view(session: Session) -> object:
    """Vectors and axes are in the Orbiter's body axes, from its centre of mass."""
    if (pose := pose_of(session.flight)) is None:
        return None
    time, orbiter, target, to_body = pose
    station = session.scenery.station_attitude @ lvlh_axes(target)
    port = target[:3] - orbiter[:3] + session.scenery.layout.port @ station
    sun = sun_m50(session.flight.setup.epoch + time)[0]
    return {
        "port": (to_body @ port).round(3).tolist(),
        "station_axes": (station @ to_body.T).round(6).tolist(),
        "star_axes": to_body.T.round(5).tolist(),
        "earth": (to_body @ orbiter[:3] / -EQUATORIAL_RADIUS).round(5).tolist(),
        "sun": (to_body @ sun).round(4).tolist(),
        "is_sunlit": bool(is_sunlit(tuple(target[:3]), tuple(sun))),
    }
