"""Ratios and their targets as an SVG, on a logarithmic scale."""
import math
from html import escape

from .processes import Failure
from .results import Row
from .tables import number

WIDTH, LEFT, RIGHT, TOP, STEP = 820, 340, 760, 40, 26
MET, MISSED = "#2b6cb0", "#dd8a2e"


def text(x: float, y: float, content: str, anchor: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(content)}</text>'


def svg(rows: list[Row]) -> str:
    bars = [(f"{row.work} ({row.beside})", row.ratio, row.target) for row in rows if row.ratio and row.target]
    if not bars:
        raise Failure("no row has both sides, so there is nothing to chart")
    logs = [0.0, *(math.log10(value) for _, ratio, target in bars for value in (ratio, target))]
    low, high = math.floor(min(logs)), max(1, math.ceil(max(logs)))
    bottom = TOP + STEP * len(bars)

    def x(value: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(value) - low) / (high - low)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 30}" font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(WIDTH / 2, 20, "Times better than the peer. The black mark is the target; orange bars miss it.", "middle")]
    for tick in (10.0**power for power in range(low, high + 1)):
        parts += [f'<path d="M{x(tick):.0f} {TOP}V{bottom}" stroke="#ccc"/>', text(x(tick), bottom + 18, f"{tick:g}×", "middle")]
    for index, (label, ratio, target) in enumerate(bars):
        y = TOP + STEP * index + STEP // 2
        parts += [text(LEFT - 10, y + 4, label, "end"),
                  f'<path d="M{x(1):.0f} {y}H{x(ratio):.0f}" stroke="{MET if ratio >= target else MISSED}" stroke-width="14"/>',
                  f'<path d="M{x(target):.0f} {y - 10}v20" stroke="black" stroke-width="2"/>',
                  text(WIDTH - 10, y + 4, f"{number(ratio)}×", "end")]
    return "\n".join([*parts, "</svg>\n"])
