"""Call a user's targeter in place of each Lambert solution."""

import math
import reprlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

from compool.units import FOOT
from gpc_exec.api.user_code.calls import (
    FlightStoppedError,
    calling,
    checked,
    guarded,
    install,
    name_of,
)
from gpc_exec.api.user_code.copies import Copy
from gpc_exec.api.user_code.interface import Problem, Targeter
from gpc_exec.flight.actions import UserCall
from gpc_exec.flight.flight import Flight
from gpc_exec.flight.user_code import Part, RefusalError
from principal_functions import fcos
from principal_functions.fcos import Steps
from principal_functions.numerics.arrays import Array
from principal_functions.targeting.targeter import TransferRequest
from scenarios.quantities import si
from scenarios.text.errors import InputError


class TargeterPart(Part):
    """It answers each solution that begins from the present on."""

    def __init__(self, flight: Flight, solve: Targeter, shared: Iterable[object]) -> None:
        if isinstance(solve, type) or not callable(solve):
            raise InputError(f"use_targeter takes a function, not {reprlib.repr(solve)}")
        self.name, self._since = name_of(solve), flight.next_free_instant
        self._flight, self._solve, self._shared = flight, solve, tuple(shared)
        self._calls = 0
        self._as_given = self.snapshot()

        install(flight, "targeter", self)
        for name in (fcos.TARGETING_SOLUTION, fcos.COELLIPTIC_SOLUTION):
            process = flight.executive.processes[name]
            process.task = partial(self._solution, process.task)

    @property
    def calls(self) -> int:
        return self._calls

    def snapshot(self) -> tuple[Copy, int]:
        return Copy(self._solve, self._shared), self._calls

    def restore(self, state: tuple[Copy, int] | None) -> None:
        solve, calls = state or self._as_given
        self._solve, self._calls = solve.put_back(self._solve), calls

    def _solution(self, task: Callable[..., Any]) -> Steps[None]:
        is_given = self._flight.executive.now >= self._since
        with suppress(FlightStoppedError):
            yield from task(targeter=self._velocity_change if is_given else None)

    def _velocity_change(self, request: TransferRequest) -> Array:
        flight, call = self._flight, f"targeter {self.name}"
        problem = Problem(
            name=flight.telemetry.coming_burn_name,
            time=request.t1_tig - flight.setup.scenario.met,
            orbiter=si.to_user(*request.shuttle),
            target=si.to_user(*request.target),
            mu=flight.setup.iloads.earth_mu * FOOT**3,
            dt=request.t2_tig - request.t1_tig,
            aim=si.to_user(request.aim),
            offset=si.to_user(request.aim - request.target_at_t2),
        )
        speed = math.hypot(*problem.orbiter[3:])
        flight.do(UserCall("targeter", self.name))
        with calling(flight, call):
            answer = guarded(flight, partial(self._solve, problem))
            dv = checked(answer, (3,), f"{call} returned a velocity change")
            if (size := math.hypot(*dv)) > speed / 2:
                raise RefusalError(
                    f"{call} returned {size:.6g} m/s, which is most of the orbital speed; return "
                    "the change in velocity, not the new velocity"
                )
        self._calls += 1
        return si.to_flight(dv)
