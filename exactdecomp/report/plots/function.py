"""A piecewise-linear function with its cuts."""

from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes

from exactdecomp.report.figures import FunctionPlot, Line, Point
from exactdecomp.report.plots import drawing as d

_NEAR, _OPEN = Fraction(1, 14), Fraction(1, 3)
_MOST_NUMBERED = 12
_STROKE: dict[str, Any] = {"color": d.INK, "lw": 2.4}
# Wide and pale, so that the cuts that make up the graph show on top of it.
_BAND: dict[str, Any] = {"color": "#b4b4b4", "lw": 6, "zorder": 1.8, "solid_capstyle": "round"}


def draw(axes: Axes, plot: FunctionPlot) -> list[d.Note]:
    best = [] if plot.best is None else [plot.best]
    visited = [point for point in plot.visited if point]
    known = [*best, *plot.points, *visited]
    walls = [wall.at for wall in plot.walls]
    sides = {wall.excludes_right for wall in plot.walls}
    xs = d.padded(
        [*(x for x, _ in known), *walls],
        _OPEN if plot.slope_before is not None else 2 * _NEAR if False in sides else _NEAR,
        _OPEN if plot.slope_after is not None else 2 * _NEAR if True in sides else _NEAR,
    )
    graph = _graph(plot, xs)
    heights = [y for _, y in (*known, *graph)]
    heights = heights or [line.intercept + line.slope * x for line in plot.lines for x in xs]
    ys = d.padded(heights, Fraction(1, 5), Fraction(1, 5))

    name = d.label(plot.y_label)
    if plot.discrete:
        axes.plot(*d.floats(graph), "o", color=d.INK, ms=5, zorder=4, label=name)
    elif graph:
        axes.plot(*d.floats(graph), label=name, **(_BAND if plot.lines else _STROKE))
        axes.scatter(*d.floats(plot.points), s=18, color=d.INK, zorder=4)
    _lines(axes, plot, xs, ys)
    for wall in plot.walls:
        span = float(wall.at), float(xs[wall.excludes_right])
        wall_name = d.label(wall.label) if len(walls) <= d.MOST_IN_LEGEND else None
        axes.axvspan(*span, fc="#00000010", ec="#b5b5b5", hatch="//", lw=0, label=wall_name or None)
        axes.axvline(span[0], color=d.GREY, lw=1.2)
    if visited:
        ring: dict[str, Any] = {"facecolors": "none", "edgecolors": d.BLUE, "linewidths": 1.4}
        axes.scatter(*d.floats(visited), s=95, zorder=5, label="iteration", **ring)
    for point in best:
        d.star(axes, point, f"optimum {d.point_label(point)}")

    axes.set(xlim=tuple(map(float, xs)), ylim=tuple(map(float, ys)))
    axes.set(xlabel=d.label(plot.x_label), ylabel=name)
    exact = [*best, *visited[:_MOST_NUMBERED], *plot.points]
    d.exact_ticks(axes.yaxis, [y for _, y in exact], ys)
    d.exact_ticks(axes.xaxis, [*(x for x, _ in exact), *walls], xs)
    axes.grid(color="#e8e8e8", lw=0.6)
    numbers: dict[Point, list[str]] = {}
    for number, place in enumerate(plot.visited[:_MOST_NUMBERED], 1):
        if place:
            numbers.setdefault(place, []).append(str(number))
    return [(p, ", ".join(n), {"color": d.BLUE, "weight": "bold"}) for p, n in numbers.items()]


def _graph(plot: FunctionPlot, xs: Point) -> list[Point]:
    """The corners, and the points at which the graph leaves the window."""
    points = list(plot.points)
    if points and plot.slope_before is not None:
        x, y = points[0]
        points.insert(0, (xs[0], y + plot.slope_before * (xs[0] - x)))
    if points and plot.slope_after is not None:
        x, y = points[-1]
        points.append((xs[1], y + plot.slope_after * (xs[1] - x)))
    return points


def _lines(axes: Axes, plot: FunctionPlot, xs: Point, ys: Point) -> None:
    def ends(line: Line) -> tuple[list[float], list[float]]:
        return d.floats((x, line.intercept + line.slope * x) for x in xs)

    cuts = [line for line in plot.lines if not line.faint]
    for index, line in enumerate(cuts):
        name = d.label(line.label) if len(cuts) <= d.MOST_IN_LEGEND else ""
        axes.plot(*ends(line), color=d.CYCLE[index % len(d.CYCLE)], lw=1.6, label=name or None)
    for line in plot.lines:
        heights = [line.intercept + line.slope * x for x in xs]
        if line.faint and min(heights) < ys[1] and max(heights) > ys[0]:
            name = d.label(line.label) if len(plot.lines) <= d.MOST_IN_LEGEND else ""
            axes.plot(*ends(line), ":", color=d.GREY, lw=1.1, label=name or None)
