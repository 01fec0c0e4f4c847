"""c-icap with its virus_scan service, asked about an HTTP response."""

import contextlib
import re
import socket

from .files import USER, write_config
from .processes import LOOPBACK, Server, free_port, run


@contextlib.contextmanager
def start(daemon, folder):
    port = free_port()
    config = write_config(
        folder / "c-icap.conf",
        f"""
        Port {LOOPBACK}:{port}
        User {USER}
        Group {USER}
        ServerName icap.example.org
        StartServers 1
        PidFile {folder}/c-icap.pid
        CommandsSocket {folder}/c-icap.ctl
        TmpDir {folder}
        ServerLog {folder}/server.log
        AccessLog {folder}/access.log
        LoadMagicFile /etc/c-icap/c-icap.magic
        TemplateDir /usr/share/c_icap/templates
        Module common clamd_mod.so
        clamd_mod.ClamdSocket {daemon.socket}
        Service antivirus_module virus_scan.so
        ServiceAlias avscan virus_scan?allow204=on&sizelimit=off&mode=simple
        virus_scan.ScanFileTypes TEXT DATA EXECUTABLE ARCHIVE GIF JPEG MSOFFICE
        virus_scan.MaxObjectSize 5M
        """,
    )

    def outcome(item):
        body, answer = folder / "body", folder / "answer"
        body.write_bytes(item.file)
        answer.unlink(missing_ok=True)
        client = ["c-icap-client", "-i", LOOPBACK, "-p", str(port), "-s", "avscan", "-v"]
        output = run(*client, "-f", body, "-o", answer).stdout.decode(errors="replace")
        (folder / f"{item.name}.log").write_text(output)
        statuses = re.findall(r"(ICAP|HTTP)/1\.[01] (\d{3})", output)
        words = [" ".join(status) for status in statuses] + re.findall(r"Threat=([^;]*)", output)
        return ", ".join(words) if statuses else "aborted"

    with Server(folder, "c-icap", "-N", "-D", "-f", config) as server:
        server.wait_until(lambda: socket.create_connection((LOOPBACK, port)).close() is None)
        yield outcome
        server.require_running()
