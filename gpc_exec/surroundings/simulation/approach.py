"""The part of the simulation for a flight in which the Orbiter is flown by hand to the station."""

import math
from typing import Any

import numpy as np

from gpc_exec.flight.actions import Controls, End, Keys, Note
from gpc_exec.flight.downlists import TRUE_APPROACH
from gpc_exec.flight.recorder import SENSOR_CYCLE
from gpc_exec.flight.table import Table
from gpc_exec.scheduler import SECOND, microseconds
from gpc_exec.surroundings.simulation.jets import OnJets
from gpc_exec.surroundings.simulation.part import Do, Part, Stage
from principal_functions.guidance.burn import GUIDANCE_PERIOD
from principal_functions.numerics.vectors import add, rotate_back
from scenarios.crew.pilot.cue_cards import STEPS
from scenarios.crew.pilot.pilot import Pilot
from scenarios.crew.pilot.readout import readout
from scenarios.quantities.units import convert
from scenarios.schema.approach import MANUAL_SYSTEM
from scenarios.schema.scenario import Step
from sops.crew_instruments import Readings
from sops.simulation.approach.contact import Contact, Meeting, contact, meeting_of
from sops.simulation.approach.instruments import Instruments
from sops.simulation.approach.station import Geometry, layout_of
from sops.simulation.approach.true_station import TrueStation
from sops.simulation.rigid.settings import Jets

_NEAR = 1000.0
"""Within this range contact is watched for, even if no instrument could see so far."""
_UNHURRIED_LOOK = 2.8
"""Seconds between the pilot's looks while there is no hurry. Otherwise there is one every cycle."""
_CYCLE = microseconds(GUIDANCE_PERIOD)


