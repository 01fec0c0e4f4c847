"""Runs the check in namespaces of its own.

The network has only loopback, as some clients reach out by default. The kernel ends every process
in the PID namespace when the check ends, however it ends.
"""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from .processes import output_of

FOLDER_VARIABLE = "CHECK_CLIENTS_FOLDER"


def is_inside():
    return os.getpid() == 1 and FOLDER_VARIABLE in os.environ


def run_again_inside(keep):
    """Runs this program again with a temporary folder, and returns its exit status."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Not in TMPDIR, which may be closed to the daemon's user or too long for a socket's name.
    folder = tempfile.mkdtemp(prefix="check-clients-", dir="/tmp")
    command = "setpriv --pdeathsig KILL".split()
    command += "unshare --net --ipc --mount --pid --mount-proc --fork --kill-child".split()
    try:
        environment = {**os.environ, FOLDER_VARIABLE: folder}
        return subprocess.run([*command, sys.executable, *sys.argv], env=environment).returncode
    finally:
        if keep:
            print(f"The configurations and logs are in {folder}")
        else:
            shutil.rmtree(folder)


def prepare():
    """Sets up the new namespaces, and returns the temporary folder."""
    folder = Path(os.environ[FOLDER_VARIABLE])
    folder.chmod(0o755)
    os.umask(0o022)
    os.environ.update(LC_ALL="C.UTF-8", XDG_CACHE_HOME=str(folder / "cache"))
    output_of("ip", "link", "set", "lo", "up")
    # A c-icap that is killed leaves its shared memory behind.
    output_of("mount", "-t", "tmpfs", "tmpfs", "/dev/shm")
    return folder
