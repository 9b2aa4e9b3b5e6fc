"""Whole flights, flown once and shared, and the command line run in this process."""

import functools
from typing import NamedTuple

import pytest

from gpc_exec import Mission
from gpc_exec.cli import main


@functools.cache
def flown(scenario="iss-rendezvous", *settings, **options):
    """A finished mission. Do not change it."""
    mission = Mission.load(scenario, overrides=settings, **{"record": False} | options)
    mission.run()
    return mission


class Command(NamedTuple):
    status: int
    out: str
    err: str


def gpc(capsys, *arguments):
    with pytest.raises(SystemExit) as exit_:
        main([str(argument) for argument in arguments])
    return Command(exit_.value.code, *capsys.readouterr())
