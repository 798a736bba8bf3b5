"""Two scenarios: the current one, and the same with some settings or rules changed."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard import ui
from dashboard.charts.plan import outcomes_side_by_side
from dashboard.charts.sites import Series
from dashboard.i18n import lang, num, t
from dashboard.panels.cases import links_of, plots
from dashboard.panels.controls import label_with_unit
from dashboard.panels.downloads import download
from dashboard.panels.order import rules_choice
from dashboard.work import results
from dashboard.work.shown import RULES_FIELD
from dashboard.work.visit import current, visit
from sgdc_core.language import InputError
from sgdc_core.planning import wording
from sgdc_core.planning.change import Change
from sgdc_core.report.map import change_map
from sgdc_core.report.map_picture import map_picture
from sgdc_core.report.story import Story
from sgdc_core.scenario import SETTINGS, with_typed_values
from sgdc_core.words import palette

_MAP_SIZE = (560, 460)


def _typed(name: str) -> str:
    """What the user typed, or else a value to start from."""
    value = getattr(current().scenario, name)
    if name in ("dish_m", "max_dish_m"):
        value = 0.8 if value == 1.2 else 1.2
    return current().shown.comparison.typed.get(name, value if isinstance(value, str) else num(value))


def compared() -> Change:
    """An `InputError` if a typed value will not do."""
    work, shown = current(), current().shown.comparison
    scenario = with_typed_values(
        work.scenario, {name: _typed(name) for name in shown.fields if name != RULES_FIELD}, lang()
    )
    aims = replace(work.aims, first=tuple(shown.first)) if RULES_FIELD in shown.fields else work.aims
    chosen, after = results.chosen(work), results.other_plan(work, scenario, aims)
    return work.memo("change", (chosen, after), lambda: Change.of(chosen, chosen.plan, after))


def _controls() -> None:
    shown = current().shown.comparison
    labels = {name: t(f"setting.{name}") for name in SETTINGS} | {RULES_FIELD: t("order.title")}
    with st.container(horizontal=True, vertical_alignment="bottom", key="after"):
        fields = ui.field(
            st.multiselect,
            shown,
            "fields",
            t("comparison.fields"),
            labels=labels,
            placeholder=t("app.choose"),
            select_all=False,
            width=420,
        )
        for name in fields:
            if name == RULES_FIELD:
                rules_choice(
                    "after-first",
                    shown.first,
                    partial(setattr, shown, "first"),
                    t("comparison.after", name=labels[name]),
                )
            else:
                label = t("comparison.after", name=label_with_unit(name))
                ui.entry(st.text_input, shown.typed, name, _typed(name), label, width=260)


def _map(story: Story, change: Change) -> None:
    title = story.say(change.finding())
    picture = current().memo(
        "change map", (change, story), lambda: map_picture(story, change_map(story, change, _MAP_SIZE), title)
    )
    st.image(picture, alt=t("slide.change_map", gained=int(change.gained.sum()), lost=int(change.lost.sum())))
    name = ui.file_stem(t("change.title"), visit().subject)
    download(t("app.save_chart"), f"{name}.png", "image/png", lambda _: picture, type="tertiary")


def _links(change: Change) -> None:
    before, after = links_of(change.before), links_of(change.after, "other")

    def both(column: str) -> list[Series]:
        sides = ("before", palette.NEUTRAL, before), ("after", palette.ACCENT, after)
        return [Series(t(f"change.{name}"), color, side[column]) for name, color, side in sides]

    plots(
        before,
        ("outage", both("outage_hours"), t("axis.hours"), ",.1f"),
        ("forward_faded", both("forward_faded_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("forward_clear", both("forward_clear_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("return_faded", both("return_faded_mbps"), t("axis.terminal_mbps"), ".1f"),
    )


def show_before_after(story: Story) -> None:
    _controls()
    try:
        change = compared()
    except InputError as error:
        ui.notice("error", error.message)
        return
    left, right = st.columns(2, gap="large")
    with left:
        ui.text(story.say(change.finding()), "strong finding")
        bought = (
            f" {t('comparison.dishes', dishes=wording.dish_list(change.after.dishes))}"
            if change.after.dishes
            else ""
        )
        ui.text(story.say(*change.what_changed(), *change.effects()) + bought, "small")
        sides = {t("change.before"): change.before, t("change.after"): change.after}
        ui.chart(outcomes_side_by_side(sides), "plot-outcomes", story.say(change.finding()), heading=False)
        header, *rows = story.changed_states(change)
        if rows:
            ui.scrolling_table(header, rows, 300, "changed-states")
    if rows:
        with right:
            _map(story, change)
    _links(change)
