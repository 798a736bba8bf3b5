"""The figures of a decision that are shown large, each with a few words on what it counts."""

from typing import NamedTuple

from sgdc_core.analysis.facts import Facts
from sgdc_core.language import Message, plural
from sgdc_core.scenario import guaranteed
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import only_states
from sgdc_core.words import plan_sentences
from sgdc_core.words.display import amount, money, rough_money, speed
from sgdc_core.words.selection_names import count_of_states, named_states, state_name

_MOST = 4  # figures that stand side by side


class KeyFigure(NamedTuple):
    """A figure, and the words that follow it, such as "R$ 22,332" and "over 12 months"."""

    figure: Message
    caption: Message
    is_a_lack: bool = False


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
        where = Message("key_figure.states", states=count_of_states(list(states)))
    return [KeyFigure(_whole(towns), plural("key_figure.municipalities", towns, where=where))]


def _cost(facts: Facts) -> list[KeyFigure]:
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
    return [KeyFigure(rough_money(selection.cost_brl), caption)]


def _dishes(selection: Selection) -> KeyFigure:
    """The commonest dish, with the others in its caption."""
    others = dict(selection.dishes)
    commonest_m = max(others, key=lambda dish_m: others[dish_m])
    count = others.pop(commonest_m)
    caption = Message("key_figure.to_buy", dish=commonest_m)
    if others:
        caption = Message("key_figure.more_dishes", first=caption, others=plan_sentences.dish_list(others))
    return KeyFigure(plural("key_figure.dishes", count), caption)


def unserved_figure(facts: Facts) -> list[KeyFigure]:
    """The states that get nothing, and why; nothing if there are none."""
    obstacles = facts.unserved_states
    if obstacles.empty:
        return []
    cause = Message(f"cause.{obstacles.mode()[0]}")
    if obstacles.nunique() > 1:
        cause = Message("states.mostly", cause=cause)
    caption = plural("states.get_none", len(obstacles), cause=cause)
    return [KeyFigure(named_states(list(obstacles.index), most=1), caption, is_a_lack=True)]


def unserved_sentence(facts: Facts) -> list[Message]:
    """`unserved_figure` as a sentence, which has room for more of the states' names."""
    names = named_states(list(facts.unserved_states.index)) if len(facts.unserved_states) else None
    return [
        Message("key_figure.in_a_line", figure=names, caption=each.caption) for each in unserved_figure(facts)
    ]


def key_figures(facts: Facts) -> list[KeyFigure]:
    """How many are served, and then the first of: who, for how much, who gets nothing, where, with what."""
    selection = facts.selection
    if not selection.served:
        return []
    first = [_served(selection), *_people(selection)]
    last = [*_cost(facts), *unserved_figure(facts)]
    figures = [*first, *_where(facts)[: _MOST - len(first) - len(last)], *last, _dishes(selection)]
    return figures[:_MOST]
