"""Running other programs, and failing with a reason."""
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parents[2]
SIGSCAN = ROOT / "sigscan"
T = TypeVar("T")


class Failure(Exception):
    """A measurement cannot be made, or cannot be trusted."""


def say(message: str) -> None:
    print(f"compare: {message}", file=sys.stderr, flush=True)


def run(*command: object, fine: tuple[int, ...] = (0,)) -> str:
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    except FileNotFoundError:
        raise Failure(f"{words[0]} is not installed") from None
    if done.returncode not in fine:
        raise Failure(f"{words[0]} exited with {done.returncode}: {(done.stderr or done.stdout).strip()[-500:]}")
    return done.stdout


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result
