"""Draws CPU time against BD-rate, one line for each encoder."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

import matplotlib  # type: ignore[import]
from matplotlib.axes import Axes  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]

from .table import Table

OURS = "Quintet"
# From Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = {OURS: "#d55e00", "SVT-AV1": "#0072b2", "VVenC": "#009e73", "x265": "#555555", "x264": "#b0578a"}
TIME_TICKS = (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200)
STYLE = {
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    # Text stays text, which keeps the file small, and the same figures give the same bytes.
    "svg.fonttype": "none",
    "svg.hashsalt": "quintet",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
}


@dataclass(frozen=True, order=True)
class Point:
    time: float
    bd_rate: float
    preset: str


def lines_of(table: Table) -> dict[str, list[Point]]:
    lines: dict[str, list[Point]] = {}
    for encoder, preset, time, bd_rate in zip(*map(table.column, ("Encoder", "Preset", "CPU time", "PSNR BD-rate"))):
        if time is not None and bd_rate is not None:
            lines.setdefault(str(encoder), []).append(Point(float(time), float(bd_rate), str(preset)))
    return {encoder: sorted(points) for encoder, points in lines.items()}


def draw_line(axes: Axes, encoder: str, points: list[Point]) -> None:
    colour = COLOURS.get(encoder, "black")
    is_ours = encoder == OURS
    axes.plot([point.time for point in points], [point.bd_rate for point in points], color=colour, marker="o",
              markersize=5 if is_ours else 4, linewidth=2.4 if is_ours else 1.3, zorder=3 if is_ours else 2)
    # The lines fall to the right, which leaves room at the lower left and the upper right of each point.
    x, y, alignment = (-5, -10, "right") if is_ours else (4, 4, "left")
    label = partial(axes.annotate, textcoords="offset points", color=colour, ha=alignment)
    for point in points:
        label(point.preset, (point.time, point.bd_rate), (x, y), fontsize=8)
    label(encoder, (points[0].time, points[0].bd_rate), (x, y + 11), fontweight="bold")


def draw_frame(axes: Axes, times: list[float]) -> None:
    axes.set_xscale("log")
    axes.set_xticks(TIME_TICKS, [f"{tick:g} x" for tick in TIME_TICKS])
    axes.set_xlim(min(times) / 1.9, max(times) * 1.7)
    axes.minorticks_off()
    axes.margins(y=0.1)
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:+.0f} %" if value else "0")
    axes.grid(color="#e4e4e4")
    axes.set_xlabel("CPU time against x265 medium (left is faster)")
    axes.set_ylabel("Size at equal PSNR (BD-rate; lower is better)")


def draw(table: Table, path: Path) -> None:
    lines = lines_of(table)
    with matplotlib.rc_context(STYLE):
        # The chart brings its own background, so that it reads the same on a dark page.
        figure = Figure(figsize=(8, 5), facecolor="white", layout="constrained")
        axes = figure.subplots()
        for encoder, points in lines.items():
            draw_line(axes, encoder, points)
        draw_frame(axes, [point.time for points in lines.values() for point in points])
        figure.savefig(path, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
