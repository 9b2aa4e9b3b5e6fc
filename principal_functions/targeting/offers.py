"""Offer a burn to guidance (JSC-14393 §4.5). The ground and the crew do too; the latest stands."""

from collections.abc import Iterable

from compool import Compool
from principal_functions.numerics.arrays import Array


def offer_external_dv(
    pool: Compool, met: float, dv_lvlh: Iterable[float], centred: bool = False
) -> None:
    """Offer a fixed velocity change that starts at `met`, or is centred on it."""
    guid = pool.guid
    guid.tig_guid, guid.delta_v_lvlh_guid[:] = met, list(dv_lvlh)
    guid.lambert_guid, guid.centred_guid, guid.as_given_guid = False, centred, False


def offer_offset(
    pool: Compool, r_offset: Array, t_offset: float, s_rotate: int, target: Array
) -> None:
    """Make the burn on offer a Lambert burn. `target` is the target's state at its ignition."""
    guid = pool.guid
    guid.r_offset_guid[:], guid.t_offset_guid, guid.s_rotate_guid = r_offset, t_offset, s_rotate
    guid.target_guid[:], guid.lambert_guid = target, True
    guid.solution_guid[:] = guid.tig_guid, *guid.delta_v_lvlh_guid
