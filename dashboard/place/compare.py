"""Two to eight places side by side."""

from html import escape

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.place import cases_side_by_side
from dashboard.i18n import lang, num, t
from dashboard.panels.controls import LINK_TERMS, changed_settings, link_terms
from dashboard.work import results
from dashboard.work.results import Answer
from dashboard.work.session import Subject, current, session
from sgdc_core.budget.cases import CASES
from sgdc_core.language import excerpt
from sgdc_core.sites.evaluate import without_lost_service
from sgdc_core.words.display import figure
from sgdc_core.words.verdict import footprints_sentence

MOST_IN_NARROW_PANEL = 4
_ROWS = (
    "link_availability_pct",
    "outage_hours",
    "elevation_deg",
    "fspl_db",
    "rain_db",
    "forward_clear_mbps",
    "return_clear_mbps",
)


def set_comparing(is_comparing: bool) -> None:
    """Open the comparison, or go back to the selected place."""
    current().view_state.is_comparing = is_comparing


def _leave_out(site_id: int) -> None:
    """Take a site out of the comparison. It stays in the list."""
    work = current()
    work.tick(work.site_ids[results.selection(work).rows])
    work.tick([site_id], False)


def show_head(names: dict[int, str]) -> None:
    """Draw the heading, and the way back."""
    with st.container(key="place", gap=None):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            ui.text(t("side.title", count=len(names)), tag="h2")
            st.button(
                t("side.back"), key="back", icon=":material/arrow_back:", on_click=set_comparing, args=[False]
            )
        ui.text(t("side.click"), "quiet")


def _outcome_cell(answer: Answer) -> str:
    is_barely = answer.is_close and answer.tone == "connected"
    label = (
        t("side.close")
        if is_barely
        else t("side.yes")
        if answer.tone == "connected"
        else t(f"outcome.{answer.offer.outcome}")
    )
    return f'<td class="sgdc outcome {"warning" if is_barely else answer.tone}">{escape(label)}</td>'


def _table(names: dict[int, str], answers: list[Answer], sites: pd.DataFrame) -> None:
    """Draw a column for each place."""
    head = "".join(
        f"<th><b>{number}</b> {escape(excerpt(name, 28))}</th>"
        for number, name in enumerate(names.values(), 1)
    )
    rows = [f"<td>{t('side.served')}</td>{''.join(map(_outcome_cell, answers))}"]
    if len({answer.offer.dish_m for answer in answers}) > 1:
        rows.append(
            f"<td>{t('side.dish')}</td>" + "".join(f"<td>{num(each.offer.dish_m)}</td>" for each in answers)
        )
    for column in _ROWS:
        cells = "".join(f"<td>{figure(column, value, lang())}</td>" for value in sites[column])
        rows.append(f"<td>{t(f'side.{column}')}</td>{cells}")
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    st.html(f'<div class="sgdc table places"><table><tr><th></th>{head}</tr>{body}</table></div>')


def _cases(names: dict[int, str], sites: pd.DataFrame) -> None:
    """Draw the study's three cases at each place, as the study has them or with the beams' real shapes."""
    with st.container(key="cases-choice", horizontal=True, vertical_alignment="center"):
        st.subheader(t("side.cases"), help=t("side.cases_help"), anchor=False, width="content")
        choice = ui.pick(current().view_state, "compared_cases", "side_cases", ["study", "local"])
    columns = [f"{'local_' if choice == 'local' else ''}{case}_mbps" for case in CASES]
    longest = 16 if len(names) <= MOST_IN_NARROW_PANEL else 9
    labels = [f"{number} {excerpt(name, longest)}" for number, name in enumerate(names.values(), 1)]
    title = f"{t('side.cases')} · {t(f'side_cases.{choice}')}"
    ui.chart(
        cases_side_by_side(labels, sites[columns].astype(float), 190), "side-by-side", title, heading=False
    )
    if choice == "local" and (sites["local_case1_mbps"].notna() & sites["local_case2_mbps"].isna()).any():
        ui.text(t("verdict.no_grid"), "quiet")


def show_comparison(names: dict[int, str]) -> None:
    """Draw the terms, the table and the chart."""
    work = current()
    answers = results.compared(work)
    sites = without_lost_service(pd.DataFrame([answer.site for answer in answers]).reset_index(drop=True))
    session().subject = Subject(", ".join(excerpt(name, 30) for name in names.values()), work.setup)
    with st.container(key="terms", horizontal=True, gap="xsmall"):
        link_terms()
        labels = {int(work.site_ids[row]): ui.plain(excerpt(name, 60)) for row, name in names.items()}
        ui.menu(t("side.leave_out"), "leave-out", labels, _leave_out, type="tertiary")
    changed_settings(*LINK_TERMS)
    _table(names, answers, sites)
    ui.text(
        t("side.modelled") if work.layout.is_a_model else footprints_sentence(work.layout, lang()), "quiet"
    )
    _cases(names, sites)
