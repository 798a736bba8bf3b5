"""What the selection comes to: the sentence and its terms, and on request the charts, remedies and range."""

import streamlit as st

from dashboard import ui
from dashboard.charts import plan as charts
from dashboard.charts.base import bars
from dashboard.i18n import num, t, words
from dashboard.panels import controls
from dashboard.work.visit import Subject, current, visit
from sgdc_core.language import Message
from sgdc_core.planning import wording
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.facts import GOVERNMENT_SHARE_PCT
from sgdc_core.planning.remedies import Remedy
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
    share_pct = chosen.plan.setup.scenario.capacity_share_pct
    cites_government = wording.government_share(story.facts) and share_pct in (100, GOVERNMENT_SHARE_PCT)
    source = t("report.share_source") if cites_government else ""
    details = story.say(*wording.band_warning(chosen.plan.setup), *story.particulars)
    ui.verdict(words(wording.headline(chosen)), details, wording.tone(story.facts), source)


def wider_scope(story: Story) -> None:
    """Where what follows is counted over more than the selection, say so, and caption its charts so."""
    for note in wording.wider_scope(story.chosen):
        ui.text(words(note), "quiet changed")
    about_selection(story.chosen.any_outcome)


def about_selection(chosen: Chosen) -> None:
    """Make these sites the subject of the charts that follow."""
    visit().subject = Subject(words(wording.scope_and_size(chosen)), chosen.plan.setup, with_plan=True)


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
    ui.text(story.say(*wording.capacity_sentences(story.facts)), "small")
    columns = ["connected", "left_out", "short_mbps"]
    rows = [
        [words(beam_name(story.chosen.plan.setup, index)), *(num(beam[name], ",.0f") for name in columns)]
        for index, beam in story.facts.full_beams.iterrows()
    ]
    if rows:
        _scrolling_table("full-beams", [t("plan.full_beams"), *(t(f"beam.{name}") for name in columns)], rows)


def show_summary(story: Story) -> None:
    chosen = story.chosen
    left, right = st.columns([2, 3], gap="large")
    with left:
        if len(story.facts.outcomes) > 1:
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


def _offer(remedy: Remedy) -> None:
    value = getattr(remedy.result.plan.setup.scenario, remedy.setting, 0)
    name = f"contention-{value:g}" if remedy.setting == "contention" else remedy.setting
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key=f"remedy-{name}"):
        with st.container(gap=None):
            ui.text(words(wording.remedy_gain(remedy)), "strong")
            ui.text(words(wording.remedy_sentence(remedy)), "small")
        st.button(t("sites.apply"), key=f"apply-{name}", on_click=_apply, args=[remedy.setting, value])


def show_remedies(story: Story) -> None:
    facts = story.facts
    if not facts.remedies:
        ui.text(t("sites.nothing_helps" if story.chosen.served < len(story.chosen) else "sites.all_served"))
        return
    wider_scope(story)
    offers, drawn = st.columns(2, gap="large")
    with offers:
        for remedy in facts.remedies:
            _offer(remedy)
        ui.text(t("plan.each_alone"), "quiet")
    if facts.contention_steps:
        today = facts.plan.setup.scenario.contention
        with drawn:
            drawing = charts.sites_against_speed(facts.curve, today, facts.contention_steps)
            ui.chart(drawing, "curve", t("sites.curve"))


def show_range(story: Story) -> None:
    facts = story.facts
    if facts.range is None:
        ui.text(t("sites.no_range"))
        return
    with st.container(key="range"):
        ui.text(
            story.say(*wording.range_sentence(facts), *wording.range_details(facts), Message("plan.overhead"))
        )
    moved = sorted(facts.range.moved.items(), key=lambda item: item[1])
    rows = [
        [words(move_clause(move)), story.count(count)] for move, count in moved if count != facts.range.own
    ]
    if rows:
        as_set = [t("sites.as_set"), story.count(facts.range.own)]
        with st.container(width=700):
            ui.table(["", t("axis.served")], [as_set, *rows], ["strong"])
