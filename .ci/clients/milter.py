"""clamav-milter with Debian's actions, and the mail server's side of the milter protocol.

A packet is its length in four bytes, a letter for the command or reply, and the data.
"""

import contextlib
import email
import struct

from .files import USER, write_config
from .inputs import RECIPIENT, SENDER
from .processes import LOOPBACK, Failure, Server, connect

VERSION = 6
ALL_ACTIONS = 0x1FF
MAX_BODY_CHUNK = 65535

CONTINUE = b"c"
PROGRESS = b"p"
QUARANTINE = b"q"
ADD_HEADER = b"h"
INSERT_HEADER = b"i"
CHANGE_HEADER = b"m"
FINAL_REPLIES = {b"a": "accept", b"d": "discard", b"r": "reject", b"t": "tempfail"}

# The steps before the headers, each with the bit by which a milter asks to be spared it.
ENVELOPE = [
    (0x001, b"C", b"example.org\0" + b"4" + struct.pack(">H", 25) + LOOPBACK.encode() + b"\0"),
    (0x002, b"H", b"example.org\0"),
    (0x004, b"M", f"<{SENDER}>\0".encode()),
    (0x008, b"R", f"<{RECIPIENT}>\0".encode()),
    (0x200, b"T", b""),
]
NO_END_OF_HEADERS = 0x040
NO_UNKNOWN_COMMANDS = 0x100
OPTIONAL_STEPS = sum(bit for bit, _, _ in ENVELOPE) | NO_END_OF_HEADERS | NO_UNKNOWN_COMMANDS


@contextlib.contextmanager
def start(daemon, folder, tcp=False):
    socket = folder / "milter.ctl"
    address = f"tcp:{LOOPBACK}:{daemon.port}" if tcp else f"unix:{daemon.socket}"
    config = write_config(
        folder / "clamav-milter.conf",
        f"""
        MilterSocket {socket}
        ClamdSocket {address}
        User {USER}
        Foreground true
        TemporaryDirectory {folder}
        LogFile {folder}/milter.log
        LogVerbose true
        OnClean Accept
        OnInfected Quarantine
        OnFail Defer
        AddHeader Replace
        MaxFileSize 25M
        """,
    )

    def outcome(item):
        with connect(socket) as connection, connection.makefile("rwb") as stream:
            return _submit(stream, item.mail)

    with Server(folder, "clamav-milter", "--config-file", config) as server:
        # It defers all mail until the daemon has answered its first PING.
        server.wait_until(lambda: "returned: success" in (folder / "milter.log").read_text())
        server.wait_until(lambda: connect(socket).close() is None)
        yield outcome


def _submit(stream, mail):
    _send(stream, b"O", struct.pack(">III", VERSION, ALL_ACTIONS, OPTIONAL_STEPS))
    _, _, spared = struct.unpack_from(">III", _receive(stream)[1])
    for command, data in _steps(mail, spared):
        _send(stream, command, data)
        reply, _ = _receive(stream)
        if reply != CONTINUE:
            return _action(reply)
    _send(stream, b"E", b"")
    return _decision(stream)


def _steps(mail, spared):
    yield from ((command, data) for bit, command, data in ENVELOPE if not spared & bit)
    head, body = mail.split(b"\r\n\r\n", 1)
    for name, value in email.message_from_bytes(head).items():
        yield b"L", f"{name}\0{value}\0".encode()
    if not spared & NO_END_OF_HEADERS:
        yield b"N", b""
    for offset in range(0, len(body), MAX_BODY_CHUNK):
        yield b"B", body[offset : offset + MAX_BODY_CHUNK]


def _decision(stream):
    """Reads the changes that follow the end of a mail, and the final reply."""
    changes = []
    while True:
        reply, data = _receive(stream)
        if reply == QUARANTINE:
            changes.insert(0, "quarantine")
        elif reply in (ADD_HEADER, INSERT_HEADER, CHANGE_HEADER):
            # The other two begin with an index.
            name, value, _ = (data if reply == ADD_HEADER else data[4:]).split(b"\0")
            if name == b"X-Virus-Status":
                changes.append(value.decode())
        elif reply != PROGRESS:
            return ", ".join(["accept" if reply == CONTINUE else _action(reply), *changes])


def _action(reply):
    if reply not in FINAL_REPLIES:
        raise Failure(f"clamav-milter gave the unknown reply {reply}")
    return FINAL_REPLIES[reply]


def _send(stream, command, data):
    stream.write(struct.pack(">I", 1 + len(data)) + command + data)
    stream.flush()


def _receive(stream):
    packet = stream.read(int.from_bytes(stream.read(4), "big"))
    if not packet:
        raise Failure("clamav-milter closed the connection")
    return packet[:1], packet[1:]
