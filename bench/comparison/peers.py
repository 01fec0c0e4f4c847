"""The measurements that have a target as a ratio to a peer."""
import itertools
import json
import re
import statistics
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import inputs
from .daemons import Daemon, Hits, clamd, sigscan
from .processes import ROOT, SIGSCAN, Failure, run, say, timed
from .results import Row
from .setup import Setup

CONNECTIONS = 16
VARIABLES = ("filename", "filepath", "extension", "filetype", "owner")
EXTERNALS = [f"--define={name}=" for name in VARIABLES]
# A folder of documents is small, so the JIT compiler needs more passes over it.
DOCUMENT_WARM_UP = 3


def require_same(sides: list[Hits]) -> None:
    if not all(sides):
        raise Failure("a side found none of the planted hits")
    if difference := sorted(sides[0] ^ sides[-1]):
        raise Failure(f"the sides differ in {len(difference)} planted hits, such as {difference[:3]}")
    say(f"{len(sides[0])} planted hits" + (", the same on both sides" if len(sides) > 1 else ""))


def multiscan(setup: Setup, database: list[Path], corpus: Path, work: str, target: float) -> Row:
    row, planted, hits = Row(work, "MB/s", "clamd", target), inputs.plant_literals(database), []
    if setup.ours:
        daemon, row.ours = setup.shared.warm_sigscan(database, corpus)
        hits.append(daemon.all_hits(planted))
    if setup.peer:
        daemon = setup.shared.clamd(database)
        hits.append(daemon.all_hits(planted))
        row.other = daemon.speed(corpus, 0, 1)
    require_same(hits)
    return row


def body(setup: Setup) -> Iterator[Row]:
    yield multiscan(setup, setup.body, setup.corpus, "Body signatures", 20)


def second_corpus(setup: Setup) -> Iterator[Row]:
    yield multiscan(setup, setup.body, setup.second_corpus, "Body signatures, second corpus", 20)


def full(setup: Setup) -> Iterator[Row]:
    yield multiscan(setup, setup.full, setup.corpus, "Body, logical and hash signatures", 60)


def documents(setup: Setup) -> Iterator[Row]:
    folder, planted = inputs.documents(setup.documents), inputs.plant_literals(setup.body)
    every = inputs.files(folder)
    with sigscan(setup.body) as ours:
        # Both choose the files even with --only, so that they are always the same.
        peer = setup.shared.clamd(setup.body)
        with ThreadPoolExecutor(2) as pool:
            for_peer = set(itertools.compress(every, pool.map(peer.calls_clean, every)))
        # Not in clamd's protocol, where sigscan too answers OK for a document that it cannot open.
        output = run(SIGSCAN, "scan", "--json", f"--socket={ours.address}", folder, fine=(0, 1, 2))
        reports = (json.loads(line) for line in output.split("\n") if line)
        for_us = {Path(report["path"]) for report in reports if report["verdict"] == "clean"}
        say(f"of {len(every)} documents, sigscan calls {len(for_us)} clean, and clamd {len(for_peer)}")
        kept = for_us & for_peer
        if not kept:
            raise Failure(f"{setup.documents} has no mail, Office or PDF file that both sides call clean")
        for file in set(every) - kept:
            file.unlink()
        say(f"{len(kept)} documents are used, {inputs.megabytes(folder):.1f} MB")
        row = Row(f"Mail, Office and PDF, {len(kept):,} of {len(every):,} files", "MB/s", "clamd", 10)
        if setup.ours:
            row.ours = ours.speed(folder, DOCUMENT_WARM_UP * setup.warm_up, setup.passes)
        if setup.peer:
            row.other = peer.speed(folder, 0, 1)
        require_same([ours.all_hits(planted), peer.all_hits(planted)])
    yield row


