"""Runs clamd, or a program in its place, on a clamd.conf like Debian's."""

import contextlib
from dataclasses import dataclass
from pathlib import Path

from .files import USER, new_folder, write_config
from .processes import LOOPBACK, Server, connect, free_port

MARKER = b"a-harmless-marker-for-the-clients-of-clamd"
MAX_FILE_SIZE = 256 * 1024
STREAM_MAX_LENGTH = 1024 * 1024


@dataclass(frozen=True)
class Daemon:
    socket: Path
    port: int
    config: Path


@contextlib.contextmanager
def start(command, folder, alerts):
    """Runs a command, in whose words {config} and {state} stand for paths in the folder."""
    daemon = Daemon(folder / "clamd.ctl", free_port(), folder / "clamd.conf")
    database = new_folder(folder / "database")
    (database / "test.ndb").write_text(f"Test.Marker:0:*:{MARKER.hex()}\n")
    write_config(
        daemon.config,
        f"""
        LocalSocket {daemon.socket}
        FixStaleSocket true
        LocalSocketGroup {USER}
        LocalSocketMode 666
        TCPAddr {LOOPBACK}
        TCPSocket {daemon.port}
        User {USER}
        DatabaseDirectory {database}
        TemporaryDirectory {new_folder(folder / "tmp")}
        LogFile {folder}/clamav.log
        LogTime true
        LogRotate true
        LogSyslog false
        LogClean false
        Foreground false
        ExtendedDetectionInfo true
        ScanMail true
        ScanArchive true
        MaxThreads 12
        MaxQueue 100
        MaxConnectionQueueLength 15
        ReadTimeout 180
        CommandReadTimeout 30
        SendBufTimeout 200
        SelfCheck 3600
        MaxScanTime 120000
        MaxScanSize 100M
        MaxRecursion 16
        MaxFiles 10000
        MaxFileSize {MAX_FILE_SIZE // 1024}K
        StreamMaxLength {STREAM_MAX_LENGTH // 1024}K
        OnAccessMaxFileSize 5M
        """,
    )
    if alerts:
        with daemon.config.open("a") as config:
            config.write("AlertEncrypted true\nAlertExceedsMax true\n")

    state = new_folder(folder / "state")
    words = [word.format(config=daemon.config, state=state) for word in command]
    with Server(folder, *words) as server:
        server.wait_until(lambda: _scans(daemon))
        yield daemon
        server.require_running()


def _scans(daemon):
    # Not PING, which may be answered before the signatures are loaded.
    with connect(daemon.socket) as connection, connection.makefile("rb") as replies:
        connection.sendall(b"nINSTREAM\n" + len(MARKER).to_bytes(4, "big") + MARKER + bytes(4))
        return replies.readline().endswith(b" FOUND\n")
