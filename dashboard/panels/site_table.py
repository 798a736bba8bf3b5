"""The list as a table, a page at a time. Its ticks belong to sites, and it is sorted here, over all pages."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.panels.site_editor import site_editor
from dashboard.work import results
from dashboard.work.session import current, go_to_page, session
from sgdc_core.arrays import IntArray
from sgdc_core.columns import MONEY_COLUMNS, PLAN_COLUMNS, RESULT_COLUMNS
from sgdc_core.geo.places import fold_all
from sgdc_core.numerals import numbers_in
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import SUSPECT
from sgdc_core.selection.selection import Selection
from sgdc_core.words.display import figure
from sgdc_core.words.site_tables import own_columns_of_sites, site_results

PAGE_ROWS = 100
_ROW_PIXELS = 34
_LETTER_PIXELS = 7
_ROWS_IN_SIGHT = 12
_LONGEST_CELL = 200
_BEFORE_OWN = ("name", "ibge_municipality", "plan_outcome")
_NUMBERS = (
    "plan_dish_m",
    "plan_guaranteed_mbps",
    "link_availability_pct",
    "elevation_deg",
    "rain_db",
    "forward_clear_mbps",
    "beam_id",
    "lat_deg",
    "lon_deg",
)
_EXPLANATIONS = ("reason", "note")
_AFTER_OWN = (*_NUMBERS, *_EXPLANATIONS)
_OWN = "own-"  # a user's own column is named by this and its place among them, as in "own-0"


def _money_columns(plan: SitePlan) -> tuple[str, ...]:
    """The columns that follow the outcome once a budget or a price is set."""
    return MONEY_COLUMNS if plan.uses_money else ()


def _sort_keys(plan: SitePlan, rows: IntArray, column: str) -> pd.Series:
    """What to sort these rows by: numbers, or folded text. A user's column goes by most of its cells."""
    if column.startswith(_OWN):
        cells = own_columns_of_sites(plan).iloc[rows, int(column.removeprefix(_OWN))]
        numbers = pd.Series(numbers_in(cells))
        is_mostly_numbers = 2 * numbers.count() > cells.count()
        return numbers if is_mostly_numbers else fold_all(cells.astype("str"))
    with current().progress("app.computing") as show:
        if column == "name":
            cells = plan.listing.names.iloc[rows]
        else:
            cells = site_results(plan, rows, lang(), show)[column]
    return cells if column in _NUMBERS + MONEY_COLUMNS else fold_all(cells)


def in_table_order(selection: Selection, slot: str = "table") -> IntArray:
    """The selection's rows, sorted as the table is. `slot` names the memo of the sort's keys."""
    work = current()
    table = work.view_state.table
    own = [f"{_OWN}{n}" for n in range(selection.plan.listing.shown.shape[1])]
    column = table.sorted_by
    if column is None or column not in (*_BEFORE_OWN, *_money_columns(selection.plan), *own, *_AFTER_OWN):
        return selection.rows_by_rank
    keys = work.cached(
        f"{slot} sort keys",
        (selection, column, work.lang),
        lambda: _sort_keys(selection.plan, selection.rows, column),
    )
    order = keys.reset_index(drop=True).sort_values(ascending=not table.descending, kind="stable").index
    return selection.rows[order]


def _column_order(cells: pd.DataFrame) -> list[str]:
    """The columns' order. Where doubtful rows are asked for, what is wrong with each follows its name."""
    order = list(cells.columns)
    if set(current().filters.outcomes) & {"invalid", SUSPECT}:
        order.remove("note")
        order.insert(1, "note")
    return order


