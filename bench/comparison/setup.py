"""What a run was given."""
from dataclasses import dataclass
from pathlib import Path

from .shared import Shared


@dataclass(frozen=True)
class Setup:
    corpus: Path
    pe: Path
    second_corpus: Path | None
    documents: Path | None
    body: list[Path]
    full: list[Path]
    yara: list[Path]
    large: list[Path]
    yara_x: Path | None
    ours: bool
    peer: bool
    warm_up: int
    passes: int
    size: int
    stream_seconds: float
    shared: Shared
