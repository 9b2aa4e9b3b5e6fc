"""The rectified method of `gpc predict`. No flight task uses it, so no flight compiles it."""

import math

from principal_functions.compiler.jit import kernel
from principal_functions.dynamics.conic import end_of, f_and_g, mean_conic
from principal_functions.dynamics.force_model import Flags, ForceModel
from principal_functions.numerics.arrays import Array
from principal_functions.numerics.vectors import norm
from principal_functions.predictor.pines import rk_gill


@kernel
def rectified_steps(
    model: ForceModel,
    flags: Flags,
    xn: Array,
    step: float,
    t_in: float,
    t_cur: float,
    t_final: float,
    t_pause: float,
    least_radius: float,
) -> float:
    """Many one-step predictions, each from the last one's end. Returns the new `t_cur`.

    XN is the state at `t_cur`. It stops early once past `t_pause`, or below `least_radius`.
    """
    m = model[0]
    while t_cur != t_final:
        left = t_final - t_cur
        t_next = t_final if abs(left) <= step else t_cur + math.copysign(step, left)
        dt_step = rk_gill(model, flags, xn, t_next - t_cur, 0.0, t_in + t_cur)
        r_in, v_in = (xn[0], xn[1], xn[2]), (xn[3], xn[4], xn[5])
        sma, c1 = mean_conic(m, r_in, v_in, r_in, v_in)
        r, v = end_of(f_and_g(m, sma, dt_step - xn[6], c1, r_in, v_in, 0.0, 0.0), r_in, v_in)
        xn[0], xn[1], xn[2] = r
        xn[3], xn[4], xn[5] = v
        xn[6], t_cur = 0.0, t_next
        if (t_cur >= t_pause) == (left > 0.0) or not least_radius < norm(r) < math.inf:
            break
    return t_cur
