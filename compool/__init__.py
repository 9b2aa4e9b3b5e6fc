"""The common data pool through which all flight tasks communicate."""

from compool.own import Pool, Variable
from compool.pool import Compool, variables

__all__ = ["Compool", "Pool", "Variable", "variables"]
