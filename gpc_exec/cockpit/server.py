"""Serve a session. One thread flies it and answers its pages by turns, so nothing needs a lock."""

import asyncio
import socket
import time
from contextlib import suppress

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets

from gpc_exec.cockpit.guards import ADDRESS, LONGEST_MESSAGE, Gate
from gpc_exec.cockpit.handlers import PageSocket, application
from gpc_exec.cockpit.panels.table import Frame
from gpc_exec.cockpit.requests import read_request
from gpc_exec.cockpit.session import Session
from scenarios.text.errors import InputError, Location

_IDLE_NAP, _LEAST_NAP = 0.25, 0.001
"""Wall seconds of sleep while time stands still, and while there is none to spare."""
_HURRIED_FRAME = 0.1
"""Wall seconds between frames while the flight needs all the time that it can get."""


def listen(port: int) -> socket.socket:
    """Port 0 takes a free one."""
    try:
        return bind_sockets(port, ADDRESS, socket.AF_INET)[0]
    except OSError as fault:
        cause = f"cannot listen on port {port}: {fault.strerror}; port 0 takes a free one"
        raise InputError(cause, Location("--port")) from None


class Server:
    def __init__(self, session: Session, listener: socket.socket) -> None:
        self.session, self._listener = session, listener
        self.gate = Gate(listener.getsockname()[1])
        self.pages: set[PageSocket] = set()
        self._frame, self._last_shown = Frame(session), 0.0
        self._has_news, self._is_stopping = asyncio.Event(), False

    def stop(self) -> None:
        """A signal handler or another thread may call this."""
        self._is_stopping = True

    async def serve(self) -> None:
        """Time runs only while a page is open, so that nobody's Orbiter drifts on unwatched."""
        http = HTTPServer(application(self), max_body_size=LONGEST_MESSAGE)
        http.add_socket(self._listener)
        try:
            while not self._is_stopping:
                is_busy, control = self._take_a_turn(), self.session.time
                is_idle = control.is_paused or not self.pages
                nap = 0.0 if is_busy else _IDLE_NAP if is_idle else control.seconds_to_spare
                self._has_news.clear()
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._has_news.wait(), _LEAST_NAP + nap)
        finally:
            http.stop()
            for page in list(self.pages):
                page.close(reason="the cockpit has been shut down")
            await http.close_all_connections()

    def _take_a_turn(self) -> bool:
        session, is_busy = self.session, False
        try:
            is_busy = bool(self.pages) and session.advance()
            session.keep_up_log()
        except InputError as refusal:  # Such as a full disk. The flight itself is still whole.
            session.time.pause()
            for page in self.pages:
                page.tell(str(refusal))
        if not is_busy or time.monotonic() > self._last_shown + _HURRIED_FRAME:
            self._show()
        return is_busy

    def _show(self) -> None:
        if self.pages:
            panels, self._last_shown = self._frame.panels(), time.monotonic()
            for page in self.pages:
                page.show(panels)

    def welcome(self, page: PageSocket) -> None:
        if not self.pages:
            self.session.time.hold()
        self.pages.add(page)
        self._renew()

    def hear(self, page: PageSocket, message: str | bytes) -> None:
        request = None
        try:
            request = read_request(message)
            request.carry_out(self.session)
        except InputError as refusal:
            page.tell(str(refusal), request and request.model_dump())
        self._renew()

    def part_with(self, page: PageSocket) -> None:
        self.pages.remove(page)
        self.session.let_go()
        self._renew()

    def _renew(self) -> None:
        self._frame.outdate()
        self._last_shown = 0.0
        self._has_news.set()
