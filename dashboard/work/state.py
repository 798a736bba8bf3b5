"""One visitor's work, and all that can be done to it. Nothing here knows of Streamlit.

Panels draw it and call its operations. The address, the browser's store and Undo read it.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from copy import deepcopy
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from dashboard.catalogue import TEXTS
from dashboard.work.point import Bounds, Point, seat
from dashboard.work.view_state import ViewState
from sgdc_core.arrays import BoolArray, IntArray
from sgdc_core.columns import CONTENTION, REMARK
from sgdc_core.geo.names import find_city
from sgdc_core.io.footprints.reader import layout_from_bytes, layout_in_scenario
from sgdc_core.io.joining import joined, same_sites, with_headers_of
from sgdc_core.io.scenario_file import BeamSource, Saved, beam_mismatch
from sgdc_core.io.site_lists.as_existing import with_terms
from sgdc_core.io.site_lists.step4_checks.mending import mended, moved
from sgdc_core.language import Message, excerpt
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.rules import PlanRequest
from sgdc_core.planning.signed import terms_of
from sgdc_core.satellite.beams import BeamLayout, modelled_layout
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.scenario import Scenario
from sgdc_core.selection.criteria import Filters
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.remarks import Flag, LatLon, Remark, flagged
from sgdc_core.sites.setup import Setup
from sgdc_core.study.tables import study_sites
from sgdc_core.words.display import setting_value

T = TypeVar("T")
_UNDO_STEPS = 20
# The fields that Undo takes back together.
_SETTINGS = ("scenario", "layout", "footprint_file", "scenario_beams", "gateways_down", "request")
_LIST = ("sites", "site_ids", "findings")
_SELECTION = ("filters", "ticked")
_EXISTING = ("existing",)
_OWNERSHIP = ("separate_reason",)


def example_sites() -> pd.DataFrame:
    """The list that a visit begins with: the study's sites, each marked as an example."""
    return study_sites().assign(**{REMARK: Remark(Flag.EXAMPLE, Message("example.site"))})


class SeparateReason(StrEnum):
    """Why a tab's work is saved separately from the visitor's own. Stored records hold these values."""

    LINKED_LIST = "linked_list"  # it came from a link that holds sites
    LINKED_SETTINGS = "linked_settings"  # it is the visitor's list, under a link's settings
    STARTED_EARLY = "started_early"  # in records of release 1.3: the list was begun before the saved one came


class Step(NamedTuple):
    """A change that can be taken back. Its name is the text undo.`key`, with these values."""

    key: str
    values: dict[str, Any]
    before: dict[str, Any]

    def text(self, lang: str) -> str:
        """The change's name."""
        return TEXTS.text(f"undo.{self.key}", lang, **self.values)


@dataclass(frozen=True, eq=False)
class ExistingList:
    """The sites that are already connected. It is never modified, so it can be told by its identity."""

    sites: pd.DataFrame


class _Cached(NamedTuple):
    """A result, and what it was computed from."""

    inputs: Hashable
    value: Any


