"""The Aries mean-of-1950 frame (M50), in which all flight states are held."""

import numpy as np

# Fitted to an ISS state that JSC published in both frames. Precession alone misses that state by
# 70 ft, and the usual FK4 to FK5 rotation by 6 ft.
_FITTED = np.array(
    [
        [0.9999256779, -0.0111821835, -0.0048577178],
        [0.0111821835, 0.9999374771, -0.0000271604],
        [0.0048577178, -0.0000271615, 0.9999882009],
    ]
)

# Ten digits are not quite a rotation. One Newton step makes the transpose an exact inverse.
M50_TO_J2000 = 1.5 * _FITTED - 0.5 * _FITTED @ _FITTED.T @ _FITTED
