"""The answer for one place: its offer, its link with the dish that goes with that, and the sentences."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.language import Message, plural
from sgdc_core.planning.facts import GOVERNMENT_SHARE_PCT
from sgdc_core.planning.offer import Offer, listed_offer, new_offer
from sgdc_core.planning.plan import SitePlan
from sgdc_core.planning.wording import band_warning
from sgdc_core.scenario import is_ka_band
from sgdc_core.sites.chain import Trace
from sgdc_core.sites.evaluate import evaluate, traces
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import speed
from sgdc_core.words.verdict import year_message


class PlaceAnswer(NamedTuple):
    offer: Offer
    site: pd.Series  # a row of `Evaluation.results`
    setup: Setup  # with the offer's dish
    state: Trace


def answer_for(plan: SitePlan, place: Listing, lang: str, row: int | None = None) -> PlaceAnswer:
    """For the listed site `row`, or else for a place that joins the list."""
    (state,) = traces(place, plan.setup)
    offer = new_offer(plan, place, state) if row is None else listed_offer(plan, row)
    setup, state = (
        plan.setup.with_settings(dish_m=offer.dish_m),
        replace(state, link=state.link.with_dish(offer.dish_m)),
    )
    return PlaceAnswer(offer, evaluate(place, setup, lang, states=[state]).results.iloc[0], setup, state)


def listed_answer(plan: SitePlan, row: int, lang: str) -> PlaceAnswer:
    return answer_for(plan, plan.listing.take(np.array([row])), lang, row)


def _room(offer: Offer, setup: Setup) -> list[Message]:
    if offer.outcome == "beam_full" and offer.listed_in_beam:
        first = Message("offer.in_queue", place=offer.place, served=offer.served_in_beam)
    elif not offer.listed_in_beam:
        first = plural("offer.holds", offer.holds())
    else:
        first = plural("offer.room", offer.room) if offer.room else Message("offer.no_room")
    if setup.scenario.capacity_share_pct < 100:
        return [first]
    return [
        first,
        Message(
            "offer.government", share=GOVERNMENT_SHARE_PCT, count=offer.holds(GOVERNMENT_SHARE_PCT / 100)
        ),
    ]


def _short_of_target(site: pd.Series, setup: Setup) -> list[Message]:
    scenario = setup.scenario
    if pd.isna(site["gas_db"]):
        return [Message("verdict.unknown")]
    advice = Message(
        "verdict.no_dish" if math.isnan(site["min_dish_m"]) else "verdict.larger", dish=site["min_dish_m"]
    )
    if not (site["forward_clear_mbps"] > 0 and site["return_clear_mbps"] > 0):
        return [Message("verdict.dead", dish=scenario.dish_m), advice]
    return [
        Message("verdict.short", target=scenario.availability_pct),
        Message("verdict.up", dish=scenario.dish_m, year=year_message(site, scenario)),
        advice,
    ]


def offer_sentences(answer: PlaceAnswer) -> list[Message]:
    """What the place gets, the main sentence first. That is a warning where no such service exists."""
    site = answer.site
    warnings = band_warning(answer.setup)
    if site["status"] == "covered" and not site["in_brazil"]:
        warnings += [Message("verdict.abroad"), Message("verdict.only_possible")]
    return warnings + _service_sentences(answer)


def offer_tone(answer: PlaceAnswer) -> str:
    """The verdict's colour: the outcome's, unless it opens with a warning."""
    is_abroad = answer.site["status"] == "covered" and not answer.site["in_brazil"]
    return "no_coverage" if is_abroad or not is_ka_band(answer.setup.scenario) else answer.offer.outcome


def _service_sentences(answer: PlaceAnswer) -> list[Message]:
    offer, site, scenario = answer.offer, answer.site, answer.setup.scenario
    if site["status"] != "covered":
        return [Message(f"verdict.{site['status']}")]
    values = {
        "plan": speed(offer.sold_mbps),
        "guaranteed": speed(offer.guaranteed_mbps),
        "rate": site["forward_clear_mbps"],
        "gateway": site["gateway"],
    }
    if offer.outcome == "below_target":
        sentences = _short_of_target(site, answer.setup)
    else:
        sentences = [Message(f"offer.{offer.outcome}", **values)]
    if offer.outcome in ("connected", "beam_full"):
        sentences += [
            Message("verdict.up", dish=offer.dish_m, year=year_message(site, scenario)),
            *_room(offer, answer.setup),
        ]
        if offer.largest_dish_m > offer.dish_m:
            sentences.append(Message("offer.counted_with", dish=offer.largest_dish_m))
        if site["min_dish_m"] < offer.dish_m:
            sentences.append(Message("verdict.smaller", dish=site["min_dish_m"]))
    return sentences
