"""Measure time and memory. Each bench_*.py has a `measure()` that yields `Measurement`s."""

import shutil
import subprocess
import time
import tracemalloc
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """One of our figures beside its peer's: another tool, a limit, or our own smaller case."""

    case: str
    ours: float
    peer_name: str
    #: None where the peer is not installed.
    peer: float | None
    unit: str = "s"
    #: The target: ours / peer may be at most this. None where the figure is for information.
    most: float | None = None

    @property
    def ratio(self):
        return None if self.peer is None else self.ours / self.peer

    @property
    def verdict(self):
        if self.peer is None:
            return "peer absent"
        if self.most is None:
            return "no target"
        return "met" if self.ratio <= self.most else "MISSED"


def seconds(work, repeats=5):
    """The best of several runs, which is the least disturbed by other processes."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turn(ours, theirs, repeats=7):
    """The best time of each, taking turns, so that both meet the machine in the same states."""
    times = [(seconds(ours, 1), seconds(theirs, 1)) for _ in range(repeats)]
    return tuple(map(min, zip(*times, strict=True)))


def peak_megabytes(work):
    """The most memory that Python and numpy hold during the work, beyond what they held before."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def run_r(code, *arguments):
    """Run R code and return what it prints."""
    command = ["Rscript", "-e", code, *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def r_has(package):
    if not shutil.which("Rscript"):
        return False
    return run_r(f'cat(requireNamespace("{package}", quietly = TRUE))') == "TRUE"
