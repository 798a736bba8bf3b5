"""The command that writes the beams in use as a table."""

from pathlib import Path
from typing import Annotated

from typer import Option

from sgdc_core.cli.inputs import load_setup, tell
from sgdc_core.cli.options import Dialect, Language, ScenarioOptions
from sgdc_core.cli.outputs import checked_extension, guard_inputs
from sgdc_core.io.exports.beam_table import write_beams_csv, write_beams_workbook
from sgdc_core.io.files import replacing
from sgdc_core.language import Message
from sgdc_core.satellite.beams import MODELLED


def beams(
    output: Annotated[Path, Option("-o", "--output", help="A .csv or .xlsx file.")],
    beams_file: Annotated[
        Path | None, Option("--beams", help="Your own beams, in place of the modelled layout.")
    ] = None,
    scenario: Annotated[Path | None, Option(help="A TOML file that holds your own beams.")] = None,
    dialect: Dialect = "intl",
    lang: Language = "en",
) -> None:
    """Write the beams in use as a table, to edit and to read back with --beams."""
    options = ScenarioOptions(scenario=scenario, beams=beams_file)
    guard_inputs(output, *options.files)
    extension = checked_extension(output, ".csv", ".xlsx")
    layout = load_setup(options, lang=lang).setup.layout
    with replacing(output) as out:
        if extension == ".csv":
            write_beams_csv(layout, out, brazilian=dialect == "br")
        else:
            write_beams_workbook(layout, out, lang)
    tell(layout.notices, lang)
    if layout.source == MODELLED:
        tell([Message("footprints.modelled")], lang)
