"""Builds the harmless inputs, as files and as mails."""

import random
from dataclasses import dataclass
from email import policy
from email.message import EmailMessage, MIMEPart

from .daemon import MARKER, MAX_FILE_SIZE, STREAM_MAX_LENGTH
from .processes import output_of

SENDER = "sender@example.org"
RECIPIENT = "recipient@example.org"
PASSWORD = "not-known-to-any-scanner"

CLEAN = "clean"
MARKED = "marked"
ENCRYPTED_ZIP = "encrypted ZIP"
OVER_MAX_FILE_SIZE = "over MaxFileSize"


@dataclass(frozen=True)
class Input:
    name: str
    mail: bytes
    # None if the input exists only as a mail.
    file: bytes | None


def build(folder):
    secret = folder / "secret.txt"
    secret.write_bytes(_text(500) + MARKER + _text(500))
    return [
        _attached(CLEAN, _text(1000)),
        _attached(MARKED, secret.read_bytes()),
        _attached(ENCRYPTED_ZIP, _encrypted_zip(secret), "zip"),
        Input("PGP mail", _pgp_mail(secret), None),
        # Still under StreamMaxLength in Base64.
        _attached(OVER_MAX_FILE_SIZE, _text(2 * MAX_FILE_SIZE)),
        # The excess must not fit in a socket's buffer. It does not at real sizes, and if it did,
        # chance would decide whether a client sees the daemon's reply or a broken pipe.
        _attached("over StreamMaxLength", _text(3 * STREAM_MAX_LENGTH)),
    ]


def _text(size):
    return random.Random(size).randbytes(size // 2).hex("\n", 32).encode()


def _encrypted_zip(secret):
    archive = secret.with_suffix(".zip")
    output_of("zip", "--junk-paths", "--password", PASSWORD, archive, secret)
    return archive.read_bytes()


def _pgp_mail(secret):
    """Returns a PGP/MIME mail, as in RFC 3156."""
    armored = secret.with_suffix(".asc")
    # With the count given, gpg needs no agent.
    options = "--batch --no-autostart --pinentry-mode loopback --s2k-count 65536 --armor".split()
    options += ["--homedir", secret.parent, "--passphrase", PASSWORD, "--output", armored]
    output_of("gpg", *options, "--symmetric", secret)

    mail = _new_mail()
    mail["MIME-Version"] = "1.0"
    mail["Content-Type"] = 'multipart/encrypted; protocol="application/pgp-encrypted"'
    for subtype, text in ("pgp-encrypted", "Version: 1\n"), ("octet-stream", armored.read_text()):
        part = MIMEPart()
        part["Content-Type"] = f"application/{subtype}"
        part.set_payload(text)
        mail.attach(part)
    return mail.as_bytes()


def _attached(name, content, subtype="octet-stream"):
    mail = _new_mail()
    mail.set_content("The file is attached.")
    mail.add_attachment(content, maintype="application", subtype=subtype, filename="attachment")
    return Input(name, mail.as_bytes(), content)


def _new_mail():
    mail = EmailMessage(policy.SMTP)
    mail["From"] = SENDER
    mail["To"] = RECIPIENT
    mail["Subject"] = "A test"
    mail["Date"] = "Mon, 01 Jan 2024 12:00:00 +0000"
    mail["Message-ID"] = "<test@example.org>"
    return mail
