"""Who may talk to the cockpit, and how much.

Any page in the user's browser can send requests to 127.0.0.1, and can point a name of its own at
that address. So each request must know the token, name this host, and come from our own page.
"""

import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field

ADDRESS = "127.0.0.1"
LONGEST_MESSAGE = 2048
"""In bytes."""
MESSAGES_A_SECOND, LONGEST_BURST = 60, 120
MOST_PAGES = 8
_HTTP_PORT = 80

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


@dataclass(frozen=True)
class Gate:
    port: int
    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))

    @property
    def url(self) -> str:
        """The token is a folder, so that every relative address on the page has it too."""
        return f"http://{ADDRESS}:{self.port}/{self.token}/"

    def objection(self, path: str, host: str | None, origin: str | None) -> str:
        """Why a request is refused. It is empty if the request may pass."""
        ports = (f":{self.port}", "") if self.port == _HTTP_PORT else (f":{self.port}",)
        if host not in {name + port for name in (ADDRESS, "localhost") for port in ports}:
            return "The cockpit answers only to its own address."
        if origin not in (None, f"http://{host}"):
            return "The cockpit answers only to its own page."
        offered = path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(offered.encode(errors="replace"), self.token.encode()):
            return "Open the whole address that gpc fly printed, with its token."
        return ""


class RateLimit:
    """An allowance of messages, which fills again with time."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._last, self._allowance = clock, clock(), float(LONGEST_BURST)

    def admits_one(self) -> bool:
        now = self._clock()
        earned, self._last = (now - self._last) * MESSAGES_A_SECOND, now
        self._allowance = min(self._allowance + earned, LONGEST_BURST) - 1
        return self._allowance >= 0
