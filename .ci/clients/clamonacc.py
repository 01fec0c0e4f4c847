"""clamonacc, which blocks opens in one new folder and marks no mount or file system."""

import contextlib
import re
from pathlib import Path

from .files import USER, new_folder
from .processes import Failure, Server, run

# An open never ends if the daemon opens the file as a user that clamonacc does not exempt.
OPEN_TIMEOUT_SECONDS = 20


@contextlib.contextmanager
def start(daemon, folder, flags=(), deny_on_error=False):
    watched = new_folder(folder / "watched")
    config = folder / "clamd.conf"
    config.write_text(
        f"{daemon.config.read_text()}"
        f"OnAccessIncludePath {watched}\n"
        f"OnAccessExcludeUname {USER}\n"
        "OnAccessPrevention true\n"
        f"OnAccessCurlTimeout {OPEN_TIMEOUT_SECONDS * 1000}\n"
        f"OnAccessDenyOnError {'true' if deny_on_error else 'false'}\n"
    )

    def outcome(item):
        # Written elsewhere, so that only the open below is scanned.
        file = folder / item.name.replace(" ", "-")
        file.write_bytes(item.file)
        file = file.rename(watched / file.name)
        result = run("head", "--bytes=0", file, timeout=OPEN_TIMEOUT_SECONDS)
        server.require_running()
        if result.returncode == 0:
            return "allowed"
        if b"Operation not permitted" not in result.stdout:
            raise Failure(f"head failed: {result.stdout.decode(errors='replace')}")
        found = re.search(rf"{re.escape(str(file))}: (\S+) FOUND", server.output())
        return f"denied, {found[1]}" if found else "denied"

    with Server(folder, "clamonacc", "--foreground", "--config-file", config, *flags) as server:
        server.wait_until(lambda: _has_marked(server.pid, watched))
        yield outcome


def _has_marked(pid, folder):
    mark = f"fanotify ino:{folder.stat().st_ino:x} "
    return any(mark in info.read_text() for info in Path(f"/proc/{pid}/fdinfo").iterdir())
