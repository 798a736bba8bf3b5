"""The Overview tab: the study's cases across the beam, and the speeds as the rain grows."""

import pandas as pd

from dashboard import ui
from dashboard.charts import place as charts
from dashboard.i18n import lang, t
from dashboard.work.results import Answer
from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.sites import curves
from sgdc_core.words.verdict import short_name

_LEAST_RAIN_MM_H = 1


def show_overview(answer: Answer) -> None:
    """Draw both charts. That of the rain needs a link that rain is what takes down."""
    site = answer.site
    across = curves.across_beam(answer.trace, site)
    drawing = charts.cases_across_beam(across, site, short_name(site, lang()))
    ui.chart(
        drawing,
        "cases",
        t("chart.cases"),
        hint=f"{t('chart.cases_help')}\n\n{t('chart.modem_beats_cases')}",
        fits_window=True,
    )
    if pd.isna(site["local_case2_mbps"]):
        ui.text(t("verdict.no_grid"), "quiet")
    speeds = curves.in_rain(answer.trace, site)
    if speeds["rain_mm_h"].iat[-1] < _LEAST_RAIN_MM_H:
        ui.text(t("chart.no_speeds"), "quiet")
        return
    drawing = charts.speeds_in_rain(speeds, site["terminal_outage_pct"] / 100 * HOURS_IN_YEAR)
    ui.chart(drawing, "speeds", t("chart.speeds"), hint=t("chart.speeds_help"), fits_window=True)
