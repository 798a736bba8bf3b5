"""The Study page: the source study's cases, its tables recomputed, its errata and its equations."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.place import cases_side_by_side
from dashboard.i18n import lang, num, t
from dashboard.panels.claims import show_claims
from dashboard.panels.downloads import download, whole_file
from dashboard.panels.equations import show_equations
from dashboard.work.session import Subject, session
from sgdc_core.budget.cases import CASES
from sgdc_core.io.exports.study_table import study_csv
from sgdc_core.scenario import Scenario
from sgdc_core.sites.curves import cases_across_beam
from sgdc_core.sites.setup import Setup
from sgdc_core.study.spectrum import BANDS_GHZ
from sgdc_core.study.tables import ERRATA, study_comparison, study_sites
from sgdc_core.words import palette


def _cases() -> None:
    """Draw a card for each of the study's three cases."""
    for case, column in zip(CASES, st.columns(3), strict=True):
        with column, st.container(border=True, height="stretch"):
            name = t(f"case.{case}")
            st.html(f'<b><span style="color:{palette.CASES[case]}">■</span> {name}</b>')
            st.markdown(t(f"study.{case}"))


def _four_towns() -> None:
    """Draw the study's own chart of its towns, and under it where in a beam reuse pays."""
    scenario, towns = Scenario.preset("study"), study_sites()
    computed = (
        study_comparison().pivot(index="site", columns="quantity", values="computed").loc[towns["name"]]
    )
    session().subject = Subject(t("study.title"), Setup(scenario))
    drawing = cases_side_by_side(towns["name"].tolist(), computed[[f"{case}_mbps" for case in CASES]], 300)
    ui.chart(drawing, "four-towns", t("study.chart"))
    st.caption(t("study.chart_about"))
    across = cases_across_beam(towns.at[0, "lat_deg"], towns.at[0, "lon_deg"], scenario)
    centre, edge = (across[["local_case1_mbps", "local_case2_mbps"]].iloc[end].tolist() for end in (0, -1))
    pays_from = across["to_edge"][across["local_case2_mbps"] > across["local_case1_mbps"]].min()
    values = dict(zip(("centre1", "centre2", "edge1", "edge2"), centre + edge, strict=True))
    ui.verdict(t("study.finding"), t("study.finding_about", share=100 * pays_from, **values), "info")


def _number_format(quantity: str) -> str:
    if quantity.endswith("_mhz"):
        return ".0f"
    if quantity.endswith(("_mbps", "_mm_h")):
        return ".1f"
    return ".2f"


def _cell(row: pd.Series) -> str:
    """The computed figure and, in brackets, the printed one, after the number of any erratum about it."""
    computed = num(row["computed"], _number_format(row["quantity"]))
    figures = f"{computed} ({num(row['printed'])})"
    if pd.isna(row["reason"]):
        return figures
    erratum = t(f"errata.{row['reason']}")
    number = erratum.partition(".")[0]
    return f"[{number}] {figures}"


def _figures(table: str) -> None:
    """Show one of the study's tables, with a row for each quantity and a column for each site."""
    comparison = study_comparison()
    figures = comparison[comparison["table"] == table]
    rows = []
    for quantity, sites in figures.groupby("quantity", sort=False):
        cells = [_cell(row) for _, row in sites.iterrows()]
        rows.append([t(f"label.{quantity}"), *cells])
    ui.table([t("study.key"), *figures["site"].unique()], rows)


def _download() -> None:
    """Draw the button that downloads both tables."""
    file_name = f"{ui.file_stem(t('study.title'))}.csv"
    download(t("study.download"), file_name, whole_file(lambda: study_csv(lang())))


def _x_band() -> None:
    """Say what is known of the X-band payload, and why it has no capacity here."""
    (down_low, down_high), (up_low, up_high) = BANDS_GHZ["X"]
    st.header(t("study.x_band"))
    st.markdown(t("study.x_known", down_low=down_low, down_high=down_high, up_low=up_low, up_high=up_high))
    st.markdown(t("study.x_unknown"))


def show() -> None:
    """Draw the Study page."""
    st.title(t("study.title"))
    st.markdown(t("study.credit"))
    _cases()
    st.markdown(t("study.common"))
    _four_towns()
    st.header(t("study.tables"))
    st.caption(t("study.tables_about"))
    _figures("cases")
    st.subheader(t("study.satmaster"))
    _figures("satmaster")
    _download()
    st.header(t("study.errata"))
    with st.container(gap="xsmall"):
        for name in ERRATA:
            ui.text(t(f"errata.{name}"))
    _x_band()
    show_claims()
    st.header(t("equation.label"))
    show_equations()
