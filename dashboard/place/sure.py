"""The How sure tab: what each unknown does to the availability and to the capacity."""

from dashboard import ui
from dashboard.charts.sureness import availability_swings, rate_swings
from dashboard.i18n import lang, t
from dashboard.work.results import Answer
from sgdc_core.language import paragraph
from sgdc_core.sites.ranges import with_ranges
from sgdc_core.words.sureness import firmness
from sgdc_core.words.verdict import percent_text


def show_sure(answer: Answer) -> None:
    """Draw the tab."""
    site = with_ranges(answer.site, answer.moved)
    low, high = (percent_text(site[f"availability_{end}_pct"], lang()) for end in ("low", "high"))
    ends = t("detail.ends", low=low, high=high, slow=site["forward_low_mbps"], fast=site["forward_high_mbps"])
    ui.text(f"{paragraph(firmness(site, answer.moved), lang())} {ends}", "small")
    drawing = availability_swings(site, answer.moved, answer.setup.scenario)
    ui.chart(drawing, "swings-availability", t("detail.swings_availability"))
    ui.chart(rate_swings(site, answer.moved), "swings-rate", t("detail.swings_rate"))
    ui.text(t("detail.ranges_about"), "quiet")
