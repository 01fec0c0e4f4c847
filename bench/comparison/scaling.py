"""sigscan beside itself: database size, workers, adding a signature, and plain reading."""
import shutil
import statistics
from collections.abc import Iterator
from pathlib import Path

from . import inputs
from .daemons import sigscan
from .peers import require_same
from .processes import SIGSCAN, Failure, run, timed
from .results import Row
from .setup import Setup

SIZES = (1_000, 30_000, 300_000)


def add(setup: Setup) -> Iterator[Row]:
    # A copy, so that the added signature stays out of other measurements.
    state = shutil.copytree(setup.shared.starts(setup.large, setup.pe).state, inputs.new_folder(), dirs_exist_ok=True)
    marker = "a marker added by the benchmark"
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
        starts, label = setup.shared.starts(database, setup.pe), f"{size:,}"
        yield Row(label, "s", ours=starts.first_seconds, column="First start")
        yield Row(label, "s", ours=starts.restart_seconds, column="Restart")
        yield Row(label, "MB/s", ours=starts.warm_speed, column="PE files")
        yield Row(label, "MB", ours=starts.memory, column="Peak resident memory")


def workers(setup: Setup) -> Iterator[Row]:
    two, one = (setup.shared.warm_sigscan(setup.full, setup.corpus, count)[1] for count in (2, 1))
    yield Row("The corpus, two workers", "MB/s", "one worker", None, two, one)


def two_beside_one(setup: Setup, file: Path, work: str, target: float | None) -> Row:
    # The corpus has warmed both daemons, so one more pass is enough.
    daemons = (setup.shared.warm_sigscan(setup.full, setup.corpus, count)[0] for count in (2, 1))
    two, one = (daemon.speed(file, min(1, setup.warm_up), setup.passes) for daemon in daemons)
    return Row(f"{work}, two workers", "MB/s", "one worker", target, two, one)


def tar(setup: Setup) -> Iterator[Row]:
    row = two_beside_one(setup, inputs.tar_of(setup.corpus), "One tar of the corpus", 1.6)
    planted = inputs.tar_of(inputs.plant_literals(setup.full))
    require_same([setup.shared.warm_sigscan(setup.full, setup.corpus, count)[0].all_hits(planted) for count in (2, 1)])
    yield row


def one_file(setup: Setup) -> Iterator[Row]:
    file = inputs.fill((file.read_bytes() for file in inputs.files(setup.corpus)), 10 * setup.size)
    yield two_beside_one(setup, file, f"One file of {inputs.megabytes(file):g} MB", None)


def read_all(files: list[Path]) -> None:
    buffer = bytearray(1 << 18)
    for file in files:
        with file.open("rb", buffering=0) as source:
            while source.readinto(buffer):
                pass


def reading(setup: Setup) -> Iterator[Row]:
    files = inputs.files(setup.corpus)
    seconds = statistics.median(timed(lambda: read_all(files))[0] for _ in range(5))
    _, ours = setup.shared.warm_sigscan(setup.body, setup.corpus, 1)
    yield Row("Body signatures, one worker", "MB/s", "plain reading", None, ours, inputs.megabytes(setup.corpus) / seconds)
