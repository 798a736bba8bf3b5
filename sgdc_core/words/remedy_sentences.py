"""What would help, in sentences."""

from sgdc_core.analysis.remedies import Remedy
from sgdc_core.language import Message, in_turn, plural
from sgdc_core.scenario import guaranteed
from sgdc_core.words import plan_sentences
from sgdc_core.words.display import amount, money, speed
from sgdc_core.words.selection_names import count_of_states, named_states


def remedy_gain(remedy: Remedy, with_count: bool = True) -> Message:
    """What the remedy adds, such as "+2,759 sites", and if asked to any counted column."""
    if remedy.reached_states:
        return Message("remedy.adds_states", states=count_of_states(remedy.reached_states))
    sites = plural("plan.adds", remedy.added)
    if remedy.added_count is None or not with_count:
        return sites
    return Message(
        "plan.adds_people",
        sites=sites,
        column=plan_sentences.count_header(remedy.result.plan),
        sign="−" if remedy.added_count < 0 else "+",
        count=amount(abs(remedy.added_count)),
    )


def _dish_sentence(remedy: Remedy) -> Message:
    """The larger dishes to allow, and why the sites would need them."""
    dish_m = remedy.result.plan.setup.scenario.max_dish_m
    for_rain, for_room = remedy.larger_dishes()
    if not for_rain and not for_room:
        return Message("remedy.dishes_elsewhere", dish=dish_m)
    if for_rain and for_room:
        uses = Message("remedy.for_both", rain=for_rain, room=for_room)
    else:
        uses = Message("remedy.for_rain" if for_rain else "remedy.for_room")
    return Message(
        "remedy.max_dish_m", dish=dish_m, takes=plural("remedy.takes", for_rain + for_room), uses=uses
    )


def _what_to_change(remedy: Remedy) -> Message:
    if remedy.reached_states:
        return Message("remedy.first", states=named_states(remedy.reached_states))
    if remedy.setting == "max_dish_m":
        return _dish_sentence(remedy)
    scenario = remedy.result.plan.setup.scenario
    if remedy.setting == "budget_brl":
        return Message(
            "remedy.budget_brl", more=money(remedy.added_budget_brl), total=money(scenario.budget_brl)
        )
    if remedy.setting == "upload_mbps" and not scenario.upload_mbps:
        return Message("remedy.any_upload")
    return Message(
        f"remedy.{remedy.setting}",
        power=scenario.tx_power_w,
        upload=speed(scenario.upload_mbps),
        contention=scenario.contention,
        terms=plan_sentences.terms(remedy.result),
        plan=speed(scenario.plan_mbps),
        guaranteed=speed(guaranteed(scenario.plan_mbps, scenario)),
        target=scenario.availability_pct,
    )


def remedy_sentence(remedy: Remedy) -> Message:
    """What the remedy is, and which sites would lose their service by it."""
    sentences = [_what_to_change(remedy)]
    if remedy.setting == "budget_brl" and remedy.gained_elsewhere:
        cost = money(remedy.added_cost_brl)
        sentences.append(plural("remedy.pays_for_others", remedy.gained_elsewhere, cost=cost))
    if remedy.displaced:
        gained = remedy.added + remedy.displaced
        sentences.append(plural("remedy.displaces", remedy.displaced, gained=gained))
    if remedy.displaced_elsewhere:
        sentences.append(plural("remedy.displaces_elsewhere", remedy.displaced_elsewhere))
    return in_turn(sentences)
