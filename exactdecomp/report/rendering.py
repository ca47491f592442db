"""From a problem or a result to a report. Builders and renderers are imported on first use."""

from dataclasses import fields, replace
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from exactdecomp.model.errors import InputError, unknown_name
from exactdecomp.report.document import Document
from exactdecomp.report.options import Options

FORMATS = ("text", "markdown", "latex", "html", "csv", "json")


def render(subject: object, format: str = "text", **choices: Any) -> str:
    """The report, without a final newline. The choices are the fields of `Options`."""
    if format not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    options = checked_options(choices)
    builder = builder_of(subject)
    renderer = import_module(f"exactdecomp.report.renderers.{format}")
    if format == "json":
        return str(renderer.write_data(builder.data(subject)))
    drawn = format == "html" and choices.get("figures", True) and find_spec("matplotlib")
    options = replace(options, figures=bool(drawn), abridge=options.abridge and format != "csv")
    if format == "csv" and hasattr(builder, "table") and not options.steps:
        return str(renderer.write(Document(None, builder.table(subject, options)), options))
    return str(renderer.write(builder.document(subject, options), options))


def checked_options(choices: dict[str, Any]) -> Options:
    """The options with these names."""
    known = [field.name for field in fields(Options)]
    for name in choices.keys() - known:
        raise unknown_name("report option", name, known)
    return Options(**choices)


def builder_of(subject: object) -> ModuleType:
    """The module that the subject's class names in its attribute `report`."""
    name = getattr(type(subject), "report", None)
    if not isinstance(name, str):
        raise InputError(
            f"there is no report for a {type(subject).__name__}", "Pass a problem or a result."
        )
    return import_module(f"exactdecomp.report.builders.{name}")
