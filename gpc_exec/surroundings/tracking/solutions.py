"""Put GPS solutions in the receivers' buffers, and see which of them navigation accepts."""

from compool import codes
from gpc_exec.flight.bus import Bus
from gpc_exec.surroundings.tracking.queue import REJECTED, USED, Queue
from scenarios.formats.tracking.readings import Samples

_FATES = {
    codes.RCVR_SELECTED: USED,
    **dict.fromkeys((codes.RCVR_POOR, codes.RCVR_JUMPED), REJECTED),
    **dict.fromkeys((codes.RCVR_OUTVOTED, codes.RCVR_UNCONFIRMED), REJECTED),
}


class SolutionFeed:
    """A solution arrives in the first sensor cycle after its time, and stays until the next."""

    def __init__(self, samples: Samples | None, bus: Bus, gmt: float) -> None:
        self._gps, self._buffers, self._gmt = bus.downlist.gps, bus.samples.gps, gmt
        self.queues = []
        if samples is not None:
            for number in sorted(set(samples.values[:, 0].tolist())):
                its = samples.values[:, 0] == number
                self.queues.append(Queue("gps", samples.seconds[its], samples.values[its]))

    def deliver(self, now: float) -> None:
        for queue in self.queues:
            if (index := queue.newest(now)) is not None:
                buffer, gmt = self._buffers[_receiver(queue)], self._gmt + queue.times[index]
                if buffer[0] != gmt:
                    _, *state, fom = queue.values[index].tolist()
                    buffer[:] = gmt, *state, 1.0, fom

    def before_navigation(self, now: float) -> None:
        for queue in self.queues:
            if queue.offered:
                # After a pause, a receiver is not believed until its second cycle.
                fate = _FATES.get(self._gps.gps_status[_receiver(queue)])
                if fate or queue.newest(now) != queue.passed:
                    queue.settle(fate or "declined")
            if (index := queue.newest(now)) is None:
                continue
            if self._gps.gps_running:
                queue.offer(index, now)
            else:
                queue.skip_through(index - 1, "not_ready")

    def fate_of_waiting(self, queue: Queue, index: int) -> str:
        return "not_reached"


def _receiver(queue: Queue) -> int:
    return int(queue.values[0, 0]) - 1
