"""The measurements of one warm thread inside a process, without a daemon."""
import statistics
import subprocess
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path

from . import inputs, jvm
from .daemons import Hits
from .peers import VARIABLES, require_same
from .processes import ROOT, Failure, say
from .results import Row
from .setup import Setup

ALLOCATION_LIMIT = 0.1


class FolderScanner:
    """A process that answers as FolderScan.java describes."""

    def __init__(self, name: str, process: subprocess.Popen):
        self.name, self.process = name, process
        self.refused = {Path(line.removeprefix("refused ")) for line in self.answer()[0]}

    def answer(self) -> tuple[list[str], list[float]]:
        lines = []
        for line in self.process.stdout:
            if line.startswith("done"):
                return lines, [float(figure) for figure in line.split()[1:]]
            lines.append(line.rstrip("\n"))
        raise Failure(f"{self.name} exited with {self.process.wait()}")

    def ask(self, folder: Path) -> tuple[list[str], list[float]]:
        print(folder, file=self.process.stdin, flush=True)
        return self.answer()

    def hits(self, folder: Path) -> Hits:
        return {(file, signature) for _, signature, file in (line.split(" ", 2) for line in self.ask(folder)[0])}

    def speed(self, folder: Path, warm_up: int, passes: int) -> float:
        """The median in MB/s."""
        seconds = [self.ask(folder)[1][0] for _ in range(warm_up + passes)]
        say(f"{self.name}: passes of {' '.join(f'{each:.2f}' for each in seconds)} s")
        return inputs.megabytes(folder) / statistics.median(seconds[warm_up:])

    def allocation(self, folder: Path, warm_up: int) -> float:
        """Bytes allocated for each byte scanned. One pass will do, as noise does not change it."""
        allocated = [self.ask(folder)[1][1] for _ in range(warm_up + 1)]
        return allocated[-1] / 1e6 / inputs.megabytes(folder)


@contextmanager
def running(name: str, command: list[object]) -> Iterator[FolderScanner]:
    with subprocess.Popen([str(word) for word in command], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          encoding="utf-8", errors="replace") as process:
        try:
            yield FolderScanner(name, process)
        finally:
            process.kill()


def sigscan(database: list[Path], source: str, cache: Path) -> AbstractContextManager[FolderScanner]:
    return running("sigscan", jvm.command("dev.sigscan.bench.FolderScan", source, cache, ",".join(VARIABLES), *database))


def yara_x(setup: Setup) -> Iterator[Row]:
    every = rules = inputs.yara_files(setup.yara)
    with ExitStack() as stack:
        while True:
            if not rules:
                raise Failure("there is no rule file that both sides accept")
            # Both load even with --only, so that the rules are always the same.
            ours = stack.enter_context(sigscan(rules, "memory", inputs.new_folder()))
            peer = stack.enter_context(
                running("YARA-X", ["node", ROOT / "bench/yara-x.js", setup.yara_x, ",".join(VARIABLES), *rules]))
            if not (refused := ours.refused | peer.refused):
                break
            if strangers := refused - set(rules):
                raise Failure(f"{min(strangers)} is refused, and cannot be left out because another file includes it")
            say(f"sigscan refuses rules in {len(ours.refused)} files, and YARA-X in {len(peer.refused)}")
            rules = [file for file in rules if file not in refused]
            stack.close()
        say(f"{len(rules)} of {len(every)} rule files are used")
        row = Row("YARA rules, one warm thread", "MB/s", "YARA-X", 4)
        planted, hits = inputs.plant_yara_strings(rules), []
        if setup.ours:
            row.ours = ours.speed(setup.corpus, setup.warm_up, setup.passes)
            hits.append(ours.hits(planted))
        if setup.peer:
            hits.append(peer.hits(planted))
            row.other = peer.speed(setup.corpus, 0, setup.passes)
    require_same(hits)
    yield row


def allocation(setup: Setup) -> Iterator[Row]:
    databases = {"body signatures": setup.body, "body, logical and hash signatures": setup.full,
                 "YARA rules": setup.yara, "large database": setup.large}
    for name, database in databases.items():
        if not database:
            continue
        # The daemon's compiled signatures save compiling the large database again.
        cache = setup.shared.starts(database, setup.pe).state / "cache" if database is setup.large else inputs.new_folder()
        is_yara = database is setup.yara
        planted = inputs.plant_yara_strings(inputs.yara_files(database)) if is_yara else inputs.plant_literals(database)
        with sigscan(database, "files", cache) as scanner:
            allocated = scanner.allocation(setup.corpus, setup.warm_up)
            require_same([scanner.hits(planted)])
        yield Row(f"Allocation, {name}", "bytes a byte", "limit", 1, allocated, ALLOCATION_LIMIT)
