"""Exim, in its mode that tests an SMTP session and delivers nothing."""

import contextlib
import re

from .files import USER, write_config
from .inputs import RECIPIENT, SENDER
from .processes import LOOPBACK, Failure, output_of


@contextlib.contextmanager
def start(daemon, folder, tcp=False):
    address = f"{LOOPBACK} {daemon.port}" if tcp else daemon.socket
    config = write_config(
        folder / "exim.conf",
        f"""
        primary_hostname = mail.example.org
        exim_user = {USER}
        exim_group = {USER}
        spool_directory = {folder}/spool
        log_file_path = {folder}/%s.log
        keep_environment =
        tls_advertise_hosts =
        av_scanner = clamd:{address}
        acl_smtp_rcpt = accept
        acl_smtp_data = check_data

        begin acl
        check_data:
          deny malware = *
               message = $malware_name
          accept
        """,
    )

    def outcome(item):
        envelope = f"HELO example.org\r\nMAIL FROM:<{SENDER}>\r\nRCPT TO:<{RECIPIENT}>\r\nDATA\r\n"
        session = envelope.encode() + item.mail + b".\r\nQUIT\r\n"
        output = output_of("exim4", "-C", config, "-bh", LOOPBACK, input=session)
        reply = re.search(r"^354 (?s:.*?)^(\d{3}) ([^\r]*)", output, re.MULTILINE)
        if not reply:
            raise Failure(f"Exim did not answer the mail:\n{output}")
        code, text = reply.groups()
        return f"{code} {text}" if code == "550" else code

    yield outcome
