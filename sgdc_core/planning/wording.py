"""A plan, its remedies and a place's offer, in sentences that a person would say."""

import math

import pandas as pd

from sgdc_core.language import Message, counted, listing
from sgdc_core.planning.allocation import guaranteed
from sgdc_core.planning.by_beam import beam_name
from sgdc_core.planning.offer import Offer
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.remedies import Remedy
from sgdc_core.satellite.gateways import backup_gateway
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import speed
from sgdc_core.words.verdict import availability_message


def headline(plan: SitePlan) -> Message:
    """Such as "17,600 of 40,218 sites fit, on a 20 Mb/s plan with 1 Mb/s guaranteed"."""
    scenario, connected, total = plan.setup.scenario, plan.counts["connected"], len(plan.valid)
    sold_mbps = plan.sold_mbps[plan.allocation.connected] if connected else plan.sold_mbps
    low, high = (sold_mbps.min(), sold_mbps.max()) if total else (scenario.plan_mbps,) * 2
    terms = Message(
        "plan.terms" if low == high else "plan.mixed_terms",
        plan=speed(low),
        guaranteed=speed(guaranteed(low, scenario)),
        top_plan=speed(high),
        top_guaranteed=speed(guaranteed(high, scenario)),
    )
    if total == 1:
        return Message("plan.only_site_fits" if connected else "plan.only_site_does_not", terms=terms)
    return counted("plan.headline", connected, total=total, terms=terms)


def tone(plan: SitePlan) -> str:
    """Good only if every site fits."""
    if plan.counts["connected"] == len(plan.valid):
        return "success"
    return "warning" if plan.counts["connected"] else "error"


def dish_list(dishes: dict[float, int]) -> Message:
    return listing([Message("plan.dishes", count=count, dish=dish_m) for dish_m, count in dishes.items()])


def remedy_sentence(remedy: Remedy) -> Message:
    scenario = remedy.result.setup.scenario
    return Message(
        f"remedy.{remedy.setting}",
        dish=scenario.max_dish_m,
        dishes=dish_list(
            {size: count for size, count in remedy.result.dishes.items() if size > scenario.dish_m}
        ),
        contention=scenario.contention,
        share=speed(100 / scenario.contention),
        plan=speed(scenario.plan_mbps),
        guaranteed=speed(guaranteed(scenario.plan_mbps, scenario)),
        target=scenario.availability_pct,
    )


def full_beams(plan: SitePlan) -> pd.DataFrame:
    """The rows of `plan.beams` that are full, the most sites left out first, with their `name`."""
    full = plan.beams[plan.beams["full"]]
    names = pd.Series([beam_name(plan.setup, index) for index in full.index], full.index, dtype=object)
    named = full.assign(left_out=full["candidates"] - full["connected"], name=names)
    return named.sort_values("left_out", ascending=False, kind="stable")


def capacity_sentences(plan: SitePlan) -> list[Message]:
    """How many beams are full and what they lack, then the room in the list's other beams."""
    beams, sentences = plan.beams, []
    if full := int(beams["full"].sum()):
        sentences.append(counted("plan.full", full, mbps=speed(beams["short_mbps"].sum())))
    elif beams["candidates"].any():
        sentences.append(Message("plan.none_full"))
    if room := int(beams["room"].sum()):
        sentences.append(counted("plan.room_elsewhere" if full else "plan.room", room))
    return sentences


def caveats(plan: SitePlan) -> list[Message]:
    """What the list's rows leave in doubt."""
    results = plan.links.results
    doubts = {"plan.suspect": results["suspect"].sum(), "plan.placed": results["placed"].sum()}
    return [counted(key, int(count)) for key, count in doubts.items() if count] + plan.demand.notices()


def gateway_sentences(setup: Setup) -> list[Message]:
    if not setup.gateways_down:
        return []
    sentences = [counted("network.off", len(setup.gateways_down), names=listing(setup.gateways_down))]
    if setup.replaced_gateway:
        sentences.append(Message("network.replaced", backup=backup_gateway(), failed=setup.replaced_gateway))
    if lost := int(setup.lost_beams.sum()):
        sentences.append(counted("network.without_gateway", lost))
    return sentences


def _room(offer: Offer) -> Message:
    if not offer.listed_in_beam:
        return counted("offer.holds", offer.holds)
    if offer.outcome == "beam_full":
        return counted("offer.holds_only", offer.holds, listed=offer.listed_in_beam)
    return counted("offer.room", offer.room) if offer.room else Message("offer.no_room")


def _short_of_target(site: pd.Series, setup: Setup) -> list[Message]:
    scenario = setup.scenario
    if pd.isna(site["gas_db"]):
        return [Message("verdict.unknown")]
    closes = site["forward_clear_mbps"] > 0 and site["return_clear_mbps"] > 0
    return [
        Message(
            "verdict.short" if closes else "verdict.dead",
            dish=scenario.dish_m,
            target=scenario.availability_pct,
            availability=availability_message(site["link_availability_pct"], scenario),
        ),
        Message(
            "verdict.no_dish" if math.isnan(site["min_dish_m"]) else "verdict.larger", dish=site["min_dish_m"]
        ),
    ]


def offer_sentences(offer: Offer, site: pd.Series, setup: Setup) -> list[Message]:
    """The answer for one place, the heart of it first. `site` and `setup` are for the offer's dish."""
    if site["status"] != "covered":
        return [Message(f"verdict.{site['status']}")]
    values = {
        "plan": speed(offer.sold_mbps),
        "guaranteed": speed(offer.guaranteed_mbps),
        "upload": speed(site["return_clear_mbps"]),
        "rate": site["forward_clear_mbps"],
        "gateway": site["gateway"],
        "dish": offer.dish_m,
        "target": setup.scenario.availability_pct,
        "availability": availability_message(site["link_availability_pct"], setup.scenario),
    }
    if offer.outcome == "below_target":
        sentences = _short_of_target(site, setup)
    else:
        sentences = [Message(f"offer.{offer.outcome}", **values)]
    if offer.outcome in ("connected", "beam_full"):
        sentences += [Message("offer.link", **values), _room(offer)]
        if offer.largest_dish_m > offer.dish_m:
            sentences.append(Message("offer.counted_with", dish=offer.largest_dish_m))
        if site["min_dish_m"] < offer.dish_m:
            sentences.append(Message("verdict.smaller", dish=site["min_dish_m"]))
    return sentences + ([] if site["in_brazil"] else [Message("verdict.abroad")])
