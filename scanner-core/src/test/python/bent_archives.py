"""Has other programs write archives, bends some, and lists those from which a reader takes the marker.

    bent_archives.py SEED BENDS MARKER

The files go to the current folder. Each line is "sound-N SHA256 how" for a file as it was written, with the hash of
the member that holds the marker, or "bent-N - how" for one that was changed afterwards.
"""
import hashlib
import io
import os
import random
import re
import struct
import subprocess
import sys
import tarfile
import zipfile
import zlib

rng = random.Random(int(sys.argv[1]))
BENDS, MARKER = int(sys.argv[2]), sys.argv[3].encode()


def words(count):
    return b" ".join(b"w%d" % rng.randrange(900) for _ in range(count))


TEXT = words(300) + MARKER + words(300)
# Compressed, so that it gives no hit where it is stored, and without a magic, so that it is not found by its look.
NOTE = zlib.compress(TEXT)
# It repeats itself from further back than a small dictionary reaches.
FAR = rng.randbytes(20_000)
LONG = FAR + words(70_000) + FAR + MARKER
LONG_NAME = "d" * 90 + "/" + "n" * 90
os.makedirs("in/" + "d" * 90)
for name, data in {"a": words(50), "empty": b"", LONG_NAME: words(9), "note": NOTE, "z": words(70)}.items():
    open("in/" + name, "wb").write(data)
os.symlink("a", "in/link")
os.link("in/a", "in/hard")
open("text", "wb").write(TEXT)
open("long", "wb").write(LONG)
with open("sparse", "wb") as sparse:
    for part in range(1, 31):
        sparse.seek(part << 15)
        sparse.write(MARKER)
    sparse.truncate(1 << 20)


def run(command):
    return subprocess.run(command, shell=True, capture_output=True, stdin=subprocess.DEVNULL, timeout=60)


def written(command):
    result = run("rm -f out; " + command)
    assert result.returncode == 0, (command, result.stderr)
    return open("out", "rb").read() if re.search(r" out\.? ", command) else result.stdout


class Unseekable(io.BytesIO):
    """Makes zipfile write data descriptors."""

    def seek(self, *_):
        raise OSError


def python_zip(method, streamed, zip64):
    out = Unseekable() if streamed else io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        archive.comment = rng.choice([b"", words(40)])
        for name, data in ("a", words(20)), ("empty", b""), ("note", NOTE), ("z", words(20)):
            with archive.open(name, "w", force_zip64=zip64) as member:
                member.write(data)
    return out.getvalue()


def python_tar(dialect):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w", format=dialect, pax_headers={"comment": "x" * 600}) as archive:
        archive.add("in")
    return out.getvalue()


def sources():
    """Each is the kind of file, how it was made, its bytes, and the member that holds the marker."""
    for method in zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA:
        for streamed in False, True:
            zip64 = rng.random() < 0.5
            yield "zip", f"zipfile {method} {streamed} {zip64}", python_zip(method, streamed, zip64), NOTE
    for dialect in tarfile.USTAR_FORMAT, tarfile.GNU_FORMAT, tarfile.PAX_FORMAT:
        yield "tar", f"tarfile {dialect}", python_tar(dialect), NOTE
    archives = {
        "zip": ["7z a -tzip -mm=Deflate64 out. in/note text", "bsdtar -cf - --format zip in",
                "bsdtar -cf - --format zip --options zip64,compression=store in"],
        "tar": ["bsdtar -cf - --format v7 in/a in/hard in/note", "bsdtar -cf - --format pax in", "tar -cf - -V label -g snapshot in"],
        "cpio": [f"bsdtar -cf - --format {dialect} in/a in/hard in/note in/z" for dialect in ("odc", "newc")],
        "binary cpio": [f"bsdtar -cf - --format {dialect} in/a in/hard in/note in/z" for dialect in ("bin", "pwb")],
        "ar": [f"bsdtar -cf - --format {dialect} in/a in/note in/z" for dialect in ("arbsd", "argnu")],
        "7z": [f"7z a -t7z {options} out. in text" for options in (
            "", "-ms=off -mhc=off", "-m0=LZMA:lc8:lp2:pb0", "-m0=LZMA:eos", "-m0=Copy", "-m0=BZip2", "-m0=Deflate", "-m0=Deflate64",
            "-mf=BCJ", "-mf=ARM64", "-mf=Delta:4")] + ["bsdtar -cf out --format 7zip in"],
        "iso": [f"bsdtar -cf out --format iso9660 --options !pad,{options} in" for options in ("joliet", "!joliet,!rockridge")],
    }
    for kind, commands in archives.items():
        for command in commands:
            yield kind, command, written(command), NOTE
    command = "mkdir packed; mkzftree -F long packed/long; genisoimage -quiet -R -z -o out packed"
    yield "whole", command, written(command), LONG
    command = "7z a -t7z -mf=SPARC out. long"
    yield "whole", command, written(command), LONG
    for options in "-H gnu", "--sparse-version=0.0 -H pax", "--sparse-version=0.1 -H pax", "--sparse-version=1.0 -H pax":
        command = f"tar -cSf - --hole-detection=raw {options} sparse"
        yield "whole", command, written(command), open("sparse", "rb").read()
    for command in ("gzip", "bzip2 -1", "xz -1", "xz --x86 --delta=dist=3 --lzma2=preset=1 -C sha256 --block-size=300000 -T2",
                    "xz -F lzma -1", "xz -F lzma --lzma1=preset=1,lc=0,lp=2,pb=1", "zstd", "zstd --no-check --long=27", "lz4",
                    "lz4 -BD -B4 -BX --content-size", "lz4 -l", "lzip -1", "lzop", "lzop -9 --crc32", "compress", "compress -b 12"):
        yield command.split()[0], command, written(command + " -c <text"), TEXT
        yield "whole", command, written(command + " -c <long"), LONG