def _cells(plan: SitePlan, rows: IntArray) -> pd.DataFrame:
    """The table's cells for these rows, all as text.

    Streamlit would format numbers in the browser's language, not in the page's.
    """
    computed = site_results(plan, rows, lang())
    own = own_columns_of_sites(plan).iloc[rows]
    columns = {}
    for name in _BEFORE_OWN:
        columns[name] = computed[name].fillna("").tolist()
    for name in _money_columns(plan):
        columns[name] = [figure(name, value, lang()) for value in computed[name].tolist()]
    for n, (_, cells) in enumerate(own.items()):
        columns[f"{_OWN}{n}"] = cells.astype("str").fillna("").str.slice(0, _LONGEST_CELL).tolist()
    for name in _NUMBERS:
        columns[name] = [figure(name, value, lang()) for value in computed[name].tolist()]
    for name in _EXPLANATIONS:
        columns[name] = computed[name].fillna("").tolist()
    return pd.DataFrame(columns, dtype="str")


def _column_config(plan: SitePlan, cells: pd.DataFrame) -> dict[str, Any]:
    """Each column's heading, help and alignment. An arrow marks the one that the table is sorted by."""
    table = current().view_state.table
    labels = {name: t(f"label.{name}") for name in (*_BEFORE_OWN, *_money_columns(plan), *_AFTER_OWN)}
    labels |= {f"{_OWN}{n}": str(name) for n, name in enumerate(plan.listing.shown.columns)}
    arrow = "↓" if table.descending else "↑"
    # The grid sizes a column by its first rows, which would clip a longer outcome further down.
    longest_outcome = max(map(len, [labels["plan_outcome"], *cells["plan_outcome"]]))
    widths = {"plan_outcome": _LETTER_PIXELS * (longest_outcome + 2)}
    config = {}
    for name, label in labels.items():
        is_number = name in _NUMBERS + MONEY_COLUMNS
        has_meaning = is_number and name in RESULT_COLUMNS + PLAN_COLUMNS + MONEY_COLUMNS
        config[name] = st.column_config.TextColumn(
            f"{arrow} {label}" if name == table.sorted_by else label,
            width=widths.get(name),
            help=t(f"meaning.{name}") if has_meaning else None,
            alignment="right" if is_number else None,
        )
    return config


def _sort_by(column: str) -> None:
    """Sort by a column, or reverse the order if the table is already sorted by it."""
    table = current().view_state.table
    table.descending = column == table.sorted_by and not table.descending
    table.sorted_by = column


def _clicked(page_ids: IntArray, state: dict[str, Any]) -> None:
    """Act on a click in the table. One on a heading selects its column, which is taken as a wish to sort."""
    picked = state["selection"]
    if picked["columns"]:
        _sort_by(picked["columns"][0])
        return
    ticked_ids = page_ids[picked["rows"]]
    current().untick(np.setdiff1d(page_ids, ticked_ids))
    current().tick(ticked_ids)


def _tick_all_that_match() -> None:
    work = current()
    work.tick(work.site_ids[results.filtered(work).rows])


def _grid_key(drawn: object, ticks: list[int]) -> str:
    """The key for the table's widget. As in `ui.bound`, one that is out of step gets a new key.

    `drawn` stands for the rows and their order, and `ticks` are the ticked rows' places on the page.
    """
    table = current().view_state.table
    editions = session().widget_editions
    stem = f"table-{session().token}-{session().page_changes}"
    on_screen = st.session_state.get(f"{stem}-{editions['table']}")
    if table.drawn != drawn or not on_screen or sorted(on_screen["selection"]["rows"]) != ticks:
        editions["table"] += 1
        table.drawn = drawn
    return f"{stem}-{editions['table']}"


def _grid(plan: SitePlan, rows: IntArray) -> None:
    """Draw one page of rows."""
    work = current()
    table = work.view_state.table
    ids = work.site_ids[rows]
    is_ticked = np.isin(ids, list(work.ticked))
    ticks = np.flatnonzero(is_ticked).tolist()
    drawn = (ids.tobytes(), table.sorted_by, table.descending)
    key = _grid_key(drawn, ticks)
    cells = work.cached("table", (plan, drawn, work.lang), lambda: _cells(plan, rows))
    ui.reporting(
        st.dataframe,
        partial(_clicked, ids),
        cells,
        column_order=_column_order(cells),
        height=min(len(rows) + 1, _ROWS_IN_SIGHT) * _ROW_PIXELS + 18,
        row_height=_ROW_PIXELS,
        column_config=_column_config(plan, cells),
        hide_index=True,
        key=key,
        event="on_select",
        selection_mode=["multi-row", "single-column"],
        selection_default={"selection": {"rows": ticks}},
        lazy=False,
    )


