"""The annunciation matrix, and each computer's mode and strings."""

from gpc_exec.cockpit.session import Session
from principal_functions.displays.gpc_status import HALT_ITEM, annunciation_matrix, gpc_modes


def computers(session: Session) -> object:
    downlist = session.flight.bus.downlist
    commanders = list(enumerate(downlist.gpcs.string_gpc.tolist(), 1))
    return {
        "matrix": annunciation_matrix(downlist),
        "is_dilemma": bool(downlist.gpcs.gpc_dilemma),
        "gpcs": [
            {
                "mode": mode,
                "strings": [string for string, commander in commanders if commander == gpc],
                "halt_keys": f"SPEC 6 PRO ITEM {HALT_ITEM} +{gpc} EXEC RESUME",
            }
            for gpc, mode in enumerate(gpc_modes(downlist), 1)
        ],
    }
