"""Every measurement of speed, as `make bench` runs them: python -m benchmarks"""

import os
import subprocess
import sys

BENCHMARKS = (
    "headline",
    "releases",
    "shares",
    "peers lamberthub brahe heyoka",
    "speed",
    "long_flights",
    "two_days",
    "growth",
    "reverse",
    "executive",
    "video_docking 5",
    "campaign",
    "safety",
    "smoother speed",
    "catalogues",
    "cockpit",
)


def main() -> None:
    """Each has its own process, so that none inherits another's memory or stops the rest."""
    # Idle BLAS threads spin, which would be charged to whichever side was being timed.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    failed = []
    for name in BENCHMARKS:
        if subprocess.call([sys.executable, "-m", *f"benchmarks.{name}".split()], env=environment):
            failed.append(name)
        print(flush=True)
    if failed:
        sys.exit(f"Missed a limit, or failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
