"""The cockpit's routes: the page's files, the flight's logs, and the socket that flies it."""

import json
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from http import HTTPStatus
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from tornado.web import Application, RequestHandler
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from gpc_exec.cockpit import guards
from gpc_exec.cockpit.session import Session
from scenarios.text.errors import InputError

if TYPE_CHECKING:
    from asyncio import Future

_PAGE = Path(__file__).parent / "page"
_MEDIA = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_POLICY_VIOLATION, _TRY_LATER = 1008, 1013
_PING_INTERVAL = 20
_HEARTBEAT = 1.0
"""Wall seconds after which even no news is sent, so that a page can tell that the server runs."""


class Cockpit(Protocol):
    """What the routes need of the server."""

    gate: guards.Gate
    session: Session
    pages: set["PageSocket"]

    def welcome(self, page: "PageSocket") -> None: ...

    def hear(self, page: "PageSocket", message: str | bytes) -> None: ...

    def part_with(self, page: "PageSocket") -> None: ...


def application(cockpit: Cockpit) -> Application:
    given = {"cockpit": cockpit}
    return Application(
        [
            (r"/[^/]*/socket", PageSocket, given),
            (r"/[^/]*/(?:(earlier-[0-9]+)/)?run\.mcap", LogFile, given),
            (r".*", PageFile, given),
        ],
        websocket_max_message_size=guards.LONGEST_MESSAGE,
        websocket_ping_interval=_PING_INTERVAL,
        log_function=lambda _: None,  # A path holds the token.
    )


@cache
def _files() -> dict[str, tuple[str, bytes]]:
    """Only these are served, so no request's path is ever a path on the disk."""
    files = {
        path.relative_to(_PAGE).as_posix(): (_MEDIA[path.suffix], path.read_bytes())
        for path in _PAGE.rglob("*")
        if path.suffix in _MEDIA
    }
    return files | {"": files["index.html"]}


class _Guarded(RequestHandler):
    def initialize(self, cockpit: Cockpit) -> None:
        self.cockpit = cockpit

    def set_default_headers(self) -> None:
        self.clear_header("Server")
        for name, value in guards.HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        path, headers = self.request.path, self.request.headers
        if words := self.cockpit.gate.objection(path, headers.get("Host"), headers.get("Origin")):
            self.refuse(HTTPStatus.FORBIDDEN, words)

    def refuse(self, status: HTTPStatus, words: str) -> None:
        self.set_status(status)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(words + "\n")


class PageFile(_Guarded):
    def get(self) -> None:
        token, slash, name = self.request.path[1:].partition("/")
        if not slash:
            self.redirect(f"/{token}/")
        elif name in _files():
            media, content = _files()[name]
            self.set_header("Content-Type", f"{media}; charset=utf-8")
            self.finish(content)
        else:
            self.refuse(HTTPStatus.NOT_FOUND, "The cockpit has no such file.")


class LogFile(_Guarded):
    def get(self, attempt: str | None) -> None:
        try:
            path = self.cockpit.session.log_file(attempt or "")
            content = None if path is None else path.read_bytes()
        except (InputError, OSError) as fault:
            self.refuse(HTTPStatus.INTERNAL_SERVER_ERROR, f"The log cannot be had: {fault}")
            return
        if content is None:
            self.refuse(HTTPStatus.NOT_FOUND, "The cockpit has no such log.")
        else:
            self.set_header("Content-Type", "application/octet-stream")
            self.finish(content)


class PageSocket(_Guarded, WebSocketHandler):
    def open(self, *_: str, **__: str) -> None:
        self.set_nodelay(True)
        self._limit = guards.RateLimit()
        self._shown: dict[str, str] = {}
        self._writing: Future[None] | None = None
        self._last_sent = 0.0
        if len(self.cockpit.pages) < guards.MOST_PAGES:
            self.cockpit.welcome(self)
        else:  # A browser can read why a socket closed, but not why one was refused.
            self.close(_TRY_LATER, f"{guards.MOST_PAGES} pages are open on this flight already")

    def on_message(self, message: str | bytes) -> None:
        if self not in self.cockpit.pages:
            return
        if self._limit.admits_one():
            self.cockpit.hear(self, message)
        else:  # To drop only this message might leave a hand controller held over.
            self.close(_POLICY_VIOLATION, "too many messages")
            self.on_close()

    def on_close(self) -> None:
        if self in self.cockpit.pages:
            self.cockpit.part_with(self)

    def show(self, panels: Mapping[str, str]) -> None:
        """Send the panels, each in JSON, that have changed. A page that lags misses frames."""
        if self._writing is not None and not self._writing.done():
            return
        if news := [f'"{name}":{p}' for name, p in panels.items() if self._shown.get(name) != p]:
            self._shown = dict(panels)
        if news or time.monotonic() > self._last_sent + _HEARTBEAT:
            self._send("{" + ",".join(news) + "}")

    def tell(self, words: str, refused: object = None) -> None:
        self._send(json.dumps({"notice": words, "refused": refused}))

    def _send(self, text: str) -> None:
        self._last_sent = time.monotonic()
        with suppress(WebSocketClosedError):
            self._writing = self.write_message(text)
            self._writing.add_done_callback(_ignore_failure)


def _ignore_failure(writing: "Future[Any]") -> None:
    """A write fails only if the page has gone, which on_close deals with."""
    if not writing.cancelled():
        writing.exception()
