"""What the selection comes to: the sentence and its terms, and on request the charts, remedies and range."""

import streamlit as st

from dashboard import ui
from dashboard.charts import plan as charts
from dashboard.charts.base import bars
from dashboard.i18n import num, t, words
from dashboard.panels import controls
from dashboard.work.visit import current
from sgdc_core.language import Message
from sgdc_core.planning import summary, wording
from sgdc_core.planning.curve import curve
from sgdc_core.planning.selection import why_empty
from sgdc_core.report.story import Story
from sgdc_core.words import palette
from sgdc_core.words.sureness import move_clause

_ROWS_IN_SIGHT = 10


def sentence(story: Story) -> None:
    chosen = story.chosen
    if not len(chosen):
        ui.verdict(t("choice.empty"), words(why_empty(chosen.plan, current().filters)), "info")
        return
    source = t("report.share_source") if wording.government_share(chosen) else ""
    is_shared = chosen.plan.setup.scenario.capacity_share_pct not in (100, wording.GOVERNMENT_SHARE_PCT)
    details = story.say(*story.particulars)
    ui.verdict(words(wording.headline(chosen)), details, wording.tone(chosen), "" if is_shared else source)


def terms() -> None:
    with st.container(key="terms", gap="xsmall"):
        for name in ("plan_mbps", "contention", "capacity_share_pct"):
            with st.container(gap="xxsmall"):
                controls.typed(name, t(f"terms.{name}"))
        with st.container(gap="xxsmall"):
            controls.stepped("max_dish_m", label=t("terms.max_dish_m"))
            if (scenario := current().scenario).dish_m > scenario.max_dish_m:
                ui.text(t("terms.already_larger", dish=scenario.dish_m), "quiet")


def _scrolling_table(key: str, header: list[str], rows: list[list[str]]) -> None:
    ui.scrolling_table(header, rows, 360, key, _ROWS_IN_SIGHT)


def _full_beams(story: Story) -> None:
    st.subheader(t("plan.beams"))
    ui.text(story.say(*wording.capacity_sentences(story.chosen)), "small")
    columns = ["connected", "left_out", "short_mbps"]
    rows = [
        [words(beam["name"]), *(num(beam[name], ",.0f") for name in columns)]
        for _, beam in summary.full_beams(story.chosen).iterrows()
    ]
    if rows:
        _scrolling_table("full-beams", [t("plan.full_beams"), *(t(f"beam.{name}") for name in columns)], rows)


def show_summary(story: Story) -> None:
    chosen = story.chosen
    left, right = st.columns([2, 3], gap="large")
    with left:
        if len(story.outcomes) > 1:
            ui.chart(charts.outcomes(chosen), "outcomes", t("plan.outcomes"))
        if len(chosen.dishes) > 1:
            sizes = [num(dish_m, unit=" m") for dish_m in chosen.dishes]
            ui.chart(bars(sizes, list(chosen.dishes.values()), palette.ACCENT), "dishes", t("plan.to_buy"))
        elif chosen.dishes:
            ui.text(f"{t('plan.to_buy')}: {words(wording.dish_list(chosen.dishes))}.")
        _full_beams(story)
    with right:
        st.subheader(t("plan.by_state"))
        _scrolling_table("states", story.states[0], story.states[1:])


def _apply(setting: str, value: float) -> None:
    if setting == "gateways_down":
        current().switch_off(())
    else:
        current().change(**{setting: value})


def show_remedies(story: Story) -> None:
    if not story.remedies:
        ui.text(t("sites.nothing_helps" if story.chosen.served < len(story.chosen) else "sites.all_served"))
        return
    offers, drawn = st.columns(2, gap="large")
    steps = []
    with offers:
        for remedy in story.remedies:
            value = getattr(remedy.result.plan.setup.scenario, remedy.setting, 0)
            steps += [value] * (remedy.setting == "contention")
            name = remedy.setting + f"-{value:g}" * (remedy.setting == "contention")
            with st.container(horizontal=True, wrap=False, vertical_alignment="center", key=f"remedy-{name}"):
                with st.container(gap=None):
                    ui.text(words(wording.remedy_gain(remedy)), "strong")
                    ui.text(words(wording.remedy_sentence(remedy)), "small")
                st.button(
                    t("sites.apply"), key=f"apply-{name}", on_click=_apply, args=[remedy.setting, value]
                )
        ui.text(t("plan.each_alone"), "quiet")
    if steps:
        with drawn:
            today = story.chosen.plan.setup.scenario.contention
            ui.chart(charts.sites_against_speed(curve(story.chosen), today, steps), "curve", t("sites.curve"))


def show_range(story: Story) -> None:
    found = story.range
    with st.container(key="range"):
        ui.text(story.say(found.sentence(), *found.details(), Message("plan.overhead")))
    moves = sorted(
        (move for move, count in found.moved.items() if count != found.own), key=found.moved.__getitem__
    )
    if moves:
        rows = [[words(move_clause(move)), story.count(found.moved[move])] for move in moves]
        with st.container(width=700):
            ui.table(["", t("axis.served")], [[t("sites.as_set"), story.count(found.own)], *rows], ["strong"])
