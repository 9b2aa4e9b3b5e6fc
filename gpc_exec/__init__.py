"""gpc-exec: the Space Shuttle's on-orbit flight software, on an emulated GPC executive.

The names in `__all__`, which `__init__.pyi` lists, are the supported Python interface.
"""

import lazy_loader

from gpc_exec.name_clashes import claim_packages

claim_packages()
# Each is imported on first use, so that a command that flies nothing does not wait for numba.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
