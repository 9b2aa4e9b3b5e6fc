"""Public names from the other packages, since lazy_loader exports only from inside gpc_exec."""

from compool import Compool
from scenarios.text.errors import InputError
from scenarios.text.remarks import InputWarning

__all__ = ["Compool", "InputError", "InputWarning"]
