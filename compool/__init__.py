"""The common data pool through which all flight tasks communicate."""

from compool.pool import Compool, Variable, variables

__all__ = ["Compool", "Variable", "variables"]
