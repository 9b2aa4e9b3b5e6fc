"""What the server refuses. Every request goes to a server of the test's own, on 127.0.0.1."""

import asyncio
import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from gpc_exec.cockpit import guards
from tests.support.cockpit import served, session_of

MALFORMED = (
    *("", "{", "[]", "null", '{"do": "launch"}', '{"do": "keys"}', '{"do": "keys", "text": 3}'),
    *('{"do": "pause", "and": 1}', '{"do": "play", "speed": -1}', '{"do": "look", "spec": 99}'),
    *('{"do": "go_to", "seconds": NaN}', '{"do": "go_to", "seconds": 1e300}', "[" * 1000),
    *('{"do": "keys", "text": "\\ud800"}', '{"do": "keys", "text": "SPEC PRO"}'),
    *('{"do": "controls", "text": "THC +W"}', '{"do": "step", "checklist": "none", "place": 0}'),
    '{"do": "start", "name": "scenarios/bundled/prox-ops.yaml"}',
)


@pytest.fixture(scope="module")
def server():
    with served(session_of()) as server:
        yield server


def get(server, path, **headers):
    connection = HTTPConnection(guards.ADDRESS, server.gate.port, timeout=60)
    connection.request("GET", path.replace("TOKEN", server.gate.token), headers=headers)
    with connection.getresponse() as response:
        response.read()
    connection.close()
    return response


def socket_to(server, path="/TOKEN/socket", **headers):
    path = path.replace("TOKEN", server.gate.token)
    url = f"ws://{guards.ADDRESS}:{server.gate.port}{path}"
    return websocket_connect(HTTPRequest(url, headers=headers))


async def next_with(socket, key):
    """The next message's value for a key, or None if the server closes the socket first."""
    while (text := await asyncio.wait_for(socket.read_message(), 60)) is not None:
        if key in (message := json.loads(text)):
            return message[key]
    return None


async def assert_the_flight_goes_on(server):
    socket, then = await socket_to(server), server.session.timeline.now
    while server.session.timeline.now == then:
        assert await next_with(socket, "view")
    socket.close()
    await next_with(socket, "no such key")
    assert server.session.timeline.interventions == []


def test_it_listens_only_on_the_loopback_with_a_new_token_each_time(server):
    assert server._listener.getsockname()[0] == urlsplit(server.gate.url).hostname == "127.0.0.1"
    assert len(server.gate.token) >= 32
    assert guards.Gate(server.gate.port).token != server.gate.token


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/TOKEN/", {}, 200),
        ("/TOKEN/views/sky.js", {}, 200),
        ("/TOKEN", {}, 302),
        ("/TOKEN/../server.py", {}, 404),
        ("/TOKEN/run.mcap", {}, 200),
        ("/TOKEN/earlier-1/run.mcap", {}, 404),
        ("/wrong/run.mcap", {}, 403),
        ("/", {}, 403),
        ("/main.js", {}, 403),
        ("/TOKENx/", {}, 403),
        ("/%C3%A9/", {}, 403),
        ("/TOKEN/", {"Host": "elsewhere.test"}, 403),
        ("/TOKEN/", {"Host": "127.0.0.1:1"}, 403),
        ("/TOKEN/", {"Origin": "http://elsewhere.test"}, 403),
        ("/TOKEN/", {"Origin": "null"}, 403),
    ],
)
def test_a_file_needs_the_token_our_host_and_our_origin(server, path, headers, status):
    response = get(server, path, **headers)
    assert response.status == status
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]


def test_so_does_the_socket(server):
    port = server.gate.port
    renamed = {"Host": f"elsewhere.test:{port}", "Origin": f"http://elsewhere.test:{port}"}

    async def trial():
        for details in (
            {"path": "//socket"},
            {"path": "/wrong/socket"},
            {"Origin": "http://elsewhere.test"},
            {"Origin": f"http://127.0.0.1:{port + 1}", "Sec-Fetch-Site": "same-origin"},
            renamed,
        ):
            with pytest.raises(HTTPClientError, match="403"):
                await socket_to(server, **details)
        await assert_the_flight_goes_on(server)

    asyncio.run(trial())


def test_a_malformed_message_is_refused_in_words(server):
    async def trial():
        socket = await socket_to(server)
        for message in (*MALFORMED, b"\xff\x00"):
            await socket.write_message(message, binary=isinstance(message, bytes))
            assert await next_with(socket, "notice"), message
        socket.close()
        await assert_the_flight_goes_on(server)

    asyncio.run(trial())


def test_too_long_a_message_or_too_many_close_only_that_socket(server, monkeypatch):
    monkeypatch.setattr(guards, "MESSAGES_A_SECOND", 0)
    look = '{"do": "look", "spec": null}'

    async def trial():
        for messages, code in (
            ([look + " " * guards.LONGEST_MESSAGE], 1009),
            ([look] * (guards.LONGEST_BURST + 1), 1008),
        ):
            socket = await socket_to(server)
            for message in messages:
                await socket.write_message(message)
            assert await next_with(socket, "no such key") is None
            assert socket.close_code == code
            socket.close()
        await assert_the_flight_goes_on(server)

    asyncio.run(trial())


def test_time_stands_still_while_no_page_is_open(server):
    async def trial():
        while server.pages:
            await asyncio.sleep(0.01)
        left_at = server.session.timeline.now
        await asyncio.sleep(0.6)
        assert server.session.timeline.now == left_at
        await assert_the_flight_goes_on(server)

    asyncio.run(asyncio.wait_for(trial(), 60))


def test_the_allowance_of_messages_fills_again():
    now = [0.0]
    limit = guards.RateLimit(lambda: now[0])
    assert all(limit.admits_one() for _ in range(guards.LONGEST_BURST))
    now[0] = 1.0
    assert sum(limit.admits_one() for _ in range(100)) == guards.MESSAGES_A_SECOND
