"""Files made for a run: planted hits, thinned databases, stream bodies and worst cases."""
import bisect
import itertools
import json
import random
import re
import shutil
import tarfile
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from .processes import SIGSCAN, Failure, run

PLANTED = 40
STREAM_SIZE = 4096
HEX_RUN = re.compile(r"(?:[0-9a-fA-F]{2})+")
YARA_TEXT = re.compile(rb'^\s*\$\w*\s*=\s*"([^"\\\n]+)"', re.MULTILINE)
DOCUMENT_ENDINGS = {f".{ending}" for ending in
                    "eml mbox msg doc docx docm xls xlsx xlsm xlsb ppt pptx pptm rtf odt ods odp pdf".split()}


def new_folder() -> Path:
    """Lies in the run's own temporary folder, which is removed at the end."""
    return Path(tempfile.mkdtemp())


def files(*paths: Path) -> list[Path]:
    return [file for path in paths for file in ([path] if path.is_file() else sorted(path.rglob("*")))
            if file.is_file() and (file == path or not file.is_symlink())]


def megabytes(path: Path) -> float:
    return sum(file.stat().st_size for file in files(path)) / 1e6


def lines(file: Path) -> Iterator[str]:
    with file.open(encoding="latin1", newline="\n") as text:
        yield from (line.strip() for line in text if line.strip() and line[0] != "#")


def patterns(database: list[Path]) -> Iterator[str]:
    """The body patterns that apply anywhere in any file."""
    for file in files(*database):
        if file.suffix == ".db":
            yield from (line.partition("=")[2] for line in lines(file))
        elif file.suffix == ".ndb":
            rows = (line.split(":") for line in lines(file))
            yield from (fields[3] for fields in rows if len(fields) > 3 and fields[1:3] == ["0", "*"])


def some(items: list[bytes], count: int) -> list[bytes]:
    return random.Random(1).sample(items, min(count, len(items)))


def folder_of(contents: Iterable[bytes]) -> Path:
    folder = new_folder()
    for number, content in enumerate(contents):
        (folder / f"{number:03}").write_bytes(content)
    return folder


def plant_literals(database: list[Path]) -> Path:
    literals = [bytes.fromhex(pattern) for pattern in patterns(database) if HEX_RUN.fullmatch(pattern)]
    if not literals:
        raise Failure("nothing to plant: the database needs an .ndb or .db signature without wildcards, for any file")
    return folder_of(bytes(1024) + literal + bytes(1024) for literal in some(literals, PLANTED))


def yara_files(rules: list[Path]) -> list[Path]:
    return [file for file in files(*rules) if file.suffix in (".yar", ".yara")]


def plant_yara_strings(rules: list[Path]) -> Path:
    """Each file holds the plain strings of one rule file, which is enough for many conditions."""
    texts = [b"\0".join(YARA_TEXT.findall(file.read_bytes())) for file in rules]
    return folder_of(b"MZ\0" + text + b"\0" for text in some([text for text in texts if text], PLANTED))


def documents(folder: Path) -> Path:
    """Copies of the mail, Office and PDF files, known by their endings."""
    copies = new_folder()
    for number, file in enumerate(files(folder)):
        if file.suffix.lower() in DOCUMENT_ENDINGS:
            shutil.copyfile(file, copies / f"{number}{file.suffix}")
    return copies


def tar_of(folder: Path) -> Path:
    file = new_folder() / "corpus.tar"
    with tarfile.open(file, "w", format=tarfile.GNU_FORMAT, dereference=True) as tar:
        for member in files(folder):
            tar.add(member, member.relative_to(folder.parent))
    return file


def count_signatures(database: list[Path]) -> int:
    return sum(1 for file in files(*database) for _ in lines(file))


def thin(database: list[Path], wanted: int, total: int) -> Path:
    """Keeps evenly spaced lines, and so the mix of kinds."""
    folder, position = new_folder(), itertools.count()
    for number, file in enumerate(files(*database)):
        if kept := [f"{line}\n" for line in lines(file) if next(position) * wanted % total < wanted]:
            (folder / f"{number}-{file.name}").write_text("".join(kept), "latin1")
    return folder


def stream_bodies(corpus: Path) -> Path:
    """Distinct pieces of the corpus, one after another in one file."""
    sources = [file for file in files(corpus) if file.stat().st_size >= STREAM_SIZE]
    if not sources:
        raise Failure(f"{corpus} has no file of {STREAM_SIZE} bytes")
    rng, bodies = random.Random(1), set()
    for file in rng.choices(sources, k=4000):
        with file.open("rb") as source:
            source.seek(rng.randint(0, file.stat().st_size - STREAM_SIZE))
            bodies.add(source.read(STREAM_SIZE))
    return folder_of([b"".join(some(sorted(bodies), len(bodies)))]) / "000"


def fill(blocks: Iterable[bytes], size: int) -> Path:
    """A file of the given size that repeats the blocks. Zeros come first, so that it is no known format."""
    file = new_folder() / "content"
    with file.open("wb") as out:
        for block in itertools.chain([bytes(1024)], itertools.cycle(blocks)):
            out.write(block[:size - out.tell()])
            if out.tell() == size:
                break
    return file


def places(hit: dict) -> list[int]:
    """Where a hit starts and ends in the scanned file. For decoded text, where that text starts."""
    if "member" in hit:
        return [int(start) for start in re.findall(r"@(\d+)", hit["member"][0])]
    return [] if "view" in hit else [hit["offset"], hit["offset"] + hit["length"] - 1]


def near_misses(database: list[Path]) -> bytes:
    """Signatures' leading literals, each without its last byte, less those that complete some signature."""
    starts = (HEX_RUN.match(pattern) for pattern in patterns(database))
    pieces = some([bytes.fromhex(start[0])[:-1] for start in starts if start and len(start[0]) >= 8], 10_000)
    # The start of an archive or of a mail's part would make members of what follows it.
    starts_members = re.compile(rb"PK\x03\x04|Rar!|7z\xbc|MSCF|-lh\d-|(?i:content-(transfer-encoding|disposition))")
    pieces = [piece for piece in pieces if not starts_members.search(piece)]
    for _ in range(20):
        block = b"".join(pieces)
        if not block:
            break
        # Repeated, because a pattern with gaps can find its parts in different copies.
        sample = fill([block], 1024 + 4 * len(block))
        report = run(SIGSCAN, "scan", "--json", "--occurrences",
                     *(f"--db={path}" for path in database), sample, fine=(0, 1))
        hits = json.loads(report)["hits"]
        if not hits:
            return block
        ends = list(itertools.accumulate(map(len, pieces)))
        edges = (at for hit in hits for at in places(hit))
        matching = {bisect.bisect(ends, (at - 1024) % len(block)) for at in edges}
        pieces = [piece for number, piece in enumerate(pieces) if number not in matching]
    raise Failure("cannot make a text of this database's prefixes that matches nothing")
