"""Starts this module's Java programs as the launcher starts `sigscan scan`: same JDK, options and manifest."""
import functools
import zipfile
from pathlib import Path

from .processes import ROOT, SIGSCAN, run

PRODUCT = ROOT / "scanner-daemon/target/sigscan.jar"
TARGET = ROOT / "bench/target"
# The launcher's own functions, with another jar. The class-data archive fits only the product's.
LAUNCH = 'home=$1 jar=$2; shift 2; . "$home/scanner-daemon/src/dist/launch.sh"; find_java; archive=; exec_java scan "$@"'


def manifest() -> dict[str, str]:
    with zipfile.ZipFile(PRODUCT) as jar:
        lines = jar.read("META-INF/MANIFEST.MF").decode().replace("\r\n ", "").splitlines()
    return dict(line.split(": ", 1) for line in lines if line)


@functools.cache
def build(jmh: bool) -> Path:
    """Returns a jar that holds only the product's manifest, pointed at this module's classes."""
    run(SIGSCAN, "--version")  # Rebuilds a stale product.
    run("mvn", "-B", "-q", "-f", ROOT / "pom.xml", "-P!lint,jmh" if jmh else "-P!lint", "-pl", "bench", "-am", "compile")
    target = TARGET / "jmh" if jmh else TARGET
    paths = [f"{(target / 'classes').as_uri()}/", *(jar.as_uri() for jar in (PRODUCT, *target.glob("lib/*.jar")))]
    entries = manifest() | {"Main-Class": "dev.sigscan.bench.BenchMain", "Class-Path": " ".join(paths)}
    # A manifest's lines are short; a longer one goes on after a space.
    lines = (f"{key}: {value}" for key, value in entries.items())
    text = "".join("\r\n ".join(line[at:at + 70] for at in range(0, len(line), 70)) + "\r\n" for line in lines)
    with zipfile.ZipFile(target / "launch.jar", "w") as jar:
        jar.writestr("META-INF/MANIFEST.MF", text)
    return target / "launch.jar"


def command(main_class: str, *arguments: object, jmh: bool = False) -> list[str]:
    return [str(word) for word in ("sh", "-c", LAUNCH, "sh", ROOT, build(jmh), main_class, *arguments)]


def manifest_options() -> list[str]:
    """What the manifest opens and exports, for a JVM that is not started with -jar."""
    entries = manifest()
    return [f"--{key.lower()}={package}=ALL-UNNAMED"
            for key in ("Add-Opens", "Add-Exports") for package in entries.get(key, "").split()]
