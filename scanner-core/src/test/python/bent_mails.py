"""Usage: bent_mails.py SEED COUNT MARKER

Writes mails with Python's email package into the current folder, and bends most of them. Only those
from which Python's parser still takes the marker are kept. Each is printed with the SHA-256 of the
part that holds it.
"""
import email
import email.policy
import gzip
import hashlib
import io
import random
import re
import sys
import zipfile
from email.message import EmailMessage

rng = random.Random(int(sys.argv[1]))
marker = sys.argv[3].encode()


def attachment():
    """Bytes and an encoding for them. The marker never shows in the encoded form."""
    text = b"A line of notes.\n" * rng.randrange(40) + marker + b"\n" + rng.randbytes(rng.randrange(300))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("n.txt"), text, zipfile.ZIP_DEFLATED)
    data = rng.choice([text, packed.getvalue(), gzip.compress(text, mtime=0)])
    return data, "base64" if data is text else rng.choice(["base64", "quoted-printable"])


def boundary():
    return rng.choice(["b", "=_", "--", "a b", "a:b", "x" * 80, "(b)", "b--"]) + str(rng.randrange(99))


def message(depth):
    mail = EmailMessage()
    for name in rng.sample(["From", "To", "Subject", "X-Long", "ARC-Seal"], rng.randrange(4)):
        mail[name] = "a@example.org" if name in ("From", "To") else "word " * rng.choice([1, 900])
    data, encoding = attachment()
    if rng.random() < 0.15:
        mail.set_content(data, "application", "octet-stream", cte=encoding)
        return mail
    mail.set_content("Hello.\n-- \nMe\n", cte=rng.choice(["7bit", "quoted-printable", "base64"]))
    if depth < 2 and rng.random() < 0.4:
        mail.add_attachment(message(depth + 1))
    else:
        name = rng.choice(["n.bin", "é" * 50 + ".zip"])
        mail.add_attachment(data, "application", "octet-stream", cte=encoding, filename=name)
    if rng.random() < 0.5:
        mail.add_attachment(b"more", "image", "png")
    mail.set_boundary(boundary())
    return mail


def replace(pattern, *choices):
    def bend(text):
        places = list(re.finditer(pattern, text, re.M))
        if not places:
            return text
        place = rng.choice(places)
        return text[: place.start()] + place.expand(rng.choice(choices)) + text[place.end() :]

    return bend


BENDS = [
    replace(rb"\A", b"From a Mon Jan  5 10:00:00 2026\n", b"X: " + b"y" * 9000 + b"\n", b" stray\n"),
    replace(rb'boundary="(.*?)"', rb"boundary=\1", rb'BOUNDARY = "\1 "', rb'boundary="\1"; boundary=c', rb"boundary*0=\1"),
    replace(rb"^Content-Type:.*\n", b"", rb"\g<0>Content-Type: text/plain\n", rb"Content-Type: message/rfc822\n\n\g<0>"),
    replace(rb"^Content-Transfer-Encoding:.*\n", rb"\g<0>Content-Transfer-Encoding: 7bit\n", rb"\g<0> \n", rb"\g<0>From x\n"),
    replace(rb"^Content-[\w-]+:", rb"\g<0>\n ", rb"\g<0>\t", rb"From y\n\g<0>", rb":\n\g<0>"),
    replace(rb"^\n", b"", b"\n\n", b" \n", b"\n--\n", b"\n\nFrom b\nTo: c\n\n"),
    replace(rb"^--.*", rb"\g<0> \t", rb"\g<0>\n\g<0>", b"", rb"\g<0>x\n\g<0>"),
    replace(rb"(?<=^[\w+/]{8})", b"!", b" ", b"\n", b"\n\n", b"=", b"\n--\n"),
    replace(rb"=*\n\n(?=--)", b"\n", b"\n-- \nA footer\n"),
    lambda text: re.sub(rb"(?m)^[\w+/]{76}$", lambda line: b"\n".join(re.findall(b".{1,7}", line[0])), text),
    lambda text: re.sub(rb"(?m)^Content-[\w-]+", lambda name: name[0].upper(), text),
]


def holds_marker(data):
    for unpack in (bytes, gzip.decompress, lambda b: zipfile.ZipFile(io.BytesIO(b)).read("n.txt")):
        try:
            if marker in unpack(data):
                return True
        except Exception:
            pass
    return False


def recovered(text):
    for policy in (email.policy.compat32, email.policy.default):
        try:
            parts = [part.get_payload(decode=True) for part in email.message_from_bytes(text, policy=policy).walk()]
        except Exception:
            continue
        for data in parts:
            if data and holds_marker(data):
                return data
    return None


for number in range(int(sys.argv[2])):
    text = message(0).as_bytes()
    bends = rng.sample(BENDS, rng.randrange(5))
    for bend in bends:
        text = bend(text)
    text = text.replace(b"\n", rng.choice([b"\n", b"\r\n", b"\r"]))
    data = recovered(text)
    if data and marker not in text:
        name = f"{'bent' if bends else 'sound'}-{number}.eml"
        with open(name, "wb") as out:
            out.write(text)
        print(name, hashlib.sha256(data).hexdigest())