def yara(setup: Setup) -> Iterator[Row]:
    rules = inputs.yara_files(setup.yara)
    planted, compiled = inputs.plant_yara_strings(rules), inputs.new_folder() / "rules"

    def by_sigscan(folder: Path) -> Hits:
        output = run(SIGSCAN, "scan", "--json", "--no-unpack", "--threads=1", *EXTERNALS,
                     *(f"--db={path}" for path in setup.yara), folder, fine=(0, 1))
        reports = [json.loads(line) for line in output.split("\n") if line]
        if unread := [report["path"] for report in reports if report["problems"]]:
            raise Failure(f"sigscan did not scan {len(unread)} files in full, such as {unread[0]!r}")
        return {(report["path"], hit["signature"]) for report in reports for hit in report["hits"]}

    def by_yara(folder: Path) -> Hits:
        output = run("yara", "-w", "-r", "--threads=1", *EXTERNALS, "-C", compiled, folder)
        found = (line.partition(" ") for line in output.split("\n") if line)
        return {(path, f"YARA.{rule}") for rule, _, path in found}

    row, size, hits = Row("YARA rules, one thread, whole process", "MB/s", "yara", 3), inputs.megabytes(setup.corpus), []
    if setup.ours:
        hits.append(by_sigscan(planted))  # Also fills the compile cache.
        row.ours = size / statistics.median(timed(lambda: by_sigscan(setup.corpus))[0] for _ in range(setup.passes))
    if setup.peer:
        run("yarac", "-w", *EXTERNALS, *(f"n{number}:{file}" for number, file in enumerate(rules)), compiled)
        hits.append(by_yara(planted))
        row.other = size / timed(lambda: by_yara(setup.corpus))[0]
    require_same(hits)
    yield row


def literals(setup: Setup) -> Iterator[Row]:
    output = run(ROOT / "bench/literals", *setup.body, setup.corpus)
    figures = re.search(r"(\d+) literals.*sigscan (\d+) MB/s, Hyperscan (\d+) MB/s", output, re.DOTALL)
    if not figures:
        raise Failure(f"bench/literals printed {output!r}")
    count, ours, peer = map(int, figures.groups())
    yield Row(f"{count:,} literals, one core", "MB/s", "Hyperscan", 2.5, ours, peer)


def large(setup: Setup) -> Iterator[Row]:
    cold = Row("Large database, PE files, first scan", "MB/s", "clamd", 100)
    warm = Row("Large database, PE files, warm", "MB/s", "clamd")
    first = Row("Large database, first start", "s", "clamd", 1)
    restart = Row("Large database, restart", "s", "clamd", 8)
    memory = Row("Large database, peak resident memory", "MB", "clamd", 2.5)
    planted, hits = inputs.plant_literals(setup.large), []
    if setup.ours:
        starts = setup.shared.starts(setup.large, setup.pe)
        first.ours, restart.ours, memory.ours = starts.first_seconds, starts.restart_seconds, starts.memory
        cold.ours, warm.ours = starts.first_speed, starts.warm_speed
        with sigscan(setup.large, state=starts.state) as daemon:
            hits.append(daemon.all_hits(planted))
    if setup.peer:
        with clamd(setup.large) as daemon:
            first.other = restart.other = daemon.ready_seconds
            hits.append(daemon.all_hits(planted))
            cold.other = warm.other = daemon.speed(setup.pe, 0, 1)
            memory.other = daemon.memory()
    require_same(hits)
    yield from (cold, warm, first, restart, memory)


def instream(setup: Setup) -> Iterator[Row]:
    client, bodies = inputs.new_folder() / "instream", inputs.stream_bodies(setup.corpus)
    run("gcc", "-O2", "-o", client, ROOT / "bench/instream.c")
    planted = inputs.files(inputs.plant_literals(setup.full))
    hits: list[Hits] = []

    def rate(daemon: Daemon, warm_up: int, passes: int) -> float:
        hits.append({(file.name, "FOUND") for file in planted if daemon.finds_in_stream(file.read_bytes())})
        rates = []
        for _ in range(warm_up + passes):
            output = run(client, daemon.address, bodies, inputs.STREAM_SIZE, CONNECTIONS, setup.stream_seconds)
            verdicts, errors, seconds, busy = map(float, output.split())
            say(f"{daemon.name}: {verdicts / seconds:.0f} verdicts a second, {errors:.0f} errors, "
                f"client at {busy / seconds:.0%} of a core")
            rates.append(verdicts / seconds)
        return statistics.median(rates[warm_up:])

    row = Row(f"4 KB INSTREAM, {CONNECTIONS} connections", "requests/s", "clamd", 10)
    if setup.ours:
        with sigscan(setup.full) as daemon:
            row.ours = rate(daemon, setup.warm_up, setup.passes)
    if setup.peer:
        row.other = rate(setup.shared.clamd(setup.full), 1, 1)
    require_same(hits)
    yield row
