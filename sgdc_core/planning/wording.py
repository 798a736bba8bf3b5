"""A plan and its remedies, in sentences that a person would say."""

import numpy as np

from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.errors import excerpt
from sgdc_core.language import Message, and_list, in_turn, plural
from sgdc_core.planning.allocation import guaranteed
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.facts import GOVERNMENT_SHARE_PCT, Facts
from sgdc_core.planning.fairness import REMOTE_KM
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.remedies import Remedy
from sgdc_core.satellite.gateways import backup_gateway
from sgdc_core.scenario import is_ka_band
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import amount, speed
from sgdc_core.words.sureness import move_clause


def scope_name(chosen: Chosen) -> Message:
    if chosen.name is not None:
        return chosen.name
    example = chosen.plan.listing.checked.example
    return Message("choice.examples" if len(example) and example.all() else "choice.whole")


def scope_and_size(chosen: Chosen) -> Message:
    if chosen.name is not None and chosen.name.key.startswith("choice.ticked"):  # it has the count
        return chosen.name
    return Message("choice.and", first=scope_name(chosen), second=plural("choice.sites", len(chosen)))


def wider_scope(chosen: Chosen) -> list[Message]:
    """What remedies, orders and changes are counted over, if that is more than the selection."""
    if chosen.unfiltered is None:
        return []
    return [Message("choice.wider", scope=scope_and_size(chosen.unfiltered))]


def answer(chosen: Chosen) -> Message:
    """Such as "17,600 of 40,218 sites can be served"."""
    if len(chosen) == 1:
        return Message("plan.only_site_fits" if chosen.served else "plan.only_site_does_not")
    return plural("plan.answer", chosen.served, total=len(chosen))


def terms(chosen: Chosen) -> Message:
    """Such as "on a 20 Mb/s plan with 1 Mb/s guaranteed"."""
    plan, scenario = chosen.plan, chosen.plan.setup.scenario
    sold_mbps = plan.sold_mbps[chosen.mask & plan.allocation.connected if chosen.served else chosen.mask]
    low, high = (sold_mbps.min(), sold_mbps.max()) if len(sold_mbps) else (scenario.plan_mbps,) * 2
    return Message(
        "plan.terms" if low == high else "plan.mixed_terms",
        plan=speed(low),
        guaranteed=speed(guaranteed(low, scenario)),
        top_plan=speed(high),
        top_guaranteed=speed(guaranteed(high, scenario)),
    )


def headline(chosen: Chosen) -> Message:
    if not len(chosen):
        return Message("choice.empty")
    if chosen.counts["invalid"] == len(chosen):
        return plural("plan.all_invalid", len(chosen))
    return Message("plan.headline", answer=answer(chosen), terms=terms(chosen))


def tone(facts: Facts) -> str:
    """The headline's colour: "success" only if every site can be served, in Brazil and in Ka band."""
    chosen = facts.chosen
    if not len(chosen) or not is_ka_band(facts.plan.setup.scenario):
        return "info"
    if not chosen.served:
        return "error"
    return "success" if chosen.served == len(chosen) and not facts.served_abroad else "warning"


def _column(plan: SitePlan) -> str:
    return excerpt(plan.terms.aims.count, 40)


def people(chosen: Chosen) -> list[Message]:
    if not chosen.counted or not len(chosen):
        return []
    served, total = chosen.counted["connected"], sum(chosen.counted.values())
    return [Message("plan.people", column=_column(chosen.plan), count=amount(served), total=amount(total))]


def government_share(facts: Facts) -> list[Message]:
    """The list's share, or while that is the whole satellite, the count in the government's share."""
    served = facts.served_in_government_share
    if served is None:
        return [Message("plan.in_share", share=facts.plan.setup.scenario.capacity_share_pct)]
    if not facts.chosen.served:
        return []
    if served == facts.chosen.served:
        return [Message("plan.government_same", share=GOVERNMENT_SHARE_PCT)]
    return [plural("plan.government", served, share=GOVERNMENT_SHARE_PCT)]


def reasons(facts: Facts) -> list[Message]:
    """Why the other sites cannot be served, the commonest cause first."""
    if list(facts.outcomes) == ["invalid"]:  # the headline says so
        return []
    largest_m = max(STOCK_DISHES_M[-1], facts.plan.setup.scenario.dish_m)
    return [plural(f"left.{cause}", count, dish=largest_m) for cause, count in facts.causes.items()]


def abroad(facts: Facts) -> list[Message]:
    """How many of the served sites are outside Brazil, if any are."""
    return [plural("plan.served_abroad", facts.served_abroad)] if facts.served_abroad else []


def range_sentence(facts: Facts) -> list[Message]:
    """How far the count moves if one assumption is off; nothing if no site has a working beam."""
    if facts.range is None:
        return []
    low, high = facts.range.ends()
    if low == high:
        return [Message("sure.total_firm")]
    if len(facts.chosen) == 1:
        return [Message("sure.only_site")]
    return [Message("sure.total", low=low, high=high)]


def range_details(facts: Facts) -> list[Message]:
    """What lowers the count most, the range at the contention that is set, and what is left out."""
    if facts.range is None:
        return []
    low, high = facts.range.ends()
    narrow_low, narrow_high = facts.range.ends(with_contention=False)
    sentences = []
    if low < facts.range.own:
        sentences.append(Message("sure.total_fewest", cause=move_clause(facts.range.worst_move()), low=low))
    if (narrow_low, narrow_high) != (low, high):
        key = "sure.total_set_firm" if narrow_low == narrow_high else "sure.total_set"
        sentences.append(Message(key, low=narrow_low, high=narrow_high))
    return [*sentences, Message("sure.total_leaves_out")]


