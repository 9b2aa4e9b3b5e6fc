"""Flights to report on, and a way to read a report without a browser."""

import functools
import json
import re
from dataclasses import replace

from gpc_exec import Mission
from gpc_exec.results.result import result_of
from tests.support.flights import flown

COAST = ("crew.navigation=null", "crew.marks=null", "crew.burns=null", "expect.outcome=null")


def rendezvous():
    return result_of(flown()._run.flight)


@functools.cache
def stopped_at(seconds, *settings):
    mission = Mission.load(overrides=settings)
    mission.run(until=seconds)
    return result_of(mission._run.flight)


def without_truth(result):
    """As a replay leaves it."""
    history = replace(result.history, truth=None, error=None)
    return replace(result, history=history, waypoints=[], arrival=None)


def sections_of(page):
    return re.findall(r'<section id="([\w-]+)">', page)


def figures_of(page):
    pattern = r'id="plot-([\w-]+)".*\n\s*<script type="application/json">(.*)</script>'
    return {name: json.loads(text) for name, text in re.findall(pattern, page)}


def trace(figure, name):
    (found,) = (trace for trace in figure["data"] if trace["name"] == name)
    return found
