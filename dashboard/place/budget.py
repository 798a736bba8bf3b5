"""The Link budget tab: both directions, line by line."""

from html import escape

import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.panels.downloads import download, whole_file
from dashboard.work.results import Answer
from sgdc_core.arrays import to_db
from sgdc_core.io.exports.budget import budget_csv
from sgdc_core.words.budget_lines import BUDGET_COLUMNS, TOTALS, Row, budget_rows
from sgdc_core.words.verdict import title


def _html(row: Row) -> str:
    span = len(BUDGET_COLUMNS) // len(row.cells)
    cells = "".join(f'<td colspan="{span}">{escape(cell)}</td>' for cell in row.cells)
    return f'<tr class="{"strong" if row.name in TOTALS else ""}"><td>{escape(row.label)}</td>{cells}</tr>'


def show_budget(answer: Answer) -> None:
    """Draw the budget, under the button that downloads it with its formulas."""
    site, link = answer.site, answer.trace.link
    stem = ui.file_stem(t("named.budget"), title(site, lang()), num(100 * link.scenario.dish_m, ".0f", " cm"))
    write = whole_file(lambda: budget_csv(site, answer.trace, answer.setup, lang()))
    download(t("detail.download"), f"{stem}.csv", write)
    headings = "".join(f"<th>{t(f'budget.{column}')}</th>" for column in BUDGET_COLUMNS)
    sections = [
        f"<tr><th>{heading}</th>{headings}</tr>{''.join(map(_html, rows))}"
        for heading, rows in budget_rows(answer.trace, lang()).items()
    ]
    st.html(f'<div class="sgdc table budget"><table>{"".join(sections)}</table></div>')
    flux = link.flux_density_dbw_m2().item()
    for note in (
        t("budget.about", margin=link.scenario.margin_db),
        t("detail.return_ratios"),
        t("chart.modem_beats_cases"),
        t("detail.flux", flux=flux, per_mhz=flux - to_db(link.forward_msym_s).item()),
    ):
        ui.text(note, "quiet")
