"""The decision: the few lines that someone needs in order to sign a plan."""

from collections.abc import Collection
from typing import NamedTuple

from sgdc_core.analysis.facts import Facts
from sgdc_core.language import Message, and_list, in_turn, plural
from sgdc_core.sites.listing import only_states
from sgdc_core.words import plan_sentences
from sgdc_core.words.existing_sentences import existing_sentences
from sgdc_core.words.key_figures import unserved_sentence
from sgdc_core.words.layout_sentences import layout_sentence
from sgdc_core.words.money_sentences import cost_sentences
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import count_of_states, state_name, wider_scope_note

_NAMED_STATES = 3


class DecisionLine(NamedTuple):
    """One question, such as "Where", and its answer."""

    topic: Message
    answer: Message


def _where(facts: Facts) -> list[Message]:
    """The municipalities and the states of the served sites; nothing if no municipality has one."""
    if not facts.served_municipalities:
        return []
    towns = plural("decision.municipalities", facts.served_municipalities)
    by_state = only_states(facts.served_by_state)
    if len(by_state) == 1:
        return [Message("decision.one_state", towns=towns, state=state_name(by_state.index[0]))]
    leading = [
        Message("decision.state_count", state=state_name(state), count=count)
        for state, count in by_state.iloc[:_NAMED_STATES].items()
    ]
    if len(by_state) <= _NAMED_STATES:
        return [Message("decision.few_states", towns=towns, states=and_list(leading))]
    return [
        Message(
            "decision.many_states",
            towns=towns,
            count=count_of_states(list(by_state.index)),
            states=and_list(leading),
        )
    ]


def _dishes(facts: Facts) -> list[Message]:
    dishes = facts.selection.dishes
    return [Message("decision.dish_list", dishes=plan_sentences.dish_list(dishes))] if dishes else []


def _best_change(facts: Facts) -> list[Message]:
    remedy = facts.best_remedy
    is_spent = facts.money_binds and (remedy is None or remedy.added <= 0)
    sentences = [Message("money.spent")] if is_spent else []
    if remedy is None:
        return sentences
    sentences.append(Message("decision.remedy", change=remedy_sentence(remedy), gain=remedy_gain(remedy)))
    return [*sentences, *wider_scope_note(facts.selection)]


def caveats(facts: Facts) -> list[Message]:
    """What the count rests on: the sites already connected, and the share."""
    return [*existing_sentences(facts.existing), *plan_sentences.government_share(facts)]


def _answers(facts: Facts) -> dict[str, list[Message]]:
    return {
        "people": plan_sentences.people(facts.selection),
        "where": _where(facts) + plan_sentences.at_sea(facts),
        "cost": cost_sentences(facts),
        "dishes": _dishes(facts),
        "left_out": plan_sentences.reasons(facts) + unserved_sentence(facts),
        "help": _best_change(facts),
        "beams": layout_sentence(facts) + plan_sentences.range_sentence(facts),
        "caveats": caveats(facts),
    }


def decision_lines(facts: Facts, without: Collection[str] = ()) -> list[DecisionLine]:
    """Who is served and where, for how much, with which dishes, who is left out, and what would help most.

    A line that has nothing to say is left out, as are the topics in `without`.
    """
    answers = _answers(facts).items()
    return [
        DecisionLine(Message(f"decision.{topic}"), in_turn(said))
        for topic, said in answers
        if said and topic not in without
    ]
