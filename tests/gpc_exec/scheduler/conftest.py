import pytest

from gpc_exec.scheduler import Executive
from tests.support.executives import slices

MS = 1000
MINOR_CYCLE = 40 * MS


class Bench(Executive):
    """An executive that logs each dispatch, and reports in milliseconds."""

    def __init__(self, now=0):
        super().__init__(MINOR_CYCLE, now)
        self.log = []

    def note(self, what):
        self.log.append((what, self.now / MS))

    def add(self, name, priority=1, cost=0, body=None, **clauses):
        def task():
            self.note(name)
            return body() if body else None

        process = self.declare(name, task, priority=priority, cost=cost * MS)
        self.schedule(name, **clauses)
        return process

    def do(self, ms, action, *arguments):
        """Act from a task above all others."""
        self.declare(name := f"do {len(self.processes)}", lambda: action(*arguments), priority=999)
        self.schedule(name, at=ms * MS)

    def go(self, ms):
        self.run(ms * MS)
        assert not [alarm.traceback or alarm.message for alarm in self.alarms if not alarm.kind]

    def times(self, what):
        return [time for name, time in self.log if name == what]

    @property
    def slices(self):
        return [(name, start / MS, end / MS) for name, start, end in slices(self)]


@pytest.fixture
def bench():
    return Bench()
