"""Gives each input to each client, once with clamd and once with sigscan behind it."""

import argparse
import os
import re
import shlex
import subprocess
import sys
from functools import partial
from pathlib import Path

from . import clamonacc, daemon, exim, icap, inputs, isolation, milter, report, rspamd
from .files import new_folder
from .processes import Failure

SIGSCAN = str(Path(__file__).resolve().parents[2] / "sigscan")
CLAMD_COMMAND = ["clamd", "-c", "{config}", "--foreground"]
SIGSCAN_COMMAND = [SIGSCAN, *CLAMD_COMMAND, "--state", "{state}"]

MAIL_CLIENTS = {
    "Exim": exim.start,
    "Exim, TCP": partial(exim.start, tcp=True),
    "rspamd": rspamd.start,
    "clamav-milter": milter.start,
    "clamav-milter, TCP": partial(milter.start, tcp=True),
}
# Unless it denies on an error, clamonacc treats an error and a clean file alike.
_strict_clamonacc = partial(clamonacc.start, deny_on_error=True)
CLIENTS = MAIL_CLIENTS | {
    "c-icap": icap.start,
    "clamonacc": clamonacc.start,
    "clamonacc, DenyOnError": _strict_clamonacc,
    "clamonacc --fdpass, DenyOnError": partial(_strict_clamonacc, flags=["--fdpass"]),
    "clamonacc --stream, DenyOnError": partial(_strict_clamonacc, flags=["--stream"]),
}


def main():
    arguments = _parse_arguments()
    os.environ["PATH"] += ":/usr/sbin"
    try:
        if isolation.is_inside():
            return _compare(arguments.daemon, isolation.prepare())
        if os.geteuid() != 0:
            raise Failure("run this as root, which namespaces and clamonacc need")
        # A build may need the network.
        if arguments.daemon[0] == SIGSCAN and subprocess.run([SIGSCAN, "--version"]).returncode:
            raise Failure("sigscan does not start")
        return isolation.run_again_inside(arguments.keep)
    except (Failure, OSError) as failure:
        _complain(failure)
        return 2
    except KeyboardInterrupt:
        return 130


def _parse_arguments():
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="Exit status: 1 if an outcome differs or is missing, 2 if the check could not run.",
    )
    parser.add_argument(
        "--daemon",
        type=shlex.split,
        default=SIGSCAN_COMMAND,
        metavar="COMMAND",
        help="what to compare with clamd instead of `sigscan clamd`; give its full path, "
        "and write {config} for the clamd.conf and {state} for an empty folder",
    )
    parser.add_argument("--keep", action="store_true", help="keep the configurations and logs")
    return parser.parse_args()


def _compare(command, folder):
    items = inputs.build(new_folder(folder / "inputs"))
    expected, actual = {}, {}
    for alerts in False, True:
        suffix = "-alerts" if alerts else ""
        expected |= _outcomes(CLAMD_COMMAND, new_folder(folder / f"clamd{suffix}"), alerts, items)
        actual |= _outcomes(command, new_folder(folder / f"sigscan{suffix}"), alerts, items)

    print(report.table(expected, actual), flush=True)
    complaints = list(report.complaints(expected, actual))
    for complaint in complaints:
        _complain(complaint)
    if complaints:
        return 1
    print(f"All {len(expected)} outcomes are the same")
    return 0


def _outcomes(command, folder, alerts, items):
    outcomes = {}
    with daemon.start(command, folder, alerts) as running:
        for client, start in CLIENTS.items():
            suitable = [item for item in items if client in MAIL_CLIENTS or item.file is not None]
            try:
                with start(running, new_folder(folder / re.sub(r"\W+", "-", client))) as outcome:
                    for item in suitable:
                        outcomes[report.Case(alerts, client, item.name)] = outcome(item)
            except (Failure, OSError) as failure:
                _complain(f"{client} with {folder.name}: {failure}")
                for item in suitable:
                    outcomes.setdefault(report.Case(alerts, client, item.name), report.NO_OUTCOME)
    return outcomes


def _complain(message):
    print(f"check-clients: {message}", file=sys.stderr)
