"""A cockpit served from a thread, so that a test can look at the flight behind the page."""

import asyncio
import json
import threading
from contextlib import contextmanager

from gpc_exec.cockpit.panels.table import Frame
from gpc_exec.cockpit.requests import read_request
from gpc_exec.cockpit.server import Server, listen
from gpc_exec.cockpit.session import Session
from gpc_exec.runs.run import LogRequest, Run
from gpc_exec.surroundings.simulation.builder import simulated_flight
from scenarios.loading.loader import load_scenario, user_overrides

CLOSE = "iss-docking-30ft"


def run_of(scenario, *settings):
    return Run(simulated_flight(*load_scenario(scenario, *user_overrides(settings))), LogRequest())


def session_of(scenario=CLOSE, *settings, logbook=None):
    return Session(run_of(scenario, *settings), run_of, logbook)


def ask(session, do, **details):
    """Make a request as a page would, and let any hurrying that it begins come to its end."""
    read_request(json.dumps({"do": do, **details})).carry_out(session)
    while session.time.is_hurrying:
        session.advance()


def panels(session):
    return {name: json.loads(text) for name, text in Frame(session).panels().items()}


@contextmanager
def served(session, port=0):
    server = Server(session, listen(port))
    thread = threading.Thread(target=lambda: asyncio.run(server.serve()))
    thread.start()
    try:
        yield server
    finally:
        server.stop()
        thread.join()