class ManualPhase(Part):
    ends_flight = True

    def __init__(self, stage: Stage) -> None:
        plan, self.world = stage.plan, stage.world
        approach, jets, seed = plan.scenario.approach, plan.scenario.jets, plan.scenario.seed
        assert approach is not None
        assert jets is not None
        self.layout = layout_of(jets, approach.station)
        self.station = TrueStation(approach.station, self.world, seed)
        self._instruments = Instruments(
            approach.laser, approach.lidar, approach.camera, self.layout, seed, GUIDANCE_PERIOD
        )
        self.readings = Readings()
        """As they were at the crew's last look."""
        # The pilot's cards are drawn up for the standard Orbiter, whatever the true one is.
        charted = layout_of(Jets(), approach.station)
        self.pilot = Pilot(stage.bus.downlist, charted, approach.pitch_maneuver)

        self._jets: OnJets = stage.parts["jets"]
        self._clock, self._end = stage.clock, microseconds(plan.scenario.duration)
        self._limits, self._reach = approach.limits, max(self._instruments.reach, _NEAR)
        self._last_look = 0.0
        self._since_look: float | None = None
        """In a cycle in which the pilot looks, the seconds since the look before."""
        self._meeting: Meeting | None = None
        self._began: tuple[float, float] | None = None
        """The time, and the propellant used, when the pilot began."""
        self._position, self._velocity = np.zeros(3), np.zeros(3)
        self._track = Table(
            {"position": self._position, "velocity": self._velocity}, ("step", *Meeting._fields)
        )
        self.tables = {TRUE_APPROACH: self._track}

    @property
    def geometry(self) -> Geometry:
        """Where the Orbiter truly is now."""
        return self.station.geometry()

    def instruments(self) -> list[str]:
        return readout(self.readings, self.pilot)

    def before_crew(self, do: Do, is_manual: bool) -> None:
        seconds = self._time - self._last_look
        may_wait = seconds < _UNHURRIED_LOOK and not (is_manual or self._is_last)
        self._since_look = None if may_wait and self.pilot.is_unhurried else seconds
        if self._since_look is not None and (touch := self._look(self._time)):
            do(self._ending(*touch))

    def after_crew(self, do: Do, is_manual: bool) -> None:
        if self._since_look is None or self._clock.halted:
            return
        deeds = self.pilot.attend(self.readings, self._since_look, is_manual)
        if deeds.note:
            do(Note(deeds.note))
        if deeds.controls:
            do(Controls(list(deeds.controls)))
        if deeds.keys:
            do(Keys(list(deeds.keys)))
        if (is_away := self.pilot.has_broken_out) or self._is_last:
            outcome, cause = "broke_out" if is_away else "timeout", self.pilot.breakout_reason
            if self._began and self.pilot.step is None:
                cause = "no instrument ever saw the station, nor did the GPC place it near"
            do(self._ending(outcome, cause, meeting_of(self.geometry, self.layout.ring)))

    def _look(self, time: float) -> Contact | None:
        """Read the instruments, and see whether the vehicles have touched."""
        last_look, self._last_look = self._last_look, time
        if not self.station.range < self._reach:
            self.readings, self._meeting = Readings(), None
            return None
        geometry, ring, step = self.geometry, self.layout.ring, self.pilot.step
        self.readings = self._instruments.read(geometry, time, last_look)
        before, self._meeting = self._meeting, meeting_of(geometry, ring)
        from_centre, axes = add(geometry.position, self.layout.port), self.station.attitude
        self._position[:] = rotate_back(axes, from_centre)
        self._velocity[:] = rotate_back(axes, geometry.velocity)
        self._track.add_row(time, STEPS.index(step) if step else math.nan, *self._meeting)
        return contact(before, self._meeting, geometry, ring, self._limits)

    def takes_over(self, step: Step) -> bool:
        if step.pilot and self._began is None:
            self.pilot.begin()
            self._began = self._time, self._propellant
        # A rendezvous's checklist ends the flight at its last aim point, but the pilot flies on.
        return bool(self._began and step.aim and step.end)

    @property
    def _is_last(self) -> bool:
        return self._clock.now + _CYCLE >= self._end

    @property
    def _time(self) -> float:
        return self.world.steps * SENSOR_CYCLE / SECOND

    @property
    def _propellant(self) -> float:
        return sum(self._jets.propellant_used.values())

    def _ending(self, outcome: str, cause: str, meeting: Meeting) -> End:
        began, used_before = self._began or (0.0, 0.0)
        pounds, speed = (
            self._propellant - used_before,
            math.hypot(meeting.closing, meeting.sideways),
        )
        figures = {
            "system": MANUAL_SYSTEM,
            "predictive": False,
            "time_s": round(self._time - began, 2),
            "fuel_kg": round(convert(pounds, "lb", "kg"), 2),
            "propellant_lb": round(pounds, 1),
            "gap_m": round(convert(math.hypot(meeting.gap, meeting.offset), "ft", "m"), 3),
            "contact_speed_mps": round(convert(speed, "ft/s", "m/s"), 4),
            "misalignment_deg": round(math.degrees(meeting.misalignment), 2),
            "axis_error_deg": round(math.degrees(meeting.axis_error), 2),
            "roll_error_deg": round(math.degrees(meeting.roll_error), 2),
            "back_outs": self.pilot.back_outs,
            "cause": cause or None,
        }
        # Only rings that have met have these, so that a campaign's statistics are of contacts.
        at_contact = {
            "closing_fps": meeting.closing,
            "sideways_fps": meeting.sideways,
            "offset_in": 12 * meeting.offset,
            "offset_right_in": 12 * meeting.right,
            "offset_down_in": 12 * meeting.down,
        }
        have_met = abs(meeting.gap) < 1e-9
        figures |= {name: round(x, 3) if have_met else None for name, x in at_contact.items()}
        return End(outcome, findings={"docking": figures})

    def snapshot(self) -> dict[str, Any]:
        meeting, began = (each and list(each) for each in (self._meeting, self._began))
        own = {"last_look": self._last_look, "meeting": meeting, "began": began}
        return {"approach": own, "pilot": self.pilot.snapshot()}

    def restore(self, state: dict[str, Any]) -> None:
        meeting, began = state["approach"]["meeting"], state["approach"]["began"]
        self._meeting = Meeting(*map(float, meeting)) if meeting else None
        self._began = (float(began[0]), float(began[1])) if began else None
        self._last_look, self.readings = float(state["approach"]["last_look"]), Readings()
        self.pilot.restore(state["pilot"])
