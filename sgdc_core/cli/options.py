"""The options that several commands share, each said once."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from sgdc_core.io.site_lists.cells.headers import ROLES

# The headings under which --help groups the options.
_SCENARIO = "Scenario"
_READING = "Reading the sites"
_PLANNING = "Choosing and ordering"

SitesFile = Annotated[
    Path, Argument(metavar="FILE", help="Sites: a table, a map file, a zip of either, or a saved scenario.")
]
Language = Annotated[Literal["en", "pt"], Option(help="The language of notes and headings.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
Dialect = Annotated[
    Literal["intl", "br"], Option(help="CSV with commas, or Brazilian with semicolons and decimal commas.")
]
Date = Annotated[
    str | None,
    Option(
        metavar="YYYY-MM-DD",
        help="For the compass and sun outages; today if not given.",
        rich_help_panel=_SCENARIO,
    ),
]
Ranges = Annotated[bool, Option("--ranges", help="Add how far each result moves with the unknowns.")]
Detail = Annotated[
    bool, Option("--detail", help="Add the cases at each spot, the weaker direction and its drops.")
]
GatewaysDown = Annotated[
    list[str] | None,
    Option(metavar="NAME", help="Switch a gateway off; Salvador replaces the first. Repeatable."),
]


@dataclass(frozen=True)
class ReadingOptions:
    """The options that say how to read a list of sites."""

    sheet: Annotated[
        str | None,
        Option(metavar="NAME", help="The sheet, map layer, or file in a zip.", rich_help_panel=_READING),
    ] = None
    columns: Annotated[
        list[str] | None,
        Option(
            "--column",
            metavar="ROLE=HEADER",
            help=f"By header or number, or empty for none. Repeatable. Roles: {', '.join(ROLES)}.",
            rich_help_panel=_READING,
        ),
    ] = None
    utm_zone: Annotated[
        str | None,
        Option(metavar="ZONE", help="For UTM rows that state none, such as 23S.", rich_help_panel=_READING),
    ] = None
    keep_hidden: Annotated[
        bool,
        Option(
            "--keep-hidden/--skip-hidden",
            help="Read the rows and columns that a workbook hides, or leave them out.",
            rich_help_panel=_READING,
        ),
    ] = False
    repeats: Annotated[
        Literal["first", "add", "separate"] | None,
        Option(
            help="For a site on several rows: take its numbers from the first, add its rows up, "
            "or take every row as a site.",
            rich_help_panel=_READING,
        ),
    ] = None
    mend: Annotated[
        bool,
        Option(
            "--mend",
            help="Correct the likely errors of position, such as a lost decimal mark, each with a note.",
            rich_help_panel=_READING,
        ),
    ] = False


@dataclass(frozen=True)
class PlanOptions:
    """The options that order, select and count a plan's sites."""

    first: Annotated[
        list[str] | None,
        Option(
            metavar="RULE",
            help="Who goes first in a full beam: remote, spread, is:COLUMN=VALUE, most:COLUMN, "
            "least:COLUMN or share:COLUMN, such as share:uf. Repeatable, in order.",
            rich_help_panel=_PLANNING,
        ),
    ] = None
    where: Annotated[
        list[str] | None,
        Option(
            metavar="COLUMN=VALUE",
            help="Show only these sites; the whole list is still planned. Also with !=, <, <=, > and >=. "
            "Repeatable.",
            rich_help_panel=_PLANNING,
        ),
    ] = None
    existing: Annotated[
        Path | None,
        Option(
            metavar="FILE",
            help="The sites that are already connected. They load the beams first.",
            rich_help_panel=_PLANNING,
        ),
    ] = None
    existing_where: Annotated[
        list[str] | None,
        Option(
            metavar="COLUMN=VALUE",
            help="Take only these rows of that file. Repeatable.",
            rich_help_panel=_PLANNING,
        ),
    ] = None
    existing_column: Annotated[
        list[str] | None,
        Option(metavar="ROLE=HEADER", help="As --column, for that file.", rich_help_panel=_PLANNING),
    ] = None
    count: Annotated[
        str | None,
        Option(metavar="COLUMN", help="Sum this column too, such as pupils.", rich_help_panel=_PLANNING),
    ] = None

    @property
    def naming_columns(self) -> list[str]:
        """The texts of the options that may name a column of the list."""
        return [*(self.first or ()), *(self.where or ()), self.count or ""]


@dataclass(frozen=True)
class OutputOptions:
    """The options that say where the rows are written, and in which format."""

    output: Annotated[
        Path | None,
        Option("-o", "--output", help="A .csv, .xlsx, .geojson or .kml file; else CSV is printed."),
    ] = None
    dialect: Dialect = "intl"


@dataclass(frozen=True)
class ScenarioOptions:
    """The options that give the settings and the beams."""

    preset: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="'study': the source study's settings. "
            "'gesac': a contention of 10, from GESAC's 2023 draft.",
            rich_help_panel=_SCENARIO,
        ),
    ] = None
    scenario: Annotated[
        Path | None, Option(help="A TOML file, applied over the preset.", rich_help_panel=_SCENARIO)
    ] = None
    assignments: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="FIELD=VALUE",
            help="Change one field, last of all. Repeatable.",
            rich_help_panel=_SCENARIO,
        ),
    ] = None
    beams: Annotated[
        Path | None,
        Option(
            help="A table of beams, or their footprints, in place of the modelled layout.",
            rich_help_panel=_SCENARIO,
        ),
    ] = None

    @property
    def files(self) -> tuple[Path | None, ...]:
        """The files that these options read, with None for one that is not given."""
        return self.scenario, self.beams


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of each dataclass argument as options, and gather them up again for the call."""
    groups: dict[str, Any] = {}
    parameters: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if dataclasses.is_dataclass(parameter.annotation):
            groups[name] = parameter.annotation
            parameters += inspect.signature(groups[name]).parameters.values()
        else:
            parameters.append(parameter)

    @functools.wraps(command)
    def gathered(**values: Any) -> None:
        for name, group in groups.items():
            fields = {field.name: values.pop(field.name) for field in dataclasses.fields(group)}
            values[name] = group(**fields)
        command(**values)

    keywords = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    gathered.__signature__ = inspect.Signature(keywords)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathered
