"""A plan and its remedies, in sentences that a person would say."""

import numpy as np

from sgdc_core.arrays import BoolArray
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.columns import OUTCOMES
from sgdc_core.language import Message, counted, excerpt, listing
from sgdc_core.planning.allocation import FULL, guaranteed
from sgdc_core.planning.chosen import Chosen
from sgdc_core.planning.fairness import REMOTE_KM, fairness
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.remedies import Remedy
from sgdc_core.satellite.gateways import backup_gateway
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import amount, speed

GOVERNMENT_SHARE_PCT = 42  # as reported; the setting's help text has the source


def scope_name(chosen: Chosen) -> Message:
    if chosen.name is not None:
        return chosen.name
    example = chosen.plan.listing.checked.example
    return Message("choice.examples" if len(example) and example.all() else "choice.whole")


def scope_and_size(chosen: Chosen) -> Message:
    if chosen.name is not None and chosen.name.key.startswith("choice.ticked"):  # it has the count
        return chosen.name
    return Message("choice.and", first=scope_name(chosen), second=counted("choice.sites", len(chosen)))


def answer(chosen: Chosen) -> Message:
    """Such as "17,600 of 40,218 sites can be served"."""
    if len(chosen) == 1:
        return Message("plan.only_site_fits" if chosen.served else "plan.only_site_does_not")
    return counted("plan.answer", chosen.served, total=len(chosen))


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
    return Message("plan.headline", answer=answer(chosen), terms=terms(chosen))


def tone(chosen: Chosen) -> str:
    """Good only if every site can be served."""
    if not len(chosen):
        return "info"
    return "success" if chosen.served == len(chosen) else "warning" if chosen.served else "error"


def _column(plan: SitePlan) -> str:
    return excerpt(plan.terms.aims.count, 40)


def people(chosen: Chosen) -> list[Message]:
    if not chosen.counted or not len(chosen):
        return []
    served, total = chosen.counted["connected"], sum(chosen.counted.values())
    return [Message("plan.people", column=_column(chosen.plan), count=amount(served), total=amount(total))]


def government_share(chosen: Chosen) -> list[Message]:
    """The list's share, or while that is the whole satellite, the count in the government's share."""
    share_pct = chosen.plan.setup.scenario.capacity_share_pct
    if share_pct < 100:
        return [Message("plan.in_share", share=share_pct)]
    if not chosen.served:
        return []
    there = chosen.plan.allocation.load_to_here[chosen.rows] <= FULL * GOVERNMENT_SHARE_PCT / 100
    if there.sum() == chosen.served:
        return [Message("plan.government_same", share=GOVERNMENT_SHARE_PCT)]
    return [counted("plan.government", int(there.sum()), share=GOVERNMENT_SHARE_PCT)]


def cured_by_a_dish(plan: SitePlan) -> BoolArray:
    """The sites that miss the target, and would meet it with a stock dish."""
    return (plan.allocation.outcome == OUTCOMES.index("below_target")) & plan.options.curable


def reasons(chosen: Chosen) -> list[Message]:
    """Why the other sites cannot be served, the commonest cause first."""
    counts = dict(chosen.counts)
    counts["larger_dish"] = int(np.sum(chosen.mask & cured_by_a_dish(chosen.plan)))
    counts["below_target"] -= counts["larger_dish"]
    causes = sorted(
        (name for name in counts if counts[name] and name != "connected"), key=lambda name: -counts[name]
    )
    largest_m = max(STOCK_DISHES_M[-1], chosen.plan.setup.scenario.dish_m)
    return [counted(f"left.{name}", counts[name], dish=largest_m) for name in causes]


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


def order_effects(chosen: Chosen) -> list[Message]:
    found = fairness(chosen)
    sentences = []
    if found.municipalities:
        key, total = "order.municipalities", found.municipalities
        without = found.municipalities_without
        sentences.append(
            counted(key, without, total=total) if without else Message("order.every_municipality")
        )
    if found.municipalities and found.municipalities_unreached:
        sentences.append(counted("order.unreached", found.municipalities_unreached))
    if found.remote:
        values = {"total": found.remote, "km": REMOTE_KM}
        left = found.remote_left_out
        sentences.append(
            counted("order.remote", left, **values) if left else Message("order.every_remote", **values)
        )
    return sentences


def dish_list(dishes: dict[float, int]) -> Message:
    return listing([Message("plan.dishes", count=count, dish=dish_m) for dish_m, count in dishes.items()])


def remedy_gain(remedy: Remedy) -> Message:
    """Such as "+2,759 sites"."""
    sites = counted("plan.adds", remedy.added)
    if remedy.added_count is None:
        return sites
    sign = "−" if remedy.added_count < 0 else "+"
    gain = {"sign": sign, "count": amount(abs(remedy.added_count)), "column": _column(remedy.result.plan)}
    return Message("plan.adds_people", sites=sites, **gain)


def remedy_sentence(remedy: Remedy) -> Message:
    scenario = remedy.result.plan.setup.scenario
    if remedy.setting == "max_dish_m":
        for_rain, for_room = remedy.larger_dishes()
        use = "both" if for_rain and for_room else "rain" if for_rain else "room"
        return Message(
            "remedy.max_dish_m" if for_rain + for_room else "remedy.dishes_elsewhere",
            dish=scenario.max_dish_m,
            takes=counted("remedy.takes", for_rain + for_room),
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


def capacity_sentences(chosen: Chosen) -> list[Message]:
    """How many of the chosen sites' beams are full and what they lack, then the room in the others."""
    beams, sentences = chosen.beams, []
    if full := int(beams["full"].sum()):
        sentences.append(counted("plan.full", full, mbps=speed(beams["short_mbps"].sum())))
    elif beams["candidates"].any():
        sentences.append(Message("plan.none_full"))
    if room := int(beams["room"].sum()):
        sentences.append(counted("plan.room_elsewhere" if full else "plan.room", room))
    return sentences + ([Message("plan.whole_lists")] if sentences and chosen.name is not None else [])


def position_caveats(chosen: Chosen) -> list[Message]:
    checked = chosen.plan.listing.checked
    doubts = {
        "plan.suspect": checked.suspect[chosen.rows].sum(),
        "plan.placed": checked.placed[chosen.rows].sum(),
    }
    return [counted(key, int(count)) for key, count in doubts.items() if count]


def caveats(chosen: Chosen) -> list[Message]:
    """What the rows leave in doubt."""
    return position_caveats(chosen) + chosen.plan.notices()


def gateway_sentences(setup: Setup) -> list[Message]:
    if not setup.gateways_down:
        return []
    sentences = [counted("network.off", len(setup.gateways_down), names=listing(setup.gateways_down))]
    if setup.replaced_gateway:
        sentences.append(Message("network.replaced", backup=backup_gateway(), failed=setup.replaced_gateway))
    if lost := int(setup.lost_beams.sum()):
        sentences.append(counted("network.without_gateway", lost))
    return sentences
