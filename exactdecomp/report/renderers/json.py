"""A result for other programs. Fractions are strings, so that no reader rounds them."""

import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exactdecomp.model.numbers import format_number

FORMAT_VERSION = 1


def write_data(data: Mapping[str, Any]) -> str:
    return json.dumps({"format_version": FORMAT_VERSION, **data}, indent=2, default=_encoded)


def _encoded(value: object) -> object:
    if isinstance(value, Fraction):
        return format_number(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")
