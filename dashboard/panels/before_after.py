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
from dashboard.panels.downloads import download, whole_file
from dashboard.panels.order import rules_choice
from dashboard.panels.remedies import wider_scope
from dashboard.work import results
from dashboard.work.session import current, session
from dashboard.work.view_state import RULES_FIELD
from sgdc_core.analysis.change import Change
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.errors import InputError
from sgdc_core.planning.rules import Rule
from sgdc_core.report.map import change_map
from sgdc_core.report.map_picture import map_picture
from sgdc_core.report.story import Story
from sgdc_core.scenario import SETTINGS
from sgdc_core.words import palette, plan_sentences
from sgdc_core.words.change_sentences import change_effects, change_headline, gains_and_losses, what_changed

_MAP_SIZE = (560, 460)


def _next_larger_dish_m(dish_m: float) -> float:
    """The next stock size, passing over the two smallest. The same size if there is no larger one."""
    for stock_m in STOCK_DISHES_M[2:]:
        if stock_m > dish_m:
            return stock_m
    return dish_m


def _typed(name: str) -> str:
    """What the user typed, or else a value to start from: the next larger dish, or today's value."""
    value = getattr(current().scenario, name)
    if name in ("dish_m", "max_dish_m"):
        value = _next_larger_dish_m(value or current().scenario.dish_m)
    suggestion = value if isinstance(value, str) else num(value)
    return current().view_state.comparison.typed.get(name, suggestion)


def _compared_settings() -> list[str]:
    """The names of the settings that the user chose to change. The rules are not a setting."""
    return [name for name in current().view_state.comparison.fields if name != RULES_FIELD]


def _keep_values() -> None:
    """Take the values on screen as the user's own, so that they no longer follow the settings."""
    comparison = current().view_state.comparison
    comparison.typed |= {name: _typed(name) for name in _compared_settings()}


def _set_typed(name: str, text: str) -> None:
    _keep_values()
    current().view_state.comparison.typed[name] = text


def _choose_rules(rules: list[Rule]) -> None:
    _keep_values()
    current().view_state.comparison.first = rules


def compared() -> Change:
    """The comparison on screen. Raises `InputError` if a typed value will not do."""
    work = current()
    comparison = work.view_state.comparison
    values = {}
    for name in _compared_settings():
        values[name] = SETTINGS[name].parse(t(f"setting.{name}"), _typed(name), lang())
    request = work.request
    if RULES_FIELD in comparison.fields:
        request = replace(request, first=tuple(comparison.first))
    selection = results.selection(work)
    after = results.other_plan(work, work.scenario.replace(**values), request)
    return work.cached("change", (selection, after), lambda: Change.of(selection, selection.plan, after))


def note_first_comparison() -> None:
    """Record that the comparison has been opened, and under which settings."""
    work = current()
    if work.view_state.view == "change":
        work.view_state.comparison.is_drawn = True
        work.view_state.compared_from = work.view_state.compared_from or work.scenario


def _is_in_downloads() -> bool:
    """Whether the files get the comparison. One that the page only suggested lapses with a new setting."""
    work = current()
    comparison = work.view_state.comparison
    has_own_value = any(name in comparison.typed or name == RULES_FIELD for name in comparison.fields)
    is_as_seen = work.view_state.compared_from == work.scenario
    return comparison.is_drawn and comparison.in_downloads and (has_own_value or is_as_seen)


def _set_in_downloads(is_wanted: bool) -> None:
    _keep_values()
    current().view_state.comparison.in_downloads = is_wanted


def download_choice() -> None:
    """Draw the box that puts the comparison in the slides and the report."""
    ui.bound(st.checkbox, "with-change", _is_in_downloads(), _set_in_downloads, t("menu.with_change"))


def comparison_to_download() -> Change | None:
    """The comparison for the slides and the report, if the user asked for one and it changes something."""
    if not _is_in_downloads():
        return None
    try:
        change = compared()
    except InputError as error:
        raise InputError("change.unusable", cause=error.message) from None
    return None if change.is_nothing else change


def _controls() -> None:
    """Draw the choice of what to change, and a control for each new value."""
    comparison = current().view_state.comparison
    labels = {name: t(f"setting.{name}") for name in SETTINGS}
    labels[RULES_FIELD] = t("order.title")
    with st.container(horizontal=True, vertical_alignment="bottom", key="after"):
        fields = ui.field(
            st.multiselect,
            comparison,
            "fields",
            t("comparison.fields"),
            labels=labels,
            placeholder=t("app.choose"),
            select_all=False,
            width=420,
        )
        for name in fields:
            if name == RULES_FIELD:
                label = t("comparison.after", name=labels[name])
                rules_choice("after-first", comparison.first, _choose_rules, label)
            else:
                label = t("comparison.after", name=label_with_unit(name))
                ui.bound(
                    st.text_input, f"after-{name}", _typed(name), partial(_set_typed, name), label, width=260
                )


def _map(story: Story, change: Change) -> None:
    """Draw the map of the sites gained and lost, with a button that saves it."""
    title = story.say(change_headline(change))
    caption = ui.caption(t("change.title"))

    def draw() -> bytes:
        return map_picture(story, change_map(story, change, _MAP_SIZE), title, caption["about"])

    picture = current().cached("change map", (change, story), draw)
    st.image(picture, alt=story.say(gains_and_losses(change)))
    download(t("app.save_chart"), caption["file"], whole_file(lambda: picture), type="tertiary")


def _links(change: Change) -> None:
    """Draw the charts of the sites' outage and rates, before and after."""
    before = links_of(change.before)
    after = links_of(change.after, "other")

    def both(column: str) -> list[Series]:
        return [
            Series(t("change.before"), palette.NEUTRAL, before[column]),
            Series(t("change.after"), palette.ACCENT, after[column]),
        ]

    plots(
        before,
        ("outage", both("outage_hours"), t("axis.hours"), ",.1f"),
        ("forward_faded", both("forward_faded_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("forward_clear", both("forward_clear_mbps"), t("axis.beam_mbps"), ",.0f"),
        ("return_faded", both("return_faded_mbps"), t("axis.terminal_mbps"), ".1f"),
    )


def _summary(story: Story, change: Change) -> None:
    """Draw the headline, the sentences on what changes, and the chart of outcomes before and after."""
    headline = story.say(change_headline(change))
    ui.text(headline, "strong headline")
    details = story.say(*what_changed(change), *change_effects(change))
    if change.after.dishes:
        dishes = plan_sentences.dish_list(change.after.dishes)
        details += " " + t("comparison.dishes", dishes=dishes)
    ui.text(details, "small")
    sides = {t("change.before"): change.before, t("change.after"): change.after}
    ui.chart(outcomes_side_by_side(sides), "plot-outcomes", headline, heading=False)


def show_before_after(story: Story) -> None:
    """Draw the controls for the second scenario, and what it changes for the selected sites."""
    _controls()
    try:
        change = compared()
    except InputError as error:
        ui.notice("error", error.message)
        return
    wider_scope(story)
    subject = session().subject
    difference = story.say(*what_changed(change))
    session().subject = subject._replace(name=f"{subject.name} · {difference}")
    left, right = st.columns(2, gap="large")
    with left:
        _summary(story, change)
        header, *rows = story.changed_states(change)
        if rows:
            ui.scrolling_table(header, rows, 300, "changed-states")
    if rows:
        with right:
            _map(story, change)
    _links(change)
