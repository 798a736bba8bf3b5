"""Who goes first, and whom that leaves out, in sentences."""

from sgdc_core.analysis.facts import Facts
from sgdc_core.analysis.fairness import REMOTE_KM
from sgdc_core.language import Message, chained, excerpt, plural
from sgdc_core.planning.conditions import SIGNS
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.rules import Rule


def rule_phrase(rule: Rule) -> Message:
    """Whom one rule puts first, such as "the most remote"."""
    if rule.is_among_states:
        return Message("rule.among_states")
    column = excerpt(rule.column, 40)
    value = excerpt(rule.value, 40)
    return Message(f"rule.{rule.kind}", column=column, sign=SIGNS[rule.operator], value=value)


def rules_phrase(plan: SitePlan) -> Message:
    """All that orders the queue, such as "the list's priority, then the most remote"."""
    parts = [rule_phrase(rule) for rule in plan.request.first]
    if plan.demand.has_priorities:
        parts.insert(0, Message("rule.priority"))
    return chained("order.then", parts) if parts else Message("rule.file")


def order_sentence(plan: SitePlan) -> Message:
    """Who goes first in a full beam, and for any budget."""
    has_budget = bool(plan.setup.scenario.budget_brl)
    if plan.request.first or plan.demand.has_priorities:
        return Message("order.by_with_budget" if has_budget else "order.by", rules=rules_phrase(plan))
    return Message("order.file_with_budget" if has_budget else "order.file")


def _municipalities_left_out(facts: Facts) -> Message:
    found = facts.fairness
    # A municipality may have other sites, outside a selection.
    none = Message("order.none_of_these" if facts.selection.any_outcome.is_narrowed else "order.no_site")
    if not found.municipalities_without:
        return Message("order.every_municipality")
    if found.municipalities == 1:
        return Message("order.only_municipality", none=none)
    return plural("order.municipalities", found.municipalities_without, total=found.municipalities, none=none)


def _remote_left_out(facts: Facts) -> Message:
    found = facts.fairness
    if not found.remote_left_out:
        return Message("order.every_remote", km=REMOTE_KM)
    if found.remote == 1:
        return Message("order.only_remote", km=REMOTE_KM)
    return plural("order.remote", found.remote_left_out, total=found.remote, km=REMOTE_KM)


def order_effect_sentences(facts: Facts) -> list[Message]:
    """The municipalities and remote sites that are left out.

    Nothing for one site, nor under a filter on the outcome, which would decide those counts by itself.
    """
    if len(facts.selection) == 1 or facts.selection.unfiltered is not None:
        return []
    found = facts.fairness
    sentences = []
    if found.municipalities:
        sentences.append(_municipalities_left_out(facts))
    if found.municipalities and found.municipalities_unreached:
        sentences.append(plural("order.unreached", found.municipalities_unreached))
    if found.remote:
        sentences.append(_remote_left_out(facts))
    return sentences
