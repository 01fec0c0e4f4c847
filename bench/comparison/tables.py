"""The results as Markdown."""
from collections.abc import Iterable
from pathlib import Path

from .processes import Failure
from .results import Results, Row

BEGIN, END = "<!-- figures: begin -->", "<!-- figures: end -->"


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def amount(value: float | None, unit: str) -> str:
    return "" if value is None else f"{number(value)} {unit}"


def table(head: list[str], rows: Iterable[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (head, *rows)]
    return "\n".join([lines[0], "|---" * len(head) + "|", *lines[1:]]) if lines[1:] else ""


def cells(row: Row) -> list[str]:
    below, above = ("under ", "over ") if row.cut_short else ("", "")
    other = "" if row.other is None else f"{row.beside}, {below}{amount(row.other, row.unit)}"
    ratio = "" if row.ratio is None else f"{above}{number(row.ratio)}×"
    target = "" if row.target is None else f"{number(row.target)}×"
    outcome = "" if row.ratio is None or row.target is None else "met" if row.ratio >= row.target else "**missed**"
    return [row.work, amount(row.ours, row.unit), other, ratio, target, outcome]


def comparisons(rows: Iterable[Row]) -> str:
    return table(["Work", "sigscan", "Beside", "Ratio", "Target", "Result"], map(cells, rows))


def by_size(rows: list[Row]) -> str:
    columns = list(dict.fromkeys(row.column for row in rows))
    figures = {(row.work, row.column): amount(row.ours, row.unit) for row in rows}
    sizes = dict.fromkeys(row.work for row in rows)
    return table(["Signatures", *columns], ([size, *(figures[size, column] for column in columns)] for size in sizes))


def conditions(results: Results) -> str:
    """Where merged runs differ, each value names the measurements that it holds for."""
    seen: dict[str, dict[str, list[str]]] = {}
    for name, measurement in results.items():
        for key, value in measurement.conditions.items():
            seen.setdefault(key, {}).setdefault(value, []).append(name)
    return table(["Condition", "Value"], (
        [key, "; ".join(value if len(values) == 1 else f"{value} ({', '.join(names)})" for value, names in values.items())]
        for key, values in seen.items()))


def markdown(results: Results, headline: list[str]) -> str:
    main = [row for name, each in results.items() if name in headline for row in each.rows]
    rest = [row for name, each in results.items() if name not in headline for row in each.rows]
    sections = {
        "Beside the peers": comparisons(main),
        "Workers, allocation, updates and worst cases": comparisons(row for row in rest if not row.column),
        "Cost against database size": by_size([row for row in rest if row.column]),
        "Conditions": conditions(results),
    }
    return "\n\n".join(f"### {title}\n\n{text}" for title, text in sections.items() if text)


def write_between_markers(page: Path, text: str) -> None:
    before, begin, rest = page.read_text("utf-8").partition(BEGIN)
    _, end, after = rest.partition(END)
    if not end:
        raise Failure(f"{page} lacks the lines {BEGIN} and {END}")
    page.write_text(f"{before}{begin}\n\n{text}\n\n{end}{after}", "utf-8")
