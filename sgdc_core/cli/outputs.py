"""Where a command's results go: a file, or standard output."""

import json
import os
import stat
import sys
from pathlib import Path

from sgdc_core.cli.inputs import progress
from sgdc_core.cli.options import OutputOptions
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import format_for, write_export
from sgdc_core.io.files import replacing, size_notices
from sgdc_core.language import InputError, Message, excerpt
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.evaluate import Evaluation

_STANDARD_OUTPUT = 1


def print_json(document: object) -> None:
    print(json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False))


def _identity(file: Path | int) -> tuple[int, int] | None:
    """The same for every name of one file, links included. None for a pipe, a terminal or nothing."""
    try:
        about = os.stat(file)  # noqa: PTH116
    except (OSError, ValueError):
        return None
    return (about.st_dev, about.st_ino) if stat.S_ISREG(about.st_mode) else None


def guard_inputs(output: Path | None, *inputs: Path | None) -> None:
    """Refuse, before any work is done, to write over a file that the command reads."""
    written = {_identity(file) for file in (output, _STANDARD_OUTPUT) if file is not None} - {None}
    for path in filter(None, inputs):
        if _identity(path) in written:
            raise InputError("cli.same_file", path=excerpt(path, 200))


def checked_format(to: OutputOptions) -> str:
    return format_for(to.output.suffix if to.output else ".csv", brazilian=to.dialect == "br")


def export(evaluation: Evaluation, output: Path | None, file_format: str, lang: str) -> list[Message]:
    if output is None:
        # Under PYTHONUNBUFFERED, the stream's own buffer would let a write fall short without an error.
        with open(sys.stdout.fileno(), "wb", closefd=False) as printed:
            return write_export(evaluation, printed, file_format, lang, byte_order_mark=False)
    with replacing(output) as out, progress("Writing") as show:
        return write_export(evaluation, out, file_format, lang, show) + size_notices(out)


def export_workbook(plan: SitePlan, output: Path, lang: str) -> list[Message]:
    with replacing(output) as out, progress("Writing") as show:
        return write_workbook(plan, out, lang, show) + size_notices(out)
