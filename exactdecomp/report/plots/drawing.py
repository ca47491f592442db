"""What the plots share: colours, exact labels, and keeping labels out of each other's way."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from exactdecomp.model.numbers import format_number
from exactdecomp.report.document import Text
from exactdecomp.report.figures import Point
from exactdecomp.report.notation.plain import plain_text
from exactdecomp.report.spans import significant

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
CYCLE = (BLUE, ORANGE, GREEN, "#cc79a7", "#56b4e9", "#8c6d31", "#7b5ea7", "#999933")
INK, GREY = "#1a1a1a", "#8a8a8a"
MOST_IN_LEGEND = 10

# A point, the text to put beside it, and that text's style.
Note = tuple[Point, str, dict[str, Any]]

_LONGEST_FRACTION = 15
_LONGEST_LABEL = 60
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_INDEX = re.compile(r"(?:(?<=(?<![^\W\d])[^\W\d_]))_?([0-9]+)\b")
_DIRECTIONS = ((1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1))
_TICKS_ALONG = 72
_LEGEND_WIDTH = 76


def typeset(text: Text) -> str:
    """With real relation signs, minus signs and subscripts."""
    typed = plain_text(text).replace("<=", "≤").replace(">=", "≥")
    typed = re.sub(r"(?<![^\W\d])-|-(?![^\W\d])", "−", typed)
    return _INDEX.sub(lambda match: match[1].translate(_SUBSCRIPTS), typed)


def label(text: Text) -> str:
    """Typeset, and cut to fit a legend."""
    typed = typeset(text).lstrip("_")  # A legend skips a name that starts with an underscore.
    return typed if len(typed) <= _LONGEST_LABEL else typed[: _LONGEST_LABEL - 1] + "…"


def number_label(value: Fraction) -> str:
    """The fraction or, if that is too long to read, its decimal marked as approximate."""
    text = format_number(value)
    return (text if len(text) <= _LONGEST_FRACTION else f"≈{significant(value).text}").replace(
        "-", "−"
    )


def point_label(point: Point) -> str:
    return f"({number_label(point[0])}, {number_label(point[1])})"


def floats(points: Iterable[Point]) -> tuple[list[float], list[float]]:
    """The xs and the ys, as matplotlib takes them."""
    pairs = list(points)
    return [float(x) for x, _ in pairs], [float(y) for _, y in pairs]


def padded(values: Sequence[Fraction], before: Fraction, after: Fraction) -> Point:
    """The range of the values, widened by these shares of its length."""
    low, high = min(values, default=Fraction(0)), max(values, default=Fraction(1))
    span = high - low
    # Floats could not tell the ends of a narrower range apart.
    if span <= abs(high) / 10**12:
        span = max(abs(high), Fraction(8))
    return low - before * span, high + after * span


def star(axes: Axes, point: Point, name: str) -> None:
    """Marks the optimum."""
    axes.plot(*floats([point]), "*", color=RED, mec="white", mew=0.6, ms=17, zorder=6, label=name)


def exact_ticks(axis: Axis, values: Iterable[Fraction], window: Point) -> None:
    """Labels as many of the values as fit, the first ones first, then round numbers between.

    Label the y-axis first: its long labels leave less room for the x-axis.
    """
    low, high = window
    locator = MaxNLocator(8, steps=[1, 2, 5, 10], integer=True)
    fillers = [Fraction(f"{tick:.12g}") for tick in locator.tick_values(float(low), float(high))]
    sideways = axis.axis_name == "x"  # type: ignore[attr-defined]
    beside = [len(text.get_text()) for text in axis.axes.get_yticklabels()] if sideways else []
    room = _TICKS_ALONG - max(beside, default=0)

    def reach(value: Fraction) -> Fraction:
        characters = len(number_label(value)) + 2 if sideways else 4
        return (high - low) * characters / (2 * room)

    kept: list[Fraction] = []
    for value in [*values, *fillers]:
        clear = all(abs(value - other) >= reach(value) + reach(other) for other in kept)
        if low <= value <= high and clear:
            kept.append(value)
    axis.set_ticks([float(value) for value in kept], list(map(number_label, kept)))


def legend(axes: Axes) -> None:
    """Below the plot, where it covers nothing."""
    handles, labels = axes.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))  # Two walls may have one name.
    names = list(entries)

    def width(columns: int) -> int:
        """In characters, with room for each column's sample line."""
        size, longer = divmod(len(names), columns)
        starts = [k * size + min(k, longer) for k in range(columns + 1)]
        return sum(8 + max(map(len, names[a:b]), default=0) for a, b in pairwise(starts))

    if names:
        columns = next((count for count in (3, 2) if width(count) <= _LEGEND_WIDTH), 1)
        place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.14)}
        axes.legend(list(entries.values()), names, ncols=columns, frameon=False, **place)


def annotate(axes: Axes, notes: Iterable[Note]) -> None:
    """Puts each text beside its point, where it covers least; or leaves it out."""
    taken: list[Bbox] = []
    frame = axes.get_window_extent()
    lines = [line.get_transform().transform_path(line.get_path()) for line in axes.get_lines()]

    def place(point: Point, text: str, style: dict[str, Any], way: tuple[int, int]) -> Any:
        return axes.annotate(
            text,
            (float(point[0]), float(point[1])),
            xytext=(7 * way[0], 7 * way[1]),
            textcoords="offset points",
            ha=("right", "center", "left")[way[0] + 1],
            va=("top", "center", "bottom")[way[1] + 1],
            bbox={"boxstyle": "round,pad=0.12", "fc": "white", "ec": "none", "alpha": 0.75},
            zorder=7,
            in_layout=False,
            **style,
        )

    def cost(box: Bbox) -> int:
        outside = not (frame.contains(*box.min) and frame.contains(*box.max))
        crossed = sum(line.intersects_bbox(box, filled=False) for line in lines)
        return 1000 * box.count_overlaps(taken) + 20 * outside + crossed

    for note in notes:
        trials = [place(*note, way) for way in _DIRECTIONS]
        boxes = [trial.get_window_extent().padded(2) for trial in trials]
        costs = list(map(cost, boxes))
        if min(costs) < 1000:
            best = costs.index(min(costs))
            taken.append(boxes[best])
            del trials[best]
        for trial in trials:
            trial.remove()
