"""Starts programs, waits for them, and ends them."""

import contextlib
import os
import signal
import socket
import subprocess
import time

LOOPBACK = "127.0.0.1"
TIMEOUT_SECONDS = 60


class Failure(Exception):
    """A program could not be driven, so there is no outcome to compare."""


def run(*command, timeout=TIMEOUT_SECONDS, **options):
    """Runs a command to its end, and returns it with its output and errors in `stdout`."""
    try:
        return subprocess.run(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=timeout,
            **options,
        )
    except subprocess.TimeoutExpired:
        raise Failure(f"{command[0]} did not end in {timeout} seconds") from None


def output_of(*command, **options):
    """Returns the output of a command that has to succeed."""
    result = run(*command, **options)
    output = result.stdout.decode(errors="replace")
    if result.returncode:
        raise Failure(f"{command[0]} ended with status {result.returncode}:\n{output}")
    return output


class Server:
    """A program that runs, in a process group of its own, until its `with` block ends."""

    def __init__(self, folder, *command):
        self._name = command[0]
        self._output = folder / "output.log"
        with self._output.open("wb") as output:
            self._process = subprocess.Popen(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        self.pid = self._process.pid

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        # Nothing needs an orderly end, and Debian stops clamonacc in this way too.
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGKILL)
        self._process.wait()

    def output(self):
        return self._output.read_text(errors="replace")

    def require_running(self):
        if self._process.poll() is not None:
            self._fail(f"ended with status {self._process.returncode}")

    def wait_until(self, is_ready):
        """Polls a function, for which an `OSError` means "not yet"."""
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while time.monotonic() < deadline:
            self.require_running()
            with contextlib.suppress(OSError):
                if is_ready():
                    return
            time.sleep(0.05)
        self._fail(f"is not ready after {TIMEOUT_SECONDS} seconds")

    def _fail(self, what):
        raise Failure(f"{self._name} {what}:\n{self.output()[-2000:]}")


def free_port():
    with socket.create_server((LOOPBACK, 0)) as listener:
        return listener.getsockname()[1]


def connect(path):
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(TIMEOUT_SECONDS)
    try:
        connection.connect(str(path))
    except OSError:
        connection.close()
        raise
    return connection
