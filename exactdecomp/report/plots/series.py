"""Values by iteration."""

from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from exactdecomp.report.figures import SeriesPlot
from exactdecomp.report.plots import drawing as d

_MOST_MARKED = 25
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def draw(axes: Axes, plot: SeriesPlot) -> list[d.Note]:
    count = max((len(series.values) for series in plot.series), default=0)
    shown: list[Fraction] = []
    for series, colour, marker in zip(plot.series, d.CYCLE, "os^vD<>p", strict=False):
        points = [
            (Fraction(k), value)
            for k, value in enumerate(series.values, plot.first)
            if value is not None and (value > 0 or not plot.log)
        ]
        marked = marker if count <= _MOST_MARKED else ""
        name = d.label(series.label) if points else None
        axes.plot(*d.floats(points), marker=marked, ms=5, color=colour, label=name)
        shown += [value for _, value in reversed(points)]
    levels = [] if plot.level is None or plot.log else [plot.level]
    for level in levels:
        axes.axhline(
            float(level), ls="--", lw=1, color=d.RED, label=f"optimum {d.number_label(level)}"
        )

    axes.set(xlabel="iteration", ylabel=d.label(plot.y_label))
    axes.set_xlim(plot.first - 0.3, plot.first + max(count, 1) - 0.7 + count / 50)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.grid(color="#e8e8e8", lw=0.6)
    if plot.log and shown:
        _log_scale(axes, min(shown), max(shown))
    else:
        window = d.padded([*levels, *shown], Fraction(1, 12), Fraction(1, 12))
        axes.set_ylim(*map(float, window))
        d.exact_ticks(axes.yaxis, [*levels, *(shown if count <= _MOST_MARKED else [])], window)
    return []


def _log_scale(axes: Axes, low: Fraction, high: Fraction) -> None:
    def power(value: float, _: object) -> str:
        return "10" + str(int(f"{value:e}".partition("e")[2])).translate(_SUPERSCRIPTS)

    axes.set_yscale("log")
    # At least a factor of ten, so that a labelled power is in view.
    axes.set_ylim(float(low) / 3.2, float(high) * 3.2)
    axes.yaxis.set_major_formatter(FuncFormatter(power))
    axes.yaxis.set_minor_formatter(NullFormatter())
