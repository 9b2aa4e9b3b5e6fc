"""gpc-exec: the Space Shuttle's on-orbit flight software, on an emulated GPC executive.

The names in `__all__` are the supported Python interface.
"""

import importlib
from typing import TYPE_CHECKING, Any

from gpc_exec.name_clashes import claim_packages

if TYPE_CHECKING:
    from compool import Compool
    from gpc_exec.api.lambert import LambertError, lambert
    from gpc_exec.api.mission import Mission
    from gpc_exec.api.planning import RendezvousPlan, plan_rendezvous
    from gpc_exec.api.predict import predict
    from gpc_exec.api.user_code.interface import Cycle, Estimate, Mark, Prior, Problem
    from gpc_exec.api.user_code.tasks import wait
    from gpc_exec.campaign.flying import run_campaign
    from gpc_exec.scheduler import Event
    from scenarios.text.errors import InputError
    from scenarios.text.remarks import InputWarning

__all__ = [
    "Compool",
    "Cycle",
    "Estimate",
    "Event",
    "InputError",
    "InputWarning",
    "LambertError",
    "Mark",
    "Mission",
    "Prior",
    "Problem",
    "RendezvousPlan",
    "lambert",
    "plan_rendezvous",
    "predict",
    "run_campaign",
    "wait",
]

# Imported on first use, so that a command that flies nothing does not wait for numba.
_HOMES = {
    "Compool": "compool",
    "Cycle": "gpc_exec.api.user_code.interface",
    "Estimate": "gpc_exec.api.user_code.interface",
    "Event": "gpc_exec.scheduler",
    "InputError": "scenarios.text.errors",
    "InputWarning": "scenarios.text.remarks",
    "LambertError": "gpc_exec.api.lambert",
    "Mark": "gpc_exec.api.user_code.interface",
    "Mission": "gpc_exec.api.mission",
    "Prior": "gpc_exec.api.user_code.interface",
    "Problem": "gpc_exec.api.user_code.interface",
    "RendezvousPlan": "gpc_exec.api.planning",
    "lambert": "gpc_exec.api.lambert",
    "plan_rendezvous": "gpc_exec.api.planning",
    "predict": "gpc_exec.api.predict",
    "run_campaign": "gpc_exec.campaign.flying",
    "wait": "gpc_exec.api.user_code.tasks",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # A type checker would take it to mean that any name can be imported.

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)


claim_packages()