def put(data, at, new):
    return data[:at] + new + data[at + len(new):]


def bend_zip_field(data):
    """Makes one of the note's two headers lie."""
    local, central = (match.start() for match in re.finditer(b"PK\3\4.{26}(in/)?note|PK\1\2.{42}(in/)?note", data, re.S))
    header, fields = rng.choice([(local, 6), (central, 8)])
    at, new = rng.choice([(0, b"\1\0"), (0, b"\0\0"), (0, b"\10\0"), (2, b"\0\0"), (2, b"\10\0"), (2, b"\77\0"), (8, bytes(4)),
                          (8, bytes(12)), (12, bytes(8)), (12, b"\5\0\0\0"), (12, b"\0\0\1\0"), (16, bytes(4)), (-2, b"\377\0")])
    return put(data, header + fields + at, new)


def bend_tar_field(data):
    """Changes a header, and mends its checksum."""
    start = rng.choice([at for at in range(0, len(data), 512) if re.match(rb"[0-7]{6}\0 ", data[at + 148:])])
    size = int(data[start + 124:start + 135].strip(b"\0 ") or b"0", 8)
    at, new = rng.choice([(124, b"\x80" + size.to_bytes(11, "big")), (124, b"%11o " % size), (124, b"%012o" % (size + 512)),
                          (100, b"junk"), (136, b"\xff" * 12), (257, bytes(8)), (0, b"folder/\0")] + [(156, bytes([t])) for t in b"\0001257AZ"])
    header = put(put(data[start:start + 512], at, new), 148, b" " * 8)
    return put(data, start, put(header, 148, b"%06o\0" % sum(header)))


def flip(data):
    at = rng.randrange(len(data)) if rng.random() < 0.5 else rng.choice([rng.randrange(40), len(data) - 1 - rng.randrange(40)])
    return put(data, at, bytes([data[at] ^ 1 << rng.randrange(8)]))


def cut(data):
    return data[:-rng.choice([1, 4, 8, 22, rng.randrange(1, len(data))])]


def prefix(data):
    return rng.choice([b"#!/bin/sh\nexit\n", b"MZ" + rng.randbytes(900), bytes(512), struct.pack("<II", 0x184D2A5E, 3) + b"abc"]) + data


def suffix(data):
    return data + rng.choice([bytes(700), words(30), data[:20], data])


def python_reads(path):
    found = b""
    for opener in zipfile.ZipFile, tarfile.open:
        try:
            with opener(path) as archive:
                for name in "note", "in/note":
                    if opener is zipfile.ZipFile and name in archive.namelist():
                        found += archive.read(name)
                    elif opener is tarfile.open and name in archive.getnames():
                        found += archive.extractfile(name).read()
        except Exception:
            pass
    return found


def recovered(kind, path):
    if kind not in ("zip", "tar", "cpio", "binary cpio", "ar", "7z", "iso"):
        return MARKER in run(f"{kind} -dc <{path}").stdout
    return NOTE in python_reads(path) or any(NOTE in run(f"{reader} {path}").stdout for reader in ("bsdtar -xOf", "7z x -so -pnone"))


bendable = []
for number, (kind, how, data, member) in enumerate(sources()):
    open(f"sound-{number}", "wb").write(data)
    print(f"sound-{number}", hashlib.sha256(member).hexdigest(), how)
    if kind != "whole":
        bendable.append((kind, how, data))
for number in range(BENDS):
    # Times and inode numbers can change the length of a file, which must not change the choices for the others.
    rng.seed(f"{sys.argv[1]} {number}")
    kind, how, data = rng.choice(bendable)
    bend = rng.choice([flip, flip, cut, prefix, suffix] + {"zip": [bend_zip_field] * 5, "tar": [bend_tar_field] * 4}.get(kind, []))
    if kind == "binary cpio" and bend in (prefix, flip):
        continue  # Its two bytes of magic are too few to search for after other data or a broken header.
    data = bend(data)
    if kind == "zip" and rng.random() < 0.3:
        data = prefix(data)
    open(f"bent-{number}", "wb").write(data)
    if recovered(kind, f"bent-{number}"):
        print(f"bent-{number} -", bend.__name__, how)
