"""A branch-and-bound tree."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from exactdecomp.report.document import Mark, Node, Text
from exactdecomp.report.figures import TreePlot
from exactdecomp.report.plots import drawing as d
from exactdecomp.report.spans import bare_spans

_FILLS: dict[Mark | None, str] = {"correct": "#cdeedd", "wrong": "#fadcd0", "muted": "#ececec"}
_INCHES_PER_CHARACTER = 0.075
_INCHES_PER_LINE = 0.16


def size(plot: TreePlot) -> tuple[float, float]:
    """In inches: enough that no boxes overlap."""
    texts = [_lines(node) for node in plot.nodes]
    longest = max((len(d.label(line)) for lines in texts for line in lines), default=1)
    tallest = max(map(len, texts), default=1)
    levels = max((node.depth for node in plot.nodes), default=0) + 1
    across = max(_places(plot.nodes)[0], default=0) + 1
    width = across * (longest * _INCHES_PER_CHARACTER + 0.35)
    return max(width, 4), levels * (tallest * _INCHES_PER_LINE + 0.45) + 0.3


def draw(axes: Axes, plot: TreePlot) -> list[d.Note]:
    xs, parents = _places(plot.nodes)
    centred = {"ha": "center", "va": "center", "size": 8.5}
    for node, x, parent in zip(plot.nodes, xs, parents, strict=True):
        edge, *lines = _lines(node)
        fill = next((_FILLS[s.mark] for s in bare_spans(lines) if s.mark in _FILLS), "white")
        frame = {"boxstyle": "round,pad=0.35", "fc": fill, "ec": d.GREY}
        axes.text(x, -node.depth, "\n".join(map(d.label, lines)), centred, bbox=frame)
        if parent is not None:
            axes.plot([xs[parent], x], [1 - node.depth, -node.depth], color=d.GREY, lw=1, zorder=0)
            blank = {"pad": 1, "fc": "white", "ec": "none"}
            middle = (2 * xs[parent] + 3 * x) / 5
            axes.text(middle, 0.47 - node.depth, d.label(edge), centred, color=d.BLUE, bbox=blank)
    deepest = max((node.depth for node in plot.nodes), default=0)
    axes.set(xlim=(-0.5, max(xs, default=0) + 0.5), ylim=(-deepest - 0.45, 0.45))
    axes.set_axis_off()
    return []


def _lines(node: Node) -> list[Text]:
    return list(node.text) if isinstance(node.text, list | tuple) else [None, node.text]


def _places(nodes: Sequence[Node]) -> tuple[list[float], list[int | None]]:
    """Each node's x and parent. Sibling subtrees are as close as their outlines allow."""
    parents: list[int | None] = []
    children: list[list[int]] = [[] for _ in nodes]
    ancestors: list[int] = []
    for index, node in enumerate(nodes):
        del ancestors[node.depth :]
        parents.append(ancestors[-1] if ancestors else None)
        if ancestors:
            children[ancestors[-1]].append(index)
        ancestors.append(index)

    offsets = [0.0] * len(nodes)
    outlines: dict[int, list[tuple[float, float]]] = {}
    for index in reversed(range(len(nodes))):
        below: list[tuple[float, float]] = []
        for child in children[index]:
            own = outlines.pop(child)
            shift = max((a[1] + 1 - b[0] for a, b in zip(below, own, strict=False)), default=0.0)
            offsets[child] = shift
            moved = [(left + shift, right + shift) for left, right in own]
            shared = [(a[0], b[1]) for a, b in zip(below, moved, strict=False)]
            below = shared + below[len(shared) :] + moved[len(shared) :]
        middle = offsets[children[index][-1]] / 2 if children[index] else 0.0
        for child in children[index]:
            offsets[child] -= middle
        outlines[index] = [(0.0, 0.0), *((left - middle, right - middle) for left, right in below)]

    xs: list[float] = []
    for offset, parent in zip(offsets, parents, strict=True):
        xs.append(offset + (0 if parent is None else xs[parent]))
    leftmost = min(xs, default=0)
    return [x - leftmost for x in xs], parents
