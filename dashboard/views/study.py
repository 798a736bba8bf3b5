"""The Study page: the source study's cases, its tables recomputed, its errata and its equations."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import num, t
from dashboard.panels.equations import show_equations
from sgdc_core.budget.cases import CASES
from sgdc_core.study.tables import ERRATA, study_comparison
from sgdc_core.words import palette


def _cases() -> None:
    for case, column in zip(CASES, st.columns(3), strict=True):
        with column, st.container(border=True, height="stretch"):
            name = t(f"case.{case}")
            st.html(f'<b><span style="color:{palette.CASES[case]}">■</span> {name}</b>')
            st.markdown(t(f"study.{case}"))


def _cell(row: pd.Series) -> str:
    quantity = row["quantity"]
    spec = ".0f" if quantity.endswith("_mhz") else ".1f" if quantity.endswith(("_mbps", "_mm_h")) else ".2f"
    mark = "" if pd.isna(row["reason"]) else f"[{t('errata.' + row['reason']).partition('.')[0]}] "
    return f"{mark}{num(row['computed'], spec)} ({num(row['printed'])})"


def _figures(table: str) -> None:
    figures = study_comparison()[study_comparison()["table"] == table]
    rows = [
        [t(f"label.{quantity}"), *(_cell(row) for _, row in sites.iterrows())]
        for quantity, sites in figures.groupby("quantity", sort=False)
    ]
    ui.table([t("study.key"), *figures["site"].unique()], rows)


def show() -> None:
    st.title(t("study.title"))
    st.markdown(t("study.credit"))
    _cases()
    st.markdown(t("study.common"))
    st.header(t("study.tables"))
    st.caption(t("study.tables_about"))
    _figures("cases")
    st.subheader(t("study.satmaster"))
    _figures("satmaster")
    st.header(t("study.errata"))
    with st.container(gap="xsmall"):
        for name in ERRATA:
            ui.text(t(f"errata.{name}"))
    st.header(t("equation.label"))
    show_equations()
