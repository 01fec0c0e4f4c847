"""What a run was given."""
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Setup:
    corpus: Path
    pe: Path
    body: list[Path]
    full: list[Path]
    yara: list[Path]
    large: list[Path]
    ours: bool
    peer: bool
    warm_up: int
    passes: int
    size: int
    stream_seconds: float
