"""The daemons and figures that several measurements use, so that a run pays for each once."""
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from . import daemons, inputs
from .daemons import Daemon


@dataclass(frozen=True)
class Starts:
    """sigscan's first start, its restart, and the scans after that."""
    state: Path
    first_seconds: float
    restart_seconds: float
    first_speed: float
    warm_speed: float
    memory: float


class Shared:
    def __init__(self, warm_up: int, passes: int):
        self.warm_up, self.passes = warm_up, passes
        self.stack = ExitStack()
        self.running: dict[tuple, Daemon] = {}
        self.speeds: dict[tuple, float] = {}
        self.started: dict[tuple, Starts] = {}

    def stop_daemons(self) -> None:
        self.running.clear()
        self.speeds.clear()
        self.stack.close()

    def clamd(self, database: list[Path]) -> Daemon:
        key = ("clamd", *database)
        if key not in self.running:
            self.running[key] = self.stack.enter_context(daemons.clamd(database))
        return self.running[key]

    def warm_sigscan(self, database: list[Path], corpus: Path, workers: int = 2) -> tuple[Daemon, float]:
        """A daemon that has scanned the corpus, and its speed on it."""
        key = ("sigscan", corpus, workers, *database)
        if key not in self.running:
            self.running[key] = self.stack.enter_context(daemons.sigscan(database, workers))
            self.speeds[key] = self.running[key].speed(corpus, self.warm_up, self.passes)
        return self.running[key], self.speeds[key]

    def starts(self, database: list[Path], files: Path) -> Starts:
        key = (files, *database)
        if key not in self.started:
            state = inputs.new_folder()
            with daemons.sigscan(database, state=state) as first:
                pass
            with daemons.sigscan(database, state=state) as again:
                cold = again.speed(files, 0, 1)
                warm = again.speed(files, max(0, self.warm_up - 1), self.passes)
                self.started[key] = Starts(state, first.ready_seconds, again.ready_seconds, cold, warm, again.memory())
        return self.started[key]
