"""Compares the outcomes of two daemons. Each is a dictionary from `Case` to outcome."""

from typing import NamedTuple

from .inputs import CLEAN, ENCRYPTED_ZIP, MARKED, OVER_MAX_FILE_SIZE

NO_OUTCOME = "no outcome"


class Case(NamedTuple):
    alerts: bool
    client: str
    input: str

    def cells(self):
        return ["on" if self.alerts else "off", self.client, self.input]


def table(expected, actual):
    rows = [["Alerts", "Client", "Input", "clamd", "sigscan"]]
    for case, outcome in expected.items():
        other = "same" if actual[case] == outcome else f"DIFFERENT: {actual[case]}"
        rows.append([*case.cells(), outcome, other])
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def complaints(expected, actual):
    for case, outcome in expected.items():
        where = "alerts {}, {}, {}".format(*case.cells())
        if outcome == NO_OUTCOME:
            yield f"{where}: no outcome with clamd"
        # A client that never reaches the daemon, or a faulty input, would agree with anything.
        elif _clamd_detects(case) and outcome == expected[case._replace(input=CLEAN)]:
            yield f'{where}: clamd gives "{outcome}" as for the clean input, so nothing is tested'
        elif actual[case] != outcome:
            yield f'{where}: "{outcome}" with clamd, but "{actual[case]}" with sigscan'


def _clamd_detects(case):
    if case.alerts and case.input in (ENCRYPTED_ZIP, OVER_MAX_FILE_SIZE):
        return True
    return case.input == MARKED
