"""What a visitor has open on each page. None of it changes a result, and only the comparison is saved."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from dashboard.work.point import Point
from sgdc_core.planning.rules import Rule
from sgdc_core.scenario import Scenario

RULES_FIELD = "first"  # is offered among the settings to compare


class Found(NamedTuple):
    """A place that a search offers."""

    label: str
    go: Callable[[], None]


class Offered(NamedTuple):
    """The places that a search offers, under the text with this key."""

    heading: str
    places: list[Found]
    unknown_name: str = ""  # what was typed, if nothing has that name


class GivenFile(NamedTuple):
    """A file that the visitor has uploaded."""

    key: str
    name: str
    content: bytes


@dataclass(slots=True)
class Import:
    """The user's choices about the file that is being imported."""

    file: str = ""
    sheet: str | None = None
    roles: dict[str, int] = field(default_factory=dict)  # those that differ from the reader's guess
    rare_roles: bool = False
    utm_zone: int = 0
    keep_hidden: bool = False
    filter_column: str | None = None
    filter_values: list[str] = field(default_factory=list)


@dataclass(slots=True)
class Table:
    """The page and the order of the table of sites."""

    page: int = 0
    paged: object = None  # the filters and the order that `page` belongs to
    sorted_by: str | None = None
    descending: bool = False
    drawn: object = None  # the rows and the order of the widget on screen


@dataclass(slots=True)
class Comparison:
    """How scenario B differs from the settings in use, and where the comparison is shown."""

    is_drawn: bool = False
    in_downloads: bool = True  # once it is drawn
    first: list[Rule] = field(default_factory=list)  # B's rules, if `RULES_FIELD` is among the fields
    fields: list[str] = field(default_factory=lambda: ["dish_m"])
    typed: dict[str, str] = field(default_factory=dict)  # scenario B's values


@dataclass(slots=True)
class Municipalities:
    """The choices on the Brazil page."""

    group: str | None = None  # the details that are open
    name: str = ""
    ranking: str = "availability"
    only_short: bool = False
    file_format: str | None = None


@dataclass(slots=True)
class Equations:
    """The equation that is open on the Study page, and its inputs."""

    name: str = "ber"
    standard: str = "forward"
    inputs: dict[str, float] = field(default_factory=dict)


@dataclass(slots=True)
class ViewState:
    """What is open or chosen on every page."""

    # Map
    is_presenting: bool = False  # on the Brazil and Network pages too
    answered: Point | None = None
    tab: str = "overview"
    shows_spectrum: bool = False
    is_comparing: bool = False
    compared_cases: str = "study"
    offered: Offered | None = None
    # Sites
    importing: Import = field(default_factory=Import)
    existing_file: GivenFile | None = None  # of connected sites, which needs choices, and so is under review
    shows_examples: bool = False
    view: str = "table"
    served_by: str = "state"
    state_clicks: int = 0  # it is in the key of the map of states, so that one can be clicked twice running
    filter_column: str | None = None
    table: Table = field(default_factory=Table)
    cases: str = "study"
    appendix: bool = False
    with_layouts: bool = False  # the tables for people say what depends on the guessed beams
    comparison: Comparison = field(default_factory=Comparison)
    compared_from: Scenario | None = None  # the settings when the comparison was first drawn
    scroll_to: str | None = None
    # The other pages
    area: str | None = None  # the Brazil page's state; None for the whole country
    opens_area: bool = False  # a search has asked for that page
    municipalities: Municipalities = field(default_factory=Municipalities)
    network_colors: str = "gateways"  # or a column of the beams' loads
    network_beam: int = -1  # the index of the beam whose card is open
    network_detail: str | None = None
    equations: Equations = field(default_factory=Equations)
    save_sites: bool = True
    offers_new_edition: bool = False  # an opened scenario has P.618-13 for having been the default
    replaces_existing: bool = False  # the next file of connected sites does, and is not added to them
    files_taken: int = 0  # it is in each uploader's key, so that one comes back empty
