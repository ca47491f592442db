"""What a user can ask of a report."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args, get_origin

from exactdecomp.model.errors import InputError, unknown_name

_RANGES = {"decimals": range(1001), "width": range(20, 10_001)}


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

    @classmethod
    def of(cls, choices: Mapping[str, Any]) -> "Options":
        """From a user's keyword arguments, which are checked."""
        kinds = {field.name: field.type for field in fields(cls)}
        for name, value in choices.items():
            if name not in kinds:
                raise unknown_name("report option", name, kinds)
            if get_origin(kinds[name]) is Literal and value not in get_args(kinds[name]):
                raise unknown_name(name, value, get_args(kinds[name]))
            allowed = _RANGES.get(name)
            is_default = value is getattr(cls, name)
            if allowed and not is_default and (type(value) is not int or value not in allowed):
                raise InputError(
                    f"{name} is out of range",
                    f"Give a whole number from {allowed[0]} to {allowed[-1]:,}.",
                )
        return cls(**choices)
