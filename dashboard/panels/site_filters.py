"""Narrowing the list: by words, outcome, state, beam, or one of the user's own columns."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.work.state import Selection
from dashboard.work.visit import current
from sgdc_core.arrays import BoolArray
from sgdc_core.geo.places import fold, fold_all
from sgdc_core.language import excerpt
from sgdc_core.planning import summary
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.plan import SitePlan

_MOST_VALUES = 500  # of an own column, the commonest
_NO_COLUMN = -1


def _any_of(name: str, label: str, present: Iterable[Any], named: Callable[[Any], str]) -> list[Any]:
    """A choice stays on offer when a change of plan leaves it without rows, so that nothing lapses unseen."""
    selection = current().selection
    options = {value: named(value) for value in (*getattr(selection, name), *present)}
    return ui.field(
        st.multiselect,
        selection,
        name,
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
    work = current()
    searchable = work.memo("searchable", work.sites_version, lambda: _searchable(plan))
    found = np.ones(len(searchable), dtype=bool)
    for word in fold(text).split():
        found &= searchable.str.contains(word, regex=False).to_numpy()
    return found


def _choose_column(column: int) -> None:
    selection = current().selection
    selection.column, selection.values = column, []


def _by_own_column(own: pd.DataFrame) -> BoolArray | bool:
    labels = {_NO_COLUMN: t("upload.unused")} | {n: excerpt(name) for n, name in enumerate(own.columns)}
    if current().selection.column not in labels:
        _choose_column(_NO_COLUMN)
    column = ui.bound(
        st.selectbox,
        "filter-column",
        current().selection.column,
        _choose_column,
        t("filter.column"),
        options=list(labels),
        format_func=labels.get,
        width=200,
    )
    if column == _NO_COLUMN:
        return True
    cells = own.iloc[:, column].astype("str").fillna("")
    common = sorted(cells.value_counts().index[:_MOST_VALUES])
    values = _any_of("values", t("filter.values"), common, lambda value: excerpt(value) or t("filter.blank"))
    return cells.isin(values).to_numpy() if values else True


def show_only(outcome: str) -> None:
    current().selection = Selection(outcomes=[outcome])


def _outcome_label(kind: str) -> str:
    return t("filter.suspect" if kind == "suspect" else f"outcome.{kind}")


def filtered_rows(plan: SitePlan) -> pd.Index:
    work, results = current(), plan.evaluation.results
    kept = np.ones(len(results), dtype=bool)
    state, beam_index = summary.state_of(plan), plan.options.beam_index
    kinds = [outcome for outcome, count in plan.counts.items() if count]
    kinds += ["suspect"] if results["suspect"].any() else []
    with st.container(horizontal=True, vertical_alignment="bottom", key="filters"):
        if text := ui.field(st.text_input, work.selection, "text", t("filter.text"), width=220):
            kept &= matching(plan, text)
        if chosen := _any_of("outcomes", t("label.plan_outcome"), kinds, _outcome_label):
            kept &= results["plan_outcome"].isin(chosen) | (results["suspect"] & ("suspect" in chosen))
        ufs = sorted(state.unique())
        if chosen := _any_of("states", t("label.uf"), ufs, lambda uf: words(summary.state_name(uf))):
            kept &= state.isin(chosen)
        beams = plan.beams.index[plan.beams["sites"] > 0]
        if chosen := _any_of("beams", t("label.beam_id"), beams, lambda n: words(beam_name(plan.setup, n))):
            kept &= np.isin(beam_index, chosen)
        if len(plan.links.own.columns):
            kept &= _by_own_column(plan.links.own)
    rows = results.index[kept]
    return rows if work.selection.picked is None else rows.intersection(work.selection.picked.rows)