@dataclass(eq=False, slots=True)
class Work:
    """One visitor's settings, list, selection and view, with the operations that change them."""

    lang: str
    # The scenario
    scenario: Scenario = field(default_factory=Scenario)
    layout: BeamLayout = field(default_factory=modelled_layout)
    footprint_file: bytes | None = None  # what `layout` was read from, unless it is the modelled one
    scenario_beams: BeamSource | None = (
        None  # the beams that an opened scenario was saved with, if others are in use
    )
    date: dt.date | None = None  # None is today
    gateways_down: tuple[str, ...] = ()  # in the order in which they went down
    request: PlanRequest = field(default_factory=PlanRequest)
    # Whose it is
    from_link: bool = False  # the visit's first address said what the settings are
    separate_reason: SeparateReason | None = None  # None for the visitor's own work
    # The list
    sites: pd.DataFrame = field(default_factory=example_sites)  # never modified in place
    site_ids: IntArray = field(default_factory=lambda: np.arange(len(study_sites())))  # outlast removals
    ids_given: int = field(default_factory=lambda: len(study_sites()))
    findings: tuple[Message, ...] = ()  # what was said of its file
    sites_version: int = 0
    lists_replaced: int = 0
    existing: ExistingList | None = None
    # The selection
    filters: Filters = field(default_factory=Filters)
    ticked: frozenset[int] = frozenset()  # of `site_ids`
    history: list[Step] = field(default_factory=list)  # the latest last
    # The view
    point: Point = field(default_factory=lambda: seat(find_city("Brasília, DF")))
    point_row: int | None = None  # the listed site that the point was taken from
    view: tuple[float, float, float] | None = None  # where a link opens the map: latitude, longitude and zoom
    recentred: int = 0  # goes up whenever the map should move
    framed: Bounds | None = None  # where to; None is to the point
    layer: str = "beams"
    tiles: str = "none"
    view_state: ViewState = field(default_factory=ViewState)
    flashes: dict[str, list[tuple[str, Message | str]]] = field(default_factory=lambda: defaultdict(list))
    # What has been computed from all that, and how long work shows, given the key of its label
    cache: dict[str, _Cached] = field(default_factory=dict)
    progress: Callable[[str], AbstractContextManager[Progress | None]] = lambda _: nullcontext()
    # Raises if a later run may have changed the work meanwhile, so that no result is cached for other inputs
    check_run: Callable[[], object] = lambda: None

    def snapshot(self, cache: dict[str, _Cached]) -> "Work":
        """A copy for another thread, which no later change reaches. It keeps its results in `cache`."""
        view = self.view_state
        view = replace(view, table=replace(view.table), comparison=deepcopy(view.comparison))
        return replace(
            self,
            view_state=view,
            history=self.history[-1:],
            cache=cache,
            progress=lambda _: nullcontext(),
            check_run=lambda: None,
        )

    @property
    def setup(self) -> Setup:
        """The scenario, the satellite, the date and the gateways that are down, as the library takes them."""
        satellite = sgdc1().with_layout(self.layout)
        return Setup(self.scenario, satellite, self.date or dt.date.today(), self.gateways_down)

    # Undo

    def _differs_from(self, before: Mapping[str, Any]) -> bool:
        """Whether any of these fields has changed. The list's are compared by identity alone."""
        for name, old in before.items():
            new = getattr(self, name)
            if new is old:
                continue
            if name in _LIST or new != old:
                return True
        return False

    @contextmanager
    def _step(self, names: Sequence[str], key: str, /, **values: Any) -> Iterator[None]:
        """Add a `Step` to the history if the code within changes any of the named fields."""
        before = {name: getattr(self, name) for name in names}
        yield
        if self._differs_from(before):
            history = [*self.history, Step(key, values, before)]
            self.history = history[-_UNDO_STEPS:]

    @contextmanager
    def as_one_step(self, key: str) -> Iterator[None]:
        """Make all the operations within one step of Undo, named by the text undo.`key`."""
        history = self.history
        with self._step(_SETTINGS + _LIST + _EXISTING + _SELECTION + _OWNERSHIP, key):
            yield
            self.history = history

    def undo(self) -> None:
        """Take back the latest step, if there is one."""
        if not self.history:
            return
        before = self.history.pop().before
        if "sites" in before and before["sites"] is not self.sites:
            self._show_sites(before["sites"], before["site_ids"])
        for name, value in before.items():
            setattr(self, name, value)

    # The scenario

    def change(self, **settings: float | str) -> None:
        """Change one setting, or several as one step."""
        scenario = self.scenario.replace(**settings)
        name, *others = settings
        key = "settings" if others else "setting"
        label = Message(f"setting.{name}")
        value = setting_value(name, settings[name])
        with self._step(_SETTINGS, key, name=label, value=value):
            self.scenario = scenario

    def use_scenario(self, scenario: Scenario) -> None:
        """Replace every setting."""
        with self._step(_SETTINGS, "settings"):
            self.scenario = scenario

    def set_request(self, name: str, value: Any) -> None:
        """Set one field of the `PlanRequest`."""
        with self._step(_SETTINGS, name):
            self.request = replace(self.request, **{name: value})

    def switch_off(self, gateways: Iterable[str]) -> None:
        """Switch off these gateways and no others.

        The order in which they went down is kept: the backup stays with the first.
        """
        gateways = list(gateways)
        earlier = [name for name in self.gateways_down if name in gateways]
        with self._step(_SETTINGS, "gateways"):
            self.gateways_down = tuple(dict.fromkeys(earlier + gateways))

    def use_footprints(self, content: bytes | None, name: str = "") -> None:
        """Use the beams in a user's file, or the modelled layout for None."""
        with self._step(_SETTINGS + _SELECTION, "footprints"):
            self.layout = modelled_layout() if content is None else layout_from_bytes(content, name)
            self.footprint_file = content
            self.filters = replace(self.filters, beams=(), layout_groups=())
            if self.scenario_beams and self.scenario_beams.is_of(self.layout):
                self.scenario_beams = None

    def take_as_own(self) -> None:
        """Make work that is saved separately the visitor's own. Their earlier work stays in the browser."""
        with self._step(_OWNERSHIP, "take"):
            self.separate_reason = None

    def accept_other_beams(self) -> None:
        """End the warning that the scenario was saved with other beams than those in use."""
        with self._step(_SETTINGS, "accept_beams"):
            self.scenario_beams = None

    def open_scenario(self, saved: Saved) -> None:
        """Use a scenario file's settings, and its lists and beams if it has any."""
        layout = layout_in_scenario(saved)  # first, so that beams which cannot be read change nothing
        with self._step(_SETTINGS + _LIST + _EXISTING + _SELECTION, "scenario"):
            self.scenario = saved.scenario
            self.gateways_down = saved.gateways_down or ()
            self.request = saved.request
            self.scenario_beams = saved.footprints if beam_mismatch(saved.footprints, self.layout) else None
            self.view_state.offers_new_edition = saved.has_old_edition
            if layout is not None:
                self.layout = layout
                self.footprint_file = saved.footprint_file
                self.scenario_beams = None
                self.filters = replace(self.filters, beams=(), layout_groups=())
            if saved.sites is not None:
                self._another_list(saved.sites, saved.findings)
            if saved.sites is not None or saved.existing is not None:
                self._other_existing(saved.existing)

    # The sites that are already connected

    def _other_existing(self, sites: pd.DataFrame | None) -> None:
        """Make these the existing sites. None, or an empty table, leaves none."""
        if self.existing is not None:
            self.lists_replaced += 1  # so that the browser keeps the earlier ones
        has_sites = sites is not None and len(sites) > 0
        self.existing = ExistingList(sites) if has_sites else None

    def replace_existing(self, sites: pd.DataFrame | None) -> None:
        """Take these sites as the ones that are already connected, or take none to be."""
        with self._step(_EXISTING, "no_existing" if sites is None else "existing"):
            self._other_existing(sites)

    def add_existing(self, sites: pd.DataFrame) -> int:
        """Add sites to those that are already connected, and return how many rows were among them before.

        A site that comes again takes its new row, unless that is of a plan which only found it connected.
        """
        if self.existing is None:
            self.replace_existing(sites)
            return 0
        earlier = self.existing.sites
        sites, _ = with_headers_of(earlier, sites)
        is_known = same_sites(sites, earlier)
        if CONTENTION in sites:
            sites = sites[~is_known | sites[CONTENTION].notna()]
        if len(sites):
            with self._step(_EXISTING, "existing"):
                self.existing = ExistingList(joined(earlier[~same_sites(earlier, sites)], sites))
        return int(is_known.sum())

    def mark_as_existing(self, rows: IntArray, plan: SitePlan) -> None:
        """Move these valid rows from the list to the connected sites, on the terms of `plan`."""
        new_rows = rows[~plan.is_already_connected[rows]]
        with self.as_one_step("mark_existing"):
            self.add_existing(with_terms(self.sites.iloc[new_rows], terms_of(plan).iloc[new_rows]))
            self.remove_rows(rows)

    # The list

    @property
    def examples(self) -> BoolArray:
        """Whether each row is one of the examples."""
        return self.cached("examples", self.sites_version, lambda: flagged(self.sites, Flag.EXAMPLE))

    @property
    def has_no_list(self) -> bool:
        """Whether the list is empty, or is still the examples and the visitor has not asked to see those."""
        if not len(self.sites):
            return True
        is_untouched = self.examples.all() and self.sites["name"].tolist() == study_sites()["name"].tolist()
        return bool(is_untouched) and not self.view_state.shows_examples

    def _new_ids(self, count: int) -> IntArray:
        self.ids_given += count
        return np.arange(self.ids_given - count, self.ids_given)

    def _show_sites(self, sites: pd.DataFrame, ids: IntArray) -> None:
        """Make these the list's rows, as a new version of it."""
        self.sites = sites.reset_index(drop=True)
        self.site_ids = ids
        self.point_row = None
        self.sites_version += 1

    def _start_from(self, sites: pd.DataFrame, findings: Sequence[Message] = ()) -> None:
        """Show a list with new ids, and with no filters or ticks."""
        self._show_sites(sites, self._new_ids(len(sites)))
        self.findings = tuple(findings)
        self.filters = Filters()
        self.ticked = frozenset()

    def _another_list(self, sites: pd.DataFrame, findings: Sequence[Message] = ()) -> None:
        """Start from a list that is saved separately from the one before it."""
        self._start_from(sites, findings)
        self.lists_replaced += 1  # so that the browser keeps the earlier one

    def replace_sites(self, sites: pd.DataFrame, source: str = "", findings: Sequence[Message] = ()) -> None:
        """Put another list in this one's place. `source` names the file that it was imported from."""
        key = "import" if source else "list"
        with self._step(_LIST + _SELECTION, key, name=excerpt(source, 30)):
            self._another_list(sites, findings)

    def load_sites(self, sites: pd.DataFrame, findings: Sequence[Message] = ()) -> None:
        """Show a list from the browser's store or a link. It goes on being saved as the same list."""
        with self._step(_LIST + _SELECTION, "list"):
            self._start_from(sites, findings)

    def _append(self, sites: pd.DataFrame) -> IntArray:
        """Add sites at the end of the list, and return their ids.

        The examples give way, except those that the user has renamed.
        """
        has_study_name = self.sites["name"].isin(study_sites()["name"]).to_numpy()
        renamed = self.examples & ~has_study_name
        kept = ~self.examples | renamed
        earlier = self.sites
        if renamed.any():  # those are examples no longer
            earlier = earlier.assign(**{REMARK: earlier[REMARK].mask(renamed, None)})
        ids = self._new_ids(len(sites))
        self._show_sites(joined(earlier[kept], sites), np.append(self.site_ids[kept], ids))
        return ids

    def add_sites(self, sites: pd.DataFrame, findings: Sequence[Message] = ()) -> None:
        """Add sites to the list, under its headers, and drop the ticks."""
        with self._step(_LIST + _SELECTION, "add", count=len(sites)):
            sites, renamings = with_headers_of(self.sites, sites)
            self._append(sites)
            self.findings = (*self.findings, *findings, *renamings)
            self.ticked = frozenset()
        for notice in renamings:
            self.flash("sites", "info", notice)

    def add_place(self, place: Point) -> None:
        """Add a place to the list and to the selection: it is ticked, unless the whole list is selected."""
        with self._step(_LIST + _SELECTION, "add_place", name=excerpt(place.name, 30)):
            if self.examples.all():
                self.filters = Filters()
                self.ticked = frozenset()
            is_narrowed = bool(self.filters or len(self.ticked_rows))
            ids = self._append(place.frame())
            self.tick(ids, is_narrowed)

    def remove_rows(self, rows: IntArray) -> None:
        """Remove these rows. The filters are cleared too, unless there were ticks and sites remain."""
        key = "remove" if len(rows) > 1 else "remove_one"
        with self._step(_LIST + _SELECTION, key, count=len(rows)):
            had_ticks = len(self.ticked_rows) > 0
            self._show_sites(self.sites.drop(index=rows), np.delete(self.site_ids, rows))
            if not had_ticks or not len(self.sites):  # or they would leave nothing in sight
                self.filters = Filters()

    def remove_examples(self) -> None:
        """Remove the rows that are examples."""
        self.remove_rows(np.flatnonzero(self.examples))

    def rename(self, row: int, name: str) -> None:
        """Give a row a name. A blank one leaves it unnamed."""
        sites = self.sites.copy()
        sites.loc[row, "name"] = name.strip() or None
        with self._step(_LIST, "rename"):
            self._show_sites(sites, self.site_ids)

    def move(self, positions: Mapping[int, LatLon]) -> None:
        """Give these rows new positions."""
        key = "move" if len(positions) > 1 else "move_one"
        with self._step(_LIST, key, count=len(positions)):
            self._show_sites(moved(self.sites, positions), self.site_ids)

    def mend(self, positions: Mapping[int, LatLon]) -> None:
        """Correct likely errors of position, each with a note."""
        key = "move" if len(positions) > 1 else "move_one"
        with self._step(_LIST, key, count=len(positions)):
            self._show_sites(mended(self.sites, positions), self.site_ids)

    # The selection

    @property
    def ticked_rows(self) -> IntArray:
        """The numbers of the rows that are ticked."""
        return np.flatnonzero(np.isin(self.site_ids, list(self.ticked)))

    def tick(self, ids: Iterable[int], is_ticked: bool = True) -> None:
        """Tick or untick the sites with these ids, without a step of Undo."""
        given = frozenset(map(int, ids))
        if is_ticked:
            self.ticked = self.ticked | given
        else:
            self.ticked = self.ticked - given

    def untick(self, ids: Iterable[int]) -> None:
        """Drop these ticks. Dropping several at once is a step that Undo can take back."""
        ids = self.ticked & frozenset(map(int, ids))
        with self._step(_SELECTION if len(ids) > 1 else (), "ticks"):
            self.tick(ids, False)

    def narrow(self, name: str, value: Any) -> None:
        """Set one of the `Filters`."""
        if isinstance(value, list):
            value = tuple(value)
        self.filters = self.filters.but(name, value)

    def remove_filter(self, removed: Filters) -> None:
        """Drop one of the filters in force. The others, and the ticks, stay."""
        self.filters = self.filters.without(removed)

    def select_only(self, filters: Filters) -> None:
        """Use these filters and drop the ticks. Ticks are work, and so dropping them can be undone."""
        undoable = _SELECTION if len(self.ticked_rows) else ()
        with self._step(undoable, "ticks"):
            self.filters = filters
            self.ticked = frozenset()

    def clear_selection(self) -> None:
        """Drop the filters and the ticks, which selects the whole list."""
        self.select_only(Filters())

    # The view

    def select(self, point: Point) -> None:
        """Make this the point that the Map page answers for."""
        self.point = point
        self.point_row = None
        self.view_state.is_comparing = False

    def select_row(self, row: int) -> None:
        """Make a listed site the point that the Map page answers for."""
        site = self.sites.iloc[row]
        altitude_m = None if pd.isna(site["altitude_m"]) else site["altitude_m"]
        name = None if pd.isna(site["name"]) else site["name"]
        self.select(Point(float(site["lat_deg"]), float(site["lon_deg"]), altitude_m, name))
        self.point_row = row

    def go_to(self, point: Point, close_up: bool = False) -> None:
        """Select a point, and move the map to it."""
        self.select(point)
        self.frame(point.bounds if close_up else None)

    def frame(self, bounds: Bounds | None) -> None:
        """Move the map to these bounds, or else to the point."""
        self.framed = bounds
        self.recentred += 1

    def listed_row(self) -> int | None:
        """The row that the point stands for: the one it was taken from, else the first at the same place."""
        if self.point_row is not None:
            return self.point_row
        lat_deg = self.sites["lat_deg"].to_numpy()
        lon_deg = self.sites["lon_deg"].to_numpy()
        rows = np.flatnonzero((lat_deg == self.point.lat_deg) & (lon_deg == self.point.lon_deg))
        altitude_m = self.sites["altitude_m"].to_numpy()[rows]
        if self.point.altitude_m is None:
            rows = rows[np.isnan(altitude_m)]
        else:
            rows = rows[altitude_m == self.point.altitude_m]
        return int(rows[0]) if len(rows) else None

    def flash(self, place: str, kind: str, message: Message | str) -> None:
        """Leave a notice for the next time that `ui.flashes(place)` is drawn."""
        self.flashes[place].append((kind, message))

    def cached(self, name: str, inputs: Hashable, compute: Callable[[], T]) -> T:
        """The result of `compute`, which runs again only when the inputs change. Only the latest is kept."""
        entry = self.cache.get(name)
        if entry is None or entry.inputs != inputs:
            entry = _Cached(inputs, compute())
            self.check_run()
            self.cache[name] = entry
        return entry.value
