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
        "Hyperscan": version("pkg-config", "--modversion", "libhs"),
        "Corpus": f"{len(inputs.files(setup.corpus)):,} files, {inputs.megabytes(setup.corpus):.0f} MB",
        "Passes": f"{setup.warm_up} to warm up, then the median of {setup.passes}",
    }
