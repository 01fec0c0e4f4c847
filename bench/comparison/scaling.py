"""sigscan beside itself: database size, workers, adding a signature, and plain reading."""
import statistics
from collections.abc import Iterator
from pathlib import Path

from . import inputs
from .daemons import sigscan
from .processes import SIGSCAN, Failure, run, timed
from .results import Row
from .setup import Setup

SIZES = (1_000, 30_000, 300_000)


def add(setup: Setup) -> Iterator[Row]:
    state, marker = inputs.new_folder(), "a marker added by the benchmark"
    with sigscan(setup.large, state=state):
        pass
    with sigscan(setup.large, state=state) as daemon:
        daemon.scan(setup.pe)
        before = daemon.memory("VmRSS")
        seconds, _ = timed(lambda: run(SIGSCAN, "db", "add", "Bench.Added", "--text", marker, "--socket", daemon.address))
        peak = daemon.memory()
        if not daemon.finds_in_stream(marker.encode()):
            raise Failure("the added signature does not match")
    yield Row("Large database, `db add`, whole command", "s", "limit", 1, seconds, 1)
    yield Row("Large database, peak memory after `db add`", "MB", "resident before", 1 / 1.1, peak, before)


def sizes(setup: Setup) -> Iterator[Row]:
    total = inputs.count_signatures(setup.large)
    for size in (*(size for size in SIZES if size < total), total):
        database = setup.large if size == total else [inputs.thin(setup.large, size, total)]
        state, label = inputs.new_folder(), f"{size:,}"
        with sigscan(database, state=state) as daemon:
            yield Row(label, "s", ours=daemon.ready_seconds, column="First start")
        with sigscan(database, state=state) as daemon:
            yield Row(label, "s", ours=daemon.ready_seconds, column="Restart")
            yield Row(label, "MB/s", ours=daemon.speed(setup.pe, setup.warm_up, setup.passes), column="PE files")
            yield Row(label, "MB", ours=daemon.memory(), column="Peak resident memory")


def speed(setup: Setup, path: Path, workers: int) -> float:
    with sigscan(setup.full, workers) as daemon:
        return daemon.speed(path, setup.warm_up, setup.passes)


def workers(setup: Setup) -> Iterator[Row]:
    yield Row("The corpus, two workers", "MB/s", "one worker", None,
              speed(setup, setup.corpus, 2), speed(setup, setup.corpus, 1))


def one_file(setup: Setup) -> Iterator[Row]:
    file = inputs.fill((file.read_bytes() for file in inputs.files(setup.corpus)), 10 * setup.size)
    yield Row(f"One file of {inputs.megabytes(file):g} MB, two workers", "MB/s", "one worker", None,
              speed(setup, file, 2), speed(setup, file, 1))


def read_all(files: list[Path]) -> None:
    buffer = bytearray(1 << 18)
    for file in files:
        with file.open("rb", buffering=0) as source:
            while source.readinto(buffer):
                pass


def reading(setup: Setup) -> Iterator[Row]:
    files = inputs.files(setup.corpus)
    seconds = statistics.median(timed(lambda: read_all(files))[0] for _ in range(5))
    with sigscan(setup.body, 1) as daemon:
        ours = daemon.speed(setup.corpus, setup.warm_up, setup.passes)
    yield Row("Body signatures, one worker", "MB/s", "plain reading", None, ours, inputs.megabytes(setup.corpus) / seconds)
