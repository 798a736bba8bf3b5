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
from dashboard.work.visit import current, go_to_page, visit
from sgdc_core.arrays import IntArray
from sgdc_core.columns import PLAN_COLUMNS, RESULT_COLUMNS
from sgdc_core.geo.places import fold_all
from sgdc_core.numerals import numbers_in
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.criteria import SUSPECT
from sgdc_core.selection.selection import Selection
from sgdc_core.words.display import figure
from sgdc_core.words.site_tables import site_results

PAGE_ROWS = 100
_ROW_PIXELS, _ROWS_IN_SIGHT = 34, 12
_BEFORE_OWN = ("name", "ibge_municipality", "plan_outcome")
_NUMBERS = (
    *("plan_dish_m", "plan_guaranteed_mbps", "link_availability_pct", "elevation_deg", "rain_db"),
    *("forward_clear_mbps", "beam_id", "lat_deg", "lon_deg"),
)
_AFTER_OWN = (*_NUMBERS, "reason", "note")
_OWN = "own-"  # and its place among the user's columns


def _sort_keys(plan: SitePlan, rows: IntArray, column: str) -> pd.Series:
    if column.startswith(_OWN):
        cells = plan.listing.own.iloc[rows, int(column.removeprefix(_OWN))]
        numbers = pd.Series(numbers_in(cells))
        return numbers if 2 * numbers.count() > cells.count() else fold_all(cells.astype("str"))
    with ui.progress("app.computing") as show:
        cells = (
            plan.listing.names.iloc[rows]
            if column == "name"
            else site_results(plan, rows, lang(), show)[column]
        )
    return cells if column in _NUMBERS else fold_all(cells)


def in_table_order(selection: Selection, slot: str = "table") -> IntArray:
    """The selection's rows, sorted as the table is. `slot` names the memo of the sort's keys."""
    work, table = current(), current().view_state.table
    own = [f"{_OWN}{n}" for n in range(selection.plan.listing.own.shape[1])]
    if (column := table.sorted_by) is None or column not in (*_BEFORE_OWN, *own, *_AFTER_OWN):
        return selection.rows
    keys = work.memo(
        f"{slot} sort keys",
        (selection, column, work.lang),
        lambda: _sort_keys(selection.plan, selection.rows, column),
    )
    order = keys.reset_index(drop=True).sort_values(ascending=not table.descending, kind="stable").index
    return selection.rows[order]


def _column_order(cells: pd.DataFrame) -> list[str]:
    """Where doubtful rows are asked for, what is wrong with each follows its name."""
    order = list(cells.columns)
    if set(current().filters.outcomes) & {"invalid", SUSPECT}:
        order.insert(1, order.pop(order.index("note")))
    return order


def _cells(plan: SitePlan, rows: IntArray) -> pd.DataFrame:
    """All as text: Streamlit would format numbers in the browser's language, not in the page's."""
    found, own = site_results(plan, rows, lang()), plan.listing.own.iloc[rows]
    columns = {name: found[name].fillna("").tolist() for name in _BEFORE_OWN}
    for n, (_, cells) in enumerate(own.items()):
        columns[f"{_OWN}{n}"] = cells.astype("str").fillna("").str.slice(0, 200).tolist()
    columns |= {name: [figure(name, each, lang()) for each in found[name].tolist()] for name in _NUMBERS}
    return pd.DataFrame(
        columns | {name: found[name].fillna("").tolist() for name in ("reason", "note")}, dtype="str"
    )


def _columns(plan: SitePlan) -> dict[str, Any]:
    table = current().view_state.table
    labels = {name: t(f"label.{name}") for name in (*_BEFORE_OWN, *_AFTER_OWN)}
    labels |= {f"{_OWN}{n}": str(name) for n, name in enumerate(plan.listing.own.columns)}
    return {
        name: st.column_config.TextColumn(
            ("↓ " if table.descending else "↑ ") * (name == table.sorted_by) + label,
            help=t(f"meaning.{name}") if name in _NUMBERS and name in RESULT_COLUMNS + PLAN_COLUMNS else None,
            alignment="right" if name in _NUMBERS else None,
        )
        for name, label in labels.items()
    }


