"""Where a command's results go: a file, or standard output."""

import json
import sys
from pathlib import Path

from sgdc_core.cli.inputs import progress
from sgdc_core.cli.options import OutputOptions
from sgdc_core.io.exports.workbook import write_workbook
from sgdc_core.io.exports.writer import format_for, write_export
from sgdc_core.io.files import replacing, size_notices
from sgdc_core.language import InputError, Message
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.evaluate import Evaluation


def print_json(document: object) -> None:
    print(json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False))


def checked_format(source: Path, to: OutputOptions) -> str:
    """Refuse a bad output before any work is done."""
    file_format = format_for(to.output.suffix if to.output else ".csv", brazilian=to.dialect == "br")
    if to.output and to.output.exists() and source.exists() and to.output.samefile(source):
        raise InputError("cli.same_file")
    return file_format


def export(evaluation: Evaluation, output: Path | None, file_format: str, lang: str) -> list[Message]:
    if output is None:
        return write_export(evaluation, sys.stdout.buffer, file_format, lang, byte_order_mark=False)
    with replacing(output) as out, progress("Writing") as show:
        return write_export(evaluation, out, file_format, lang, show) + size_notices(out)


def export_workbook(plan: SitePlan, output: Path, lang: str) -> list[Message]:
    with replacing(output) as out, progress("Writing") as show:
        return write_workbook(plan, out, lang, show) + size_notices(out)
