"""The list as one table, and what can be done with the rows that are chosen in it."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.panels.downloads import export_button
from dashboard.panels.site_editor import site_editor, suspects_notice
from dashboard.panels.site_filters import filtered_rows
from dashboard.work.state import Picked
from dashboard.work.visit import current, go_to_page
from sgdc_core.columns import PLAN_COLUMNS, RESULT_COLUMNS
from sgdc_core.language import UNKNOWN
from sgdc_core.planning import summary
from sgdc_core.planning.plan import SitePlan

_MOST_TICKABLE = 50_000  # a longer table is sent as it is scrolled, and then its rows cannot be ticked
_FIRST_TEXTS = ("name", "ibge_municipality", "plan_outcome")
_FOR_FIRST_DISH = ("link_availability_pct", "forward_clear_mbps", "return_clear_mbps")  # not the plan's
# Each number's decimals. The table sorts by value, so it formats them itself, in the browser's locale.
_NUMBERS = {
    **{"plan_dish_m": 1, "plan_guaranteed_mbps": 2, "plan_busy_mbps": 1, "link_availability_pct": 2},
    **{"forward_clear_mbps": 0, "return_clear_mbps": 1, "lat_deg": 4, "lon_deg": 4},
}


def _table(plan: SitePlan) -> pd.DataFrame:
    results = summary.for_people(plan, lang())
    results["link_availability_pct"] = results["link_availability_pct"] // 0.01 / 100  # never up to a target
    ours = results[[*_FIRST_TEXTS, "beam_id", *_NUMBERS, "note"]].round(_NUMBERS)
    own = plan.links.own.astype("str").apply(lambda cells: cells.str.slice(0, 200))
    own = own.set_axis([f"own-{n}" for n in range(own.shape[1])], axis=1)
    first = ours.columns.get_loc("plan_busy_mbps") + 1
    return pd.concat([ours.iloc[:, :first], own, ours.iloc[:, first:]], axis=1)


def _columns(plan: SitePlan) -> dict[str, Any]:
    def described(name: str) -> dict[str, Any]:
        label, scenario = t(f"label.{name}"), plan.setup.scenario
        if name in _FOR_FIRST_DISH and scenario.max_dish_m > scenario.dish_m:
            label = t("sites.with_dish", label=label, dish=scenario.dish_m)
        return {
            "label": label,
            "help": t(f"meaning.{name}") if name in RESULT_COLUMNS + PLAN_COLUMNS[1:] else None,
        }

    config = {name: st.column_config.Column(**described(name)) for name in (*_FIRST_TEXTS, "beam_id", "note")}
    config["name"] = st.column_config.Column(t("label.name"), pinned=True)
    for name, decimals in _NUMBERS.items():
        config[name] = st.column_config.NumberColumn(
            **described(name), format="localized", step=10**-decimals
        )
    return config | {
        f"own-{n}": st.column_config.Column(str(name)) for n, name in enumerate(plan.links.own.columns)
    }


def _ticked(plan: SitePlan, rows: pd.Index) -> pd.Index:
    work = current()
    table = work.memo("table", (plan, work.lang), lambda: _table(plan)).loc[rows]
    options: dict[str, Any] = {"column_config": _columns(plan), "hide_index": True, "placeholder": UNKNOWN}
    if len(rows) > _MOST_TICKABLE:
        st.dataframe(table, lazy=True, **options)
        return rows[:0]
    # Ticks are places in the table, so they must lapse when its rows change.
    key = f"table-{work.sites_version}-{hash(rows.to_numpy().tobytes())}"
    event = st.dataframe(table, key=key, on_select="rerun", lazy=False, **options)
    return rows[event.selection.rows].sort_values()


def _show_on_map(plan: SitePlan, rows: pd.Index) -> None:
    work, placed = current(), rows[plan.valid[rows]]
    points = plan.links.results.loc[placed]
    work.select_row(placed[0])
    work.selection.picked = Picked(rows, t("sites.from_table")) if 1 < len(rows) < len(work.sites) else None
    lat_deg, lon_deg = points["lat_deg"], points["lon_deg"]
    work.frame((lat_deg.min(), lon_deg.min(), lat_deg.max(), lon_deg.max()))
    go_to_page("map")


def _remove(rows: pd.Index, version: int) -> None:
    work = current()
    if version == work.sites_version:  # a double click must not take other rows too
        work.remove_rows(rows)
        work.flash("list", "info", t("sites.removed", count=len(rows)))


def undo_button() -> None:
    if current().history:
        st.button(t("sites.undo"), key="undo", icon=":material/undo:", on_click=current().undo)


def _actions(plan: SitePlan, shown: pd.Index, ticked: pd.Index, file_format: str) -> None:
    work, rows = current(), ticked if len(ticked) else shown
    narrowed = len(shown) < len(work.sites)
    scope = "ticked" if len(ticked) else "shown" if narrowed else "all"
    with st.container(horizontal=True, vertical_alignment="center", key="row-actions"):
        st.markdown(t(f"sites.rows_{scope}", count=len(rows), total=len(work.sites)), width="content")
        if len(rows):
            if st.button(t("sites.open"), icon=":material/location_on:", disabled=not plan.valid[rows].any()):
                _show_on_map(plan, rows)
            export_button(plan, file_format, t("sites.export"), t("sites.chosen_file_name"), rows)
            st.button(
                t("sites.remove"), icon=":material/delete:", on_click=_remove, args=[rows, work.sites_version]
            )
        if narrowed:
            st.button(t("filter.clear"), icon=":material/filter_alt_off:", on_click=work.clear_selection)
        undo_button()


def site_table(plan: SitePlan, file_format: str) -> None:
    suspects_notice(plan)
    shown = filtered_rows(plan)
    with st.container(key="flashes-picked"):
        if picked := current().selection.picked:
            ui.notice("info", t("sites.picked", label=picked.label))
    with st.container(key="site-table"):
        ticked = _ticked(plan, shown)
    _actions(plan, shown, ticked, file_format)
    ui.flashes("list")
    if len(rows := ticked if len(ticked) else shown) == 1:
        site_editor(plan, int(rows[0]))
    else:
        st.caption(t("sites.too_long" if len(shown) > _MOST_TICKABLE else "sites.tick"))