def _edited(key: str, page_ids: IntArray, every_id: IntArray) -> None:
    """Act on a click in the table. One on a heading selects its column, which is taken as a wish to sort."""
    work, table = current(), current().view_state.table
    selection = st.session_state[key]["selection"]
    was_ticked = np.isin(page_ids, list(work.ticked))
    if selection["columns"]:
        column = selection["columns"][0]
        table.descending = column == table.sorted_by and not table.descending
        table.sorted_by = column
    elif not selection["rows"]:  # as after Escape, or a second click on the header's box
        work.untick(every_id if was_ticked.all() else page_ids)
    elif len(selection["rows"]) == len(page_ids) > was_ticked.sum() + 1:  # the header's box
        work.tick(every_id)
    else:
        work.tick(page_ids, False)
        work.tick(page_ids[selection["rows"]])


def _grid(plan: SitePlan, rows: IntArray, every_row: IntArray) -> None:
    """Draw one page of `every_row`. As in `ui.bound`, a widget that is out of step is replaced."""
    work, table, editions = current(), current().view_state.table, visit().widget_editions
    ids = work.site_ids[rows]
    ticks = np.flatnonzero(np.isin(ids, list(work.ticked))).tolist()
    stem, drawn = (
        f"table-{visit().token}-{visit().page_changes}",
        (ids.tobytes(), table.sorted_by, table.descending),
    )
    on_screen = st.session_state.get(f"{stem}-{editions['table']}")
    if table.drawn != drawn or not on_screen or sorted(on_screen["selection"]["rows"]) != ticks:
        editions["table"], table.drawn = editions["table"] + 1, drawn
    key = f"{stem}-{editions['table']}"
    cells = work.memo("table", (plan, drawn, work.lang), lambda: _cells(plan, rows))
    st.dataframe(
        cells,
        column_order=_column_order(cells),
        height=min(len(rows) + 1, _ROWS_IN_SIGHT) * _ROW_PIXELS + 18,
        row_height=_ROW_PIXELS,
        column_config=_columns(plan),
        hide_index=True,
        key=key,
        on_select=partial(_edited, key, ids, work.site_ids[every_row]),
        selection_mode=["multi-row", "single-column"],
        selection_default={"selection": {"rows": ticks}},
        lazy=False,
    )


def _pager(count: int) -> None:
    table = current().view_state.table
    first, turn = table.page * PAGE_ROWS, partial(setattr, table, "page")
    with st.container(horizontal=True, vertical_alignment="center", key="pager"):
        ui.text(t("sites.tick"), "quiet")
        if count > PAGE_ROWS:
            last = min(first + PAGE_ROWS, count)
            st.button(t("sites.previous"), disabled=not first, on_click=turn, args=[table.page - 1])
            st.markdown(t("sites.rows", first=first + 1, last=last, total=count), width="content")
            st.button(t("sites.next"), disabled=last == count, on_click=turn, args=[table.page + 1])


def _show_on_map(selection: Selection) -> None:
    work, checked = current(), selection.plan.listing.checked
    placed = selection.rows[checked.valid[selection.rows]]
    lat_deg, lon_deg = checked.lat_deg[placed], checked.lon_deg[placed]
    work.select_row(int(placed[0]))
    work.frame((lat_deg.min(), lon_deg.min(), lat_deg.max(), lon_deg.max()))
    go_to_page("map")


def _remove(version: int) -> None:
    work = current()
    if version == work.sites_version:
        work.remove_rows(results.selection(work).rows)


def row_actions(selection: Selection) -> None:
    """Remove is for a part of the list: after one click there is no part, and a second takes nothing."""
    if selection.plan.valid[selection.rows].any() and st.button(
        t("sites.open"), icon=":material/location_on:", type="tertiary"
    ):
        _show_on_map(selection)
    if len(selection) and selection.is_narrowed:
        label, version = t("sites.remove", count=len(selection)), current().sites_version
        st.button(
            label, key="remove", icon=":material/delete:", type="tertiary", on_click=_remove, args=[version]
        )


def site_table(selection: Selection) -> None:
    """The rows that pass the filters, to tick from; then any that were ticked under other filters."""
    work, table, filtered = current(), current().view_state.table, results.filtered(current())
    rows = np.append(in_table_order(filtered), np.flatnonzero(selection.mask & ~filtered.mask))
    paged = work.filters, table.sorted_by, table.descending, work.lists_replaced
    table.page = min(table.page, max(len(rows) - 1, 0) // PAGE_ROWS) if table.paged == paged else 0
    table.paged = paged
    ui.flashes("list")
    if not len(rows):
        return
    with st.container(key="site-table"):
        _grid(selection.plan, rows[table.page * PAGE_ROWS :][:PAGE_ROWS], rows)
    if len(selection) == 1:
        site_editor(selection.plan, int(selection.rows[0]))
    _pager(len(rows))
