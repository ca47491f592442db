"""The flags that shape a report, and where it is written."""

import argparse
from pathlib import Path

from exactdecomp.cli.arguments import ExitStatus
from exactdecomp.report.rendering import FORMATS, render


def add_output(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `emit` reads."""
    group = parser.add_argument_group("report")
    group.add_argument("--steps", action="store_true", help="show every step")
    group.add_argument("--format", choices=FORMATS, default="text", help="default: text")
    group.add_argument("-o", "--output", metavar="FILE", help="write the report to a file")


def emit(subject: object, args: argparse.Namespace) -> ExitStatus:
    """Write the report. The status is LIMIT if the subject's is "limit", else ANSWERED."""
    text = render(subject, args.format, steps=args.steps)
    if args.output:
        Path(args.output).write_text(text + "\n", encoding="utf-8")
    else:
        print(text)
    return ExitStatus.LIMIT if getattr(subject, "status", "") == "limit" else ExitStatus.ANSWERED
