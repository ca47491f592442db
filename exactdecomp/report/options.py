"""What a user can ask of a report."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Options:
    """Builders read `steps` and `figures`; the shared sections and the renderers read the rest.

    Attributes:
        steps: show every step, not only the table that sums them up.
        figures: whether figures will be drawn, so that they are worth computing.
        abridge: sum up what is large. CSV never does.
        decimals: the number of places to show beside each fraction.
        fragment: LaTeX or HTML to paste into a document, not a whole one.
        layout, objective_row, objective_sign: how a tableau is written. The objective row holds
            c − z (the reduced costs, and −z on the right) or z − c (their negatives, and z).
        width, colour, encoding: what the terminal can show, for text.
    """

    steps: bool = False
    figures: bool = False
    abridge: bool = True
    decimals: int | None = None
    fragment: bool = False
    layout: Literal["tableau", "dictionary"] = "tableau"
    objective_row: Literal["first", "last"] = "last"
    objective_sign: Literal["c-z", "z-c"] = "c-z"
    width: int = 100
    colour: bool = False
    encoding: str = "utf-8"
