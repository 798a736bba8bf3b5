"""The figures of a decision that are shown large, each with a few words on what it counts."""

from typing import NamedTuple

from sgdc_core.analysis.facts import Facts
from sgdc_core.language import Message, plural
from sgdc_core.scenario import guaranteed
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import only_states
from sgdc_core.words import plan_sentences
from sgdc_core.words.display import amount, money, speed
from sgdc_core.words.selection_names import state_name

_MOST = 4  # figures that stand side by side


class KeyFigure(NamedTuple):
    """A figure, and the words that follow it, such as "R$ 22,332" and "over 12 months"."""

    figure: Message
    caption: Message


def _whole(count: int) -> Message:
    return Message("figure.whole", value=count)


def _served(selection: Selection) -> KeyFigure:
    """The number of sites served, or a lone site's guaranteed speed."""
    if len(selection) > 1:
        caption = plural("key_figure.served", selection.served, total=len(selection))
        return KeyFigure(_whole(selection.served), caption)
    plan_mbps, _ = selection.speed_range_mbps
    mbps = speed(guaranteed(plan_mbps, selection.plan.setup.scenario))
    return KeyFigure(Message("key_figure.mbps", speed=mbps), Message("key_figure.guaranteed"))


def _people(selection: Selection) -> list[KeyFigure]:
    sums = selection.count_sums
    if not sums:
        return []
    column = plan_sentences.count_header(selection.plan)
    caption = Message("key_figure.people", column=column, total=amount(sum(sums.values())))
    return [KeyFigure(amount(sums["connected"]), caption)]


def _where(facts: Facts) -> list[KeyFigure]:
    towns = facts.served_municipalities
    if not towns or len(facts.selection) == 1:
        return []
    states = only_states(facts.served_by_state).index
    if len(states) == 1:
        where = Message("key_figure.one_state", state=state_name(states[0]))
    else:
        where = Message("key_figure.states", count=len(states))
    return [KeyFigure(_whole(towns), plural("key_figure.municipalities", towns, where=where))]


def cost_figure(facts: Facts) -> list[KeyFigure]:
    """What the served sites cost, against any budget; nothing unless money is in use and a site is served."""
    selection = facts.selection
    if not facts.plan.uses_money or not selection.served:
        return []
    scenario = facts.plan.setup.scenario
    if not scenario.budget_brl:
        key = "key_figure.cost"
    elif selection.is_narrowed:
        key = "key_figure.cost_part_of_budget"
    else:
        key = "key_figure.cost_of_budget"
    caption = Message(key, months=plural("money.months", scenario.months), budget=money(scenario.budget_brl))
    return [KeyFigure(money(selection.cost_brl), caption)]


def _dishes(selection: Selection) -> KeyFigure:
    """The commonest dish, with the others in its caption."""
    others = dict(selection.dishes)
    commonest_m = max(others, key=lambda dish_m: others[dish_m])
    count = others.pop(commonest_m)
    caption = Message("key_figure.to_buy", dish=commonest_m)
    if others:
        caption = Message("key_figure.more_dishes", first=caption, others=plan_sentences.dish_list(others))
    return KeyFigure(plural("key_figure.dishes", count), caption)


def key_figures(facts: Facts) -> list[KeyFigure]:
    """Who is served, where, for how much and with which dishes; nothing if no site is served."""
    selection = facts.selection
    if not selection.served:
        return []
    figures = [*_people(selection), *_where(facts), *cost_figure(facts), _dishes(selection)]
    if len(figures) < _MOST:  # else the count gives way, since the slide's title has it
        figures.insert(0, _served(selection))
    return figures