def has_an_order(plan: SitePlan) -> bool:
    return bool(plan.terms.aims.first) or bool(np.isfinite(plan.terms.demand.priority).any())


def rules_phrase(plan: SitePlan) -> Message:
    parts = [Message("rule.priority")] if np.isfinite(plan.terms.demand.priority).any() else []
    phrase, *rest = parts + [rule.phrase() for rule in plan.terms.aims.first] or [Message("rule.file")]
    for part in rest:
        phrase = Message("order.then", first=phrase, second=part)
    return phrase


def order(plan: SitePlan) -> Message:
    """Who goes first in a full beam."""
    return Message("order.by", rules=rules_phrase(plan)) if has_an_order(plan) else Message("order.file")


def _municipalities_left_out(facts: Facts) -> Message:
    found = facts.fairness
    # A municipality may have other sites, outside a selection.
    none = Message("order.no_site" if facts.chosen.any_outcome.name is None else "order.none_of_these")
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


def order_effects(facts: Facts) -> list[Message]:
    """The municipalities and remote sites that are left out.

    Nothing for one site, nor under a filter on the outcome, which would decide those counts by itself.
    """
    if len(facts.chosen) == 1 or facts.chosen.unfiltered is not None:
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


def order_matters(facts: Facts) -> Message:
    """How far the plain orders differ in the sites that they serve."""
    served = [chosen.served for chosen, _ in facts.orders]
    if min(served) == max(served):
        return Message("order.same_count", count=served[0])
    return Message("order.decides", low=min(served), high=max(served))


def dish_list(dishes: dict[float, int]) -> Message:
    return and_list([Message("plan.dishes", count=count, dish=dish_m) for dish_m, count in dishes.items()])


def remedy_gain(remedy: Remedy) -> Message:
    """Such as "+2,759 sites"."""
    sites = plural("plan.adds", remedy.added)
    if remedy.added_count is None:
        return sites
    sign = "−" if remedy.added_count < 0 else "+"
    gain = {"sign": sign, "count": amount(abs(remedy.added_count)), "column": _column(remedy.result.plan)}
    return Message("plan.adds_people", sites=sites, **gain)


def remedy_sentence(remedy: Remedy) -> Message:
    """What the remedy is, and which sites would lose their service by it."""
    sentences = [_remedy_itself(remedy)]
    if remedy.displaced:
        gained = remedy.added + remedy.displaced
        sentences.append(plural("remedy.displaces", remedy.displaced, gained=gained))
    if remedy.displaced_elsewhere:
        sentences.append(plural("remedy.displaces_elsewhere", remedy.displaced_elsewhere))
    return in_turn(sentences)


def _remedy_itself(remedy: Remedy) -> Message:
    scenario = remedy.result.plan.setup.scenario
    if remedy.setting == "max_dish_m":
        for_rain, for_room = remedy.larger_dishes()
        use = "both" if for_rain and for_room else "rain" if for_rain else "room"
        return Message(
            "remedy.max_dish_m" if for_rain + for_room else "remedy.dishes_elsewhere",
            dish=scenario.max_dish_m,
            takes=plural("remedy.takes", for_rain + for_room),
            uses=Message(f"remedy.for_{use}", rain=for_rain, room=for_room),
        )
    return Message(
        f"remedy.{remedy.setting}",
        contention=scenario.contention,
        terms=terms(remedy.result),
        plan=speed(scenario.plan_mbps),
        guaranteed=speed(guaranteed(scenario.plan_mbps, scenario)),
        target=scenario.availability_pct,
    )


def capacity_sentences(facts: Facts) -> list[Message]:
    """How many full beams leave selected sites out and what those lack, then the room in the others."""
    beams = facts.beams
    is_whole = facts.chosen.name is None
    full = len(facts.full_beams)
    room = int(beams["room"].sum())
    sentences = []
    if full:
        key = "plan.full" if is_whole else "plan.full_here"
        sentences.append(plural(key, full, mbps=speed(beams["short_mbps"].sum())))
    elif beams["candidates"].any():
        sentences.append(Message("plan.none_full" if is_whole else "plan.none_left_out"))
    if room:
        sentences.append(plural("plan.room_elsewhere" if full else "plan.room", room))
    if room and not is_whole:
        sentences.append(Message("plan.room_after_list"))
    return sentences


def position_caveats(facts: Facts) -> list[Message]:
    """How many sites have a suspect position, and how many stand at their municipal seat."""
    doubts = {"plan.suspect": facts.suspect, "plan.placed": facts.placed_at_seats}
    return [plural(key, count) for key, count in doubts.items() if count]


def caveats(facts: Facts) -> list[Message]:
    """What the rows leave in doubt."""
    return position_caveats(facts) + facts.plan.notices()


def band_warning(setup: Setup) -> list[Message]:
    """A warning if the frequencies are not those that the beams are for."""
    scenario = setup.scenario
    if is_ka_band(scenario):
        return []
    return [Message("verdict.not_ka", down=scenario.downlink_ghz, up=scenario.uplink_ghz)]


def gateway_sentences(setup: Setup) -> list[Message]:
    if not setup.gateways_down:
        return []
    sentences = [plural("network.off", len(setup.gateways_down), names=and_list(setup.gateways_down))]
    if setup.replaced_gateway:
        sentences.append(Message("network.replaced", backup=backup_gateway(), failed=setup.replaced_gateway))
    if lost := int(setup.lost_beams.sum()):
        sentences.append(plural("network.without_gateway", lost))
    return sentences
