"""Lets problems and results show themselves without importing the report layer above them."""

from collections.abc import Callable
from typing import Any

_renderer: Callable[..., str]


def install_renderer(renderer: Callable[..., str]) -> None:
    """Called once, by the package root, with a function that loads the reports on first use."""
    global _renderer
    _renderer = renderer


class Displayable:
    """Prints as a report and shows itself in Jupyter."""

    def render(self, format: str = "text", **options: Any) -> str:
        """This object as text, markdown, latex, html, csv or json."""
        return _renderer(self, format, **options)

    def __str__(self) -> str:
        return self.render()

    def _repr_html_(self) -> str:
        return self.render("html", fragment=True)
