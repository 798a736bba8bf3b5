"""What the sites cost, and what the budget allows, in sentences."""

import numpy as np

from sgdc_core.analysis.facts import Facts
from sgdc_core.language import Message, plural
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import Scenario
from sgdc_core.words.display import money


def cost_sentences(facts: Facts) -> list[Message]:
    """What the served sites cost, against any budget; nothing until the user has set a budget or a price."""
    if not facts.plan.uses_money:
        return []
    scenario = facts.plan.setup.scenario
    budget = money(scenario.budget_brl)
    if facts.unaffordable_first_brl is not None:
        return [Message("money.too_small", budget=budget, cost=money(facts.unaffordable_first_brl))]
    if not facts.selection.served:
        return []
    cost = Message(
        "money.cost", cost=money(facts.selection.cost_brl), months=plural("money.months", scenario.months)
    )
    if not scenario.budget_brl:
        return [Message("money.alone", cost=cost)]
    key = "money.part_of_budget" if facts.selection.is_narrowed else "money.of_budget"
    return [Message(key, cost=cost, budget=budget)]


def price_sentences(plan: SitePlan) -> list[Message]:
    """Where the prices come from, and what they leave out; nothing while money is not in use."""
    if not plan.uses_money:
        return []
    scenario = plan.setup.scenario
    sentences = []
    if plan.demand.has_prices:
        sentences.append(Message("money.own_prices"))
    if np.isnan(plan.demand.own_monthly_brl).any():
        is_default = scenario.monthly_brl == Scenario.monthly_brl
        sentences.append(
            Message("money.average" if is_default else "money.price", price=money(scenario.monthly_brl))
        )
    if scenario.install_brl:
        sentences.append(Message("money.install", price=money(scenario.install_brl)))
    return [*sentences, Message("money.dishes_unpriced")]
