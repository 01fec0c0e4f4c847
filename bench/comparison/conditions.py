"""The hardware, versions and inputs behind a measurement."""
import os
import platform
import re
from pathlib import Path

from . import inputs
from .processes import SIGSCAN, Failure, run
from .setup import Setup


def version(*command: object) -> str:
    try:
        return run(*command).strip().split("\n")[0]
    except Failure:
        return "unknown"


def yara_x_version(module: Path) -> str:
    """The binding has its own version, but its library names the sources that it was built from."""
    names = (re.search(rb"yara-x-(\d+\.\d+\.\d+)", file.read_bytes()) for file in module.glob("*.node"))
    return next((name[1].decode() for name in names if name), "unknown")


def extent(folder: Path) -> str:
    return f"{len(inputs.files(folder)):,} files, {inputs.megabytes(folder):.0f} MB"


def conditions(setup: Setup) -> dict[str, str]:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    java = Path(os.environ["JAVA_HOME"], "bin/java") if os.environ.get("JAVA_HOME") else "java"
    return {
        "Hardware": f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, {memory:.0f} GiB",
        # Not through version(): this builds a stale jar before any clock runs, and a failed build must stop the run.
        "sigscan": run(SIGSCAN, "--version").strip(),
        "Java": f"{version(java, '--version')} {os.environ.get('SIGSCAN_JAVA_OPTS', '')}".strip(),
        "clamd": version("clamd", "--version"),
        "yara": version("yara", "--version"),
        **({"YARA-X": yara_x_version(setup.yara_x)} if setup.yara_x else {}),
        "Hyperscan": version("pkg-config", "--modversion", "libhs"),
        "Corpus": extent(setup.corpus),
        **({"Second corpus": extent(setup.second_corpus)} if setup.second_corpus else {}),
        "Passes": f"{setup.warm_up} to warm up, then the median of {setup.passes}",
    }
