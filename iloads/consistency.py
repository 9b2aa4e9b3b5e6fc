"""Rules that tie several I-loads together."""

import math

import numpy as np
from numpy.typing import NDArray

from iloads.table import ILoadError
from iloads.values import ILoads

SEQUENCER_PERIOD = 1.92
CORRELATED_PAIRS = ((0, 1), (0, 3), (0, 4), (1, 3), (1, 4), (2, 5), (3, 4))
"""The elements of a UVW covariance that its seven correlation coefficients fill."""


def correlation_matrix(coefficients: NDArray[np.float64]) -> NDArray[np.float64]:
    matrix = np.eye(6)
    for (i, j), coefficient in zip(CORRELATED_PAIRS, coefficients, strict=True):
        matrix[i, j] = matrix[j, i] = coefficient
    return matrix


def check_consistency(iloads: ILoads) -> None:
    """Refuse a set whose values are each in range but cannot be flown together."""
    for degree, order in (("GM_DEG", "GM_ORD"), ("GM_DEG_LOW", "GM_ORD_LOW"), ("GMD_I", "GMO_I")):
        if getattr(iloads, order.lower()) > getattr(iloads, degree.lower()):
            raise ILoadError(f"{order} may not exceed {degree}", degree, order)
        n, m = getattr(iloads, degree.lower()), getattr(iloads, order.lower())
        if n > len(iloads.zonal) or m * (m + 1) // 2 - 1 > min(len(iloads.c), len(iloads.s)):
            cause = f"{degree} and {order} ask for more terms than ZONAL, C and S hold"
            raise ILoadError(cause, degree, order)

    if abs(math.remainder(iloads.dt_nav_state_prop, SEQUENCER_PERIOD)) > 1e-7:
        cause = f"DT_NAV_STATE_PROP must be a multiple of the {SEQUENCER_PERIOD} s sequencer period"
        raise ILoadError(cause, "DT_NAV_STATE_PROP")

    if iloads.jet_period not in (0.16, 0.32, 0.64, 1.28):
        raise ILoadError("JET_PERIOD must be 0.16, 0.32, 0.64 or 1.28 s", "JET_PERIOD")

    for name in ("COV_COR_UPDATE", "CORR_COEFF_GPS"):
        if np.linalg.eigvalsh(correlation_matrix(getattr(iloads, name.lower())))[0] < -1e-12:
            raise ILoadError(f"{name} would give a covariance with a negative variance", name)

    for name in ("M_BODY_TO_RR", "M_BODY_TO_ST", "M_BODY_TO_COAS"):
        for matrix in getattr(iloads, name.lower()).reshape(-1, 3, 3):
            if (
                not np.allclose(matrix @ matrix.T, np.eye(3), atol=1e-5)
                or np.linalg.det(matrix) < 0
            ):
                raise ILoadError(f"{name} is not a rotation", name)

    cos, sin = math.cos(iloads.k_ang), math.sin(iloads.k_ang)
    by_k_ang = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    if not np.allclose(iloads.m_body_to_rr, by_k_ang, atol=1e-5):
        raise ILoadError("M_BODY_TO_RR must be the rotation by K_ANG", "K_ANG", "M_BODY_TO_RR")

    if abs(np.linalg.norm(iloads.oms_axis) - 1) > 1e-3:
        raise ILoadError("OMS_AXIS must be a unit vector", "OMS_AXIS")
