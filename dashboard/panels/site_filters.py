"""Narrowing the list: by words, outcome, state, beam, or one of the user's own columns."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.work.state import session
from sgdc_core.arrays import BoolArray
from sgdc_core.geo.places import fold, fold_all
from sgdc_core.language import excerpt
from sgdc_core.planning import summary
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.plan import SitePlan

_MOST_VALUES = 500  # of an own column, the commonest
_NO_COLUMN = -1


def _any_of(name: str, label: str, labels: Mapping[Any, str]) -> list[Any]:
    """A choice stays on offer when a change of plan leaves it without rows, so that nothing lapses unseen."""
    offered = session().choices.setdefault(f"{name}-labels", {})
    options = {value: offered[value] for value in session().choices.get(name, [])} | dict(labels)
    offered.update(options)
    return ui.remembered(
        st.multiselect,
        name,
        [],
        label,
        options=list(options),
        format_func=options.get,
        placeholder=t("filter.all"),
        width=200,
    )


def _searchable(plan: SitePlan) -> pd.Series:
    results = plan.evaluation.results
    columns = [results["name"], results["ibge_municipality"], *(cells for _, cells in plan.links.own.items())]
    text = pd.Series("", index=results.index, dtype="str")
    for cells in columns:
        text = text + " " + cells.astype("str").fillna("").str.slice(0, 200)
    return fold_all(text)


def matching(plan: SitePlan, text: str) -> BoolArray:
    """The rows that have every word, in their name, municipality or own columns."""
    work = session()
    searchable = work.memo("searchable", work.sites_version, lambda: _searchable(plan))
    found = np.ones(len(searchable), dtype=bool)
    for word in fold(text).split():
        found &= searchable.str.contains(word, regex=False).to_numpy()
    return found


def _by_own_column(own: pd.DataFrame) -> BoolArray | bool:
    labels = {_NO_COLUMN: t("upload.unused")} | {n: excerpt(name) for n, name in enumerate(own.columns)}
    source = hash(tuple(own.columns))
    column = ui.remembered(
        st.selectbox,
        f"filter-column{source}",
        _NO_COLUMN,
        t("filter.column"),
        options=list(labels),
        format_func=labels.get,
        width=200,
    )
    if column == _NO_COLUMN:
        return True
    cells = own.iloc[:, column].astype("str").fillna("")
    common = sorted(cells.value_counts().index[:_MOST_VALUES])
    values = _any_of(
        f"filter-values{source}-{column}",
        t("filter.values"),
        {value: excerpt(value) or t("filter.blank") for value in common},
    )
    return cells.isin(values).to_numpy() if values else True


def clear_filters() -> None:
    work = session()
    work.choices = {name: value for name, value in work.choices.items() if not name.startswith("filter-")}
    work.picked = None


def show_only(outcome: str) -> None:
    clear_filters()
    session().choices |= {"filter-outcome": [outcome], "filter-outcome-labels": {outcome: outcome}}


def filtered_rows(plan: SitePlan) -> pd.Index:
    work, results = session(), plan.evaluation.results
    kept = np.ones(len(results), dtype=bool)
    state, beam_index = summary.state_of(plan), plan.options.beam_index
    kinds = {outcome: t(f"outcome.{outcome}") for outcome, count in plan.counts.items() if count}
    kinds |= {"suspect": t("filter.suspect")} if results["suspect"].any() else {}
    with st.container(horizontal=True, vertical_alignment="bottom", key="filters"):
        if text := ui.remembered(st.text_input, "filter-text", "", t("filter.text"), width=220):
            kept &= matching(plan, text)
        if chosen := _any_of("filter-outcome", t("label.plan_outcome"), kinds):
            kept &= results["plan_outcome"].isin(chosen) | (results["suspect"] & ("suspect" in chosen))
        if chosen := _any_of(
            "filter-state",
            t("label.uf"),
            {uf: words(summary.state_name(uf)) for uf in sorted(state.unique())},
        ):
            kept &= state.isin(chosen)
        beams = {n: words(beam_name(plan.setup, n)) for n in plan.beams.index[plan.beams["sites"] > 0]}
        if chosen := _any_of("filter-beam", t("label.beam_id"), beams):
            kept &= np.isin(beam_index, chosen)
        if len(plan.links.own.columns):
            kept &= _by_own_column(plan.links.own)
    rows = results.index[kept]
    return rows if work.picked is None else rows.intersection(work.picked.rows)
