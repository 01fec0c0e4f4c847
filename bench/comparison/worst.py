"""Content that keeps a matcher busy without ever matching."""
from collections.abc import Iterator
from pathlib import Path

from . import inputs
from .daemons import Daemon, sigscan
from .peers import require_same
from .processes import Failure, timed
from .results import Row
from .setup import Setup

PEER_SECONDS = 30
# Time counts as linear if ten times the size keeps this share of the speed.
LINEAR = 0.8


def require_clean(daemon: Daemon, file: Path, timeout: float | None = None) -> None:
    if hits := daemon.scan(file, "SCAN", timeout):
        raise Failure(f"{daemon.name} found {min(hits)[1]} in a worst case, and so may have stopped early")


def worst(setup: Setup) -> Iterator[Row]:
    planted = inputs.plant_literals(setup.body)
    for name, block in (("All zeros", bytes(1 << 20)), ("Signature prefixes", inputs.near_misses(setup.body))):
        files, hits = [inputs.fill([block], size) for size in (setup.size, 10 * setup.size)], []
        small, big = rows = [Row(f"{name}, {inputs.megabytes(file):g} MB", "MB/s", "clamd", 1) for file in files]
        if setup.ours:
            with sigscan(setup.body) as daemon:
                hits.append(daemon.all_hits(planted))
                # The larger file first, so that a cold JVM cannot make the growth look better than it is.
                for row, file in zip(rows[::-1], files[::-1]):
                    require_clean(daemon, file)
                    row.ours = daemon.speed(file, 1, setup.passes)
        if setup.peer:
            hits.append(setup.shared.clamd(setup.body).all_hits(planted))
            for row, file in zip(rows, files):
                daemon = setup.shared.clamd(setup.body)
                try:
                    seconds, _ = timed(lambda: require_clean(daemon, file, PEER_SECONDS))
                except TimeoutError:
                    seconds, row.cut_short = PEER_SECONDS, True
                    setup.shared.stop_daemons()  # clamd is still scanning.
                row.other = inputs.megabytes(file) / seconds
        require_same(hits)
        yield from rows
        if setup.ours:
            yield Row(f"{name}, ten times the size", "MB/s", "smaller file", LINEAR, big.ours, small.ours)
