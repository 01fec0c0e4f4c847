"""Rows of figures, and the JSON file that collects them over several runs."""
import json
from dataclasses import asdict, dataclass
from pathlib import Path

from .processes import Failure

VERSION = 1


@dataclass
class Row:
    work: str
    unit: str
    beside: str = ""
    target: float | None = None
    ours: float | None = None
    other: float | None = None
    # The other side was stopped, so its speed is an upper bound.
    cut_short: bool = False
    # Set for a cell of the table by database size.
    column: str = ""

    @property
    def ratio(self) -> float | None:
        """How many times better sigscan is: faster, sooner or smaller."""
        if self.ours is None or self.other is None:
            return None
        return self.ours / self.other if self.unit.endswith("/s") else self.other / self.ours


@dataclass
class Measurement:
    rows: list[Row]
    conditions: dict[str, str]


Results = dict[str, Measurement]


def load(file: Path) -> Results:
    try:
        stored = json.loads(file.read_bytes())
        if stored["version"] != VERSION:
            raise Failure(f"{file} has version {stored['version']}, not {VERSION}")
        return {name: Measurement([Row(**row) for row in each["rows"]], each["conditions"])
                for name, each in stored["measurements"].items()}
    except (ValueError, KeyError, TypeError) as cause:
        raise Failure(f"{file} is not a file of results: {cause!r}") from None


def save(file: Path, results: Results) -> None:
    stored = {"version": VERSION, "measurements": {name: asdict(each) for name, each in results.items()}}
    file.write_text(json.dumps(stored, indent=1) + "\n")
