"""What a list comes to: the sentence and its terms, outcomes, dishes, full beams and remedies."""

import streamlit as st

from dashboard import ui
from dashboard.charts import plan as charts
from dashboard.charts.base import bars
from dashboard.i18n import lang, num, t, words
from dashboard.panels import controls
from dashboard.work.visit import current
from sgdc_core.language import counted, paragraph
from sgdc_core.planning import wording
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.remedies import remedies
from sgdc_core.sites.setup import Setup
from sgdc_core.words import palette

_BEAMS_IN_SIGHT = 6


def sentence(plan: SitePlan) -> None:
    ui.verdict(
        words(wording.headline(plan)), paragraph(wording.capacity_sentences(plan), lang()), wording.tone(plan)
    )


def terms() -> None:
    with st.container(key="terms"):
        speed, contention, dish = st.columns(3, gap="xsmall")
    with speed:
        controls.typed("plan_mbps")
    with contention:
        controls.typed("contention")
    with dish:
        controls.stepped("max_dish_m")


def outcomes(plan: SitePlan) -> None:
    st.subheader(t("plan.outcomes"))
    ui.chart(charts.outcomes(plan), "outcomes")


def dishes(plan: SitePlan) -> None:
    if plan.dishes:
        st.subheader(t("plan.to_buy"))
        sizes = [num(dish_m, unit=" m") for dish_m in plan.dishes]
        ui.chart(bars(sizes, list(plan.dishes.values()), palette.ACCENT), "dishes")


def full_beams(plan: SitePlan) -> None:
    full = wording.full_beams(plan)
    if full.empty:
        return
    st.subheader(t("plan.full_beams"))
    columns = ["connected", "left_out", "short_mbps"]
    rows = [
        [words(beam["name"]), *(num(beam[name], ",.0f") for name in columns)] for _, beam in full.iterrows()
    ]
    with st.container(
        height=250 if len(rows) > _BEAMS_IN_SIGHT else "content", border=False, key="full-beams"
    ):
        ui.table(["", *(t(f"beam.{name}") for name in columns)], rows)


def _apply(setting: str, setup: Setup) -> None:
    if setting == "gateways_down":
        current().switch_off(setup.gateways_down)
    else:
        current().change(**{setting: getattr(setup.scenario, setting)})


def what_would_help(plan: SitePlan) -> None:
    helpful = current().memo("remedies", plan, lambda: remedies(plan))
    if not helpful:
        return
    st.subheader(t("plan.remedies"), help=t("plan.each_alone"))
    for remedy in helpful:
        with st.container(
            horizontal=True, wrap=False, vertical_alignment="center", key=f"remedy-{remedy.setting}"
        ):
            with st.container(gap=None):
                ui.text(words(counted("plan.adds", remedy.added)), "strong")
                ui.text(words(wording.remedy_sentence(remedy)), "small")
            st.button(
                t("sites.apply"),
                key=f"apply-{remedy.setting}",
                on_click=_apply,
                args=[remedy.setting, remedy.result.setup],
            )
