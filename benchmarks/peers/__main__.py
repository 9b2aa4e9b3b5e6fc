"""Our speed beside the peers': python -m benchmarks.peers [PEER]..."""

import importlib.util
import sys

from benchmarks.peers import lambert, prediction, simulator
from benchmarks.peers.row import HEADS
from benchmarks.tables import print_table

COMPARISONS = {
    "Basilisk": simulator.beside_basilisk,
    "lamberthub": lambert.beside_lamberthub,
    "brahe": prediction.beside_brahe,
    "heyoka": prediction.beside_heyoka,
}


def main() -> None:
    peers = sys.argv[1:] or list(COMPARISONS)
    if unknown := set(peers) - COMPARISONS.keys():
        sys.exit(f"{min(unknown)} is not a peer; choose from {', '.join(COMPARISONS)}")
    installed = [peer for peer in peers if importlib.util.find_spec(peer)]
    rows = [row for peer in installed for row in COMPARISONS[peer]()]
    print_table(HEADS, [row.cells() for row in rows])
    if missing := [peer for peer in peers if peer not in installed]:
        print(f"\nNot installed, so not measured: {', '.join(missing)}.")
        print("See docs/explanation/performance.md.")
    sys.exit(any(row.is_missed for row in rows))


if __name__ == "__main__":
    main()