def _pager(count: int) -> None:
    """Draw the hint on ticking and, if `count` rows need several pages, the buttons for all of them."""
    table = current().view_state.table
    first = table.page * PAGE_ROWS
    turn = partial(setattr, table, "page")
    with st.container(horizontal=True, vertical_alignment="center", key="pager"):
        ui.text(t("sites.tick"), "quiet")
        if count > PAGE_ROWS:
            st.button(t("sites.tick_all", count=count), key="tick-all", on_click=_tick_all_that_match)
            last = min(first + PAGE_ROWS, count)
            st.button(t("sites.previous"), disabled=first == 0, on_click=turn, args=[table.page - 1])
            st.markdown(t("sites.rows", first=first + 1, last=last, total=count), width="content")
            st.button(t("sites.next"), disabled=last == count, on_click=turn, args=[table.page + 1])


def _show_on_map(selection: Selection) -> None:
    """Go to the Map page, with the selection framed and its first valid site selected."""
    work = current()
    checked = selection.plan.listing.checked
    placed = selection.rows[checked.valid[selection.rows]]
    lat_deg, lon_deg = checked.lat_deg[placed], checked.lon_deg[placed]
    work.select_row(int(placed[0]))
    work.frame((lat_deg.min(), lon_deg.min(), lat_deg.max(), lon_deg.max()))
    go_to_page("map")


def _remove(version: int) -> None:
    """Remove the selected sites, unless the list has changed since `version`."""
    work = current()
    if version == work.sites_version:
        work.remove_rows(results.selection(work).every_row)


def _mark_as_existing(version: int) -> None:
    """Move the selected sites to those already connected, unless the list has changed since `version`."""
    work = current()
    if version != work.sites_version:
        return
    selection = results.selection(work)
    is_valid = selection.plan.valid[selection.every_row]
    if is_valid.any():
        work.mark_as_existing(selection.every_row[is_valid], selection.plan)
    if not is_valid.all():
        work.flash("sites", "warning", t("existing.not_marked", count=int((~is_valid).sum())))


def row_actions(selection: Selection) -> None:
    """Draw the buttons that show the selection on the map, and that take it out of the list.

    Those last are for a part of the list: after one click there is no part, and a second takes nothing.
    """
    has_valid_site = selection.plan.valid[selection.rows].any()
    if has_valid_site and st.button(t("sites.open"), icon=":material/location_on:", type="tertiary"):
        _show_on_map(selection)
    if not len(selection) or not selection.is_narrowed:
        return
    version = [current().sites_version]
    st.button(
        t("existing.mark"),
        key="mark-existing",
        icon=":material/satellite_alt:",
        type="tertiary",
        on_click=_mark_as_existing,
        args=version,
    )
    label = t("sites.remove", count=len(selection))
    st.button(label, key="remove", icon=":material/delete:", type="tertiary", on_click=_remove, args=version)


def _keep_page_in_range(row_count: int) -> None:
    """Go back to the first page if the filters, the order or the list are new, and never past the last."""
    work = current()
    table = work.view_state.table
    paged = (work.filters, table.sorted_by, table.descending, work.lists_replaced)
    if table.paged == paged:
        last_page = max(row_count - 1, 0) // PAGE_ROWS
        table.page = min(table.page, last_page)
    else:
        table.page = 0
    table.paged = paged


def site_table(selection: Selection) -> None:
    """Draw the rows that pass the filters, to tick from."""
    work = current()
    filtered = results.filtered(work)
    rows = in_table_order(filtered)
    _keep_page_in_range(len(rows))
    ui.flashes("list")
    if not len(rows):
        return
    first = work.view_state.table.page * PAGE_ROWS
    with st.container(key="site-table"):
        _grid(selection.plan, rows[first : first + PAGE_ROWS])
    if len(selection) == 1:
        site_editor(selection.plan, int(selection.rows[0]))
    _pager(len(rows))
