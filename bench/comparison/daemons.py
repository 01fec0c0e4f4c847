"""The two daemons, both driven through clamd's protocol."""
import re
import socket
import statistics
import struct
import subprocess
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path

from .inputs import files, megabytes, new_folder
from .processes import SIGSCAN, Failure, say, timed

Hits = set[tuple[str, str]]
START_LIMIT = 600
CLAMD_SIZE_LIMITS = ("MaxFileSize", "MaxScanSize", "StreamMaxLength", "MaxEmbeddedPE", "MaxHTMLNormalize",
                     "MaxHTMLNoTags", "MaxScriptNormalize", "PCREMaxFileSize")


@dataclass
class Daemon:
    name: str
    pid: int
    address: Path
    ready_seconds: float = 0

    def ask(self, command: str, payload: bytes = b"", timeout: float | None = None) -> list[str]:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(timeout)
            connection.connect(str(self.address))
            connection.sendall(f"z{command}\0".encode() + payload)
            reply = b"".join(iter(lambda: connection.recv(1 << 16), b""))
        if not reply:
            raise Failure(f"{self.name} did not answer {command}")
        return reply.decode(errors="replace").rstrip("\0").split("\0")

    def scan(self, path: Path, command: str = "MULTISCAN", timeout: float | None = None) -> Hits:
        replies = self.ask(f"{command} {path}", timeout=timeout)
        # A file that was not read to its end would flatter the speed.
        if failed := [reply for reply in replies if not reply.endswith((" OK", " FOUND"))]:
            raise Failure(f"{self.name} did not scan {len(failed)} files in full, such as {failed[0]!r}")
        found = (re.fullmatch(r"(.*): (.*?)(?:\.UNOFFICIAL)? FOUND", reply) for reply in replies)
        # In this dialect sigscan spells the spaces and colons of a name as underscores.
        return {(hit[1], re.sub("[ :]", "_", hit[2])) for hit in found if hit}

    def all_hits(self, folder: Path) -> Hits:
        # File by file, because on a folder this command stops at the first infected one.
        return {hit for file in files(folder) for hit in self.scan(file, "ALLMATCHSCAN")}

    def calls_clean(self, file: Path) -> bool:
        return all(reply.endswith(" OK") for reply in self.ask(f"SCAN {file}"))

    def finds_in_stream(self, content: bytes) -> bool:
        return self.ask("INSTREAM", struct.pack(">I", len(content)) + content + bytes(4))[0].endswith(" FOUND")

    def speed(self, path: Path, warm_up: int, passes: int) -> float:
        """The median in MB/s."""
        seconds = [timed(lambda: self.scan(path))[0] for _ in range(warm_up + passes)]
        say(f"{self.name}: passes of {' '.join(f'{each:.2f}' for each in seconds)} s")
        return megabytes(path) / statistics.median(seconds[warm_up:])

    def memory(self, field: str = "VmHWM") -> float:
        """In MB."""
        status = dict(line.split(":", 1) for line in Path(f"/proc/{self.pid}/status").read_text().splitlines())
        return int(status[field].split()[0]) * 1024 / 1e6

    def answers(self) -> bool:
        try:
            return self.ask("PING") == ["PONG"]
        except (FileNotFoundError, ConnectionError):
            return False


@contextmanager
def running(name: str, command: list[str], address: Path) -> Iterator[Daemon]:
    log = address.with_name("log")
    start = time.perf_counter()
    with log.open("wb") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        daemon = Daemon(name, process.pid, address)
        while not daemon.answers():
            if process.poll() is not None or time.perf_counter() - start > START_LIMIT:
                raise Failure(f"{name} did not start: {log.read_text(errors='replace')[-500:]}")
            time.sleep(0.005)
        daemon.ready_seconds = time.perf_counter() - start
        yield daemon
    finally:
        process.terminate()
        try:
            process.wait(5)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def sigscan(database: list[Path], workers: int = 2, state: Path | None = None) -> AbstractContextManager[Daemon]:
    address = new_folder() / "socket"
    return running("sigscan", [str(SIGSCAN), "daemon", "--no-cache", f"--threads={workers}", f"--socket={address}",
                               f"--state={state or new_folder()}", *(f"--db={path}" for path in database)], address)


def clamd(database: list[Path]) -> AbstractContextManager[Daemon]:
    home, links = new_folder(), new_folder()
    for number, file in enumerate(files(*database)):
        taken = (links / file.name).exists()
        (links / (f"{number}-{file.name}" if taken else file.name)).symlink_to(file)
    settings = {
        "LocalSocket": home / "socket", "DatabaseDirectory": links, "TemporaryDirectory": home,
        "Foreground": "yes", "DisableCache": "yes", "SelfCheck": 0,
        # MULTISCAN keeps one thread to walk the folder and wait, so two workers take three.
        "MaxThreads": 3,
        "MaxScanTime": 0, "MaxFiles": 0, "MaxDirectoryRecursion": 100, **dict.fromkeys(CLAMD_SIZE_LIMITS, "2000M"),
    }
    (home / "clamd.conf").write_text("".join(f"{key} {value}\n" for key, value in settings.items()))
    return running("clamd", ["clamd", f"--config-file={home / 'clamd.conf'}"], home / "socket")
