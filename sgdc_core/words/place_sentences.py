"""What one place gets, in sentences."""

import math

import pandas as pd

from sgdc_core.budget.link import Link
from sgdc_core.budget.service import HOURS_IN_YEAR
from sgdc_core.language import Message, plural
from sgdc_core.planning.offer import Offer, PlaceAnswer
from sgdc_core.scenario import is_ka_band
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import speed
from sgdc_core.words.setup_warnings import band_warning
from sgdc_core.words.verdict import year_message


def _room(offer: Offer, setup: Setup) -> list[Message]:
    """The place in the beam's queue, or the room in the beam; then the room in the government's share."""
    if offer.existing_in_beam and not offer.holds:
        return [plural("offer.taken", offer.existing_in_beam)]
    if offer.existing_in_beam and not offer.listed_in_beam:
        sentences = [plural("offer.room", offer.room)]
    elif not offer.listed_in_beam:
        sentences = [plural("offer.holds", offer.holds)]
    elif offer.outcome == "beam_full":
        sentences = [Message("offer.in_queue", place=offer.place, served=offer.fitting_in_beam)]
    elif offer.room:
        sentences = [plural("offer.room", offer.room)]
    else:
        sentences = [Message("offer.no_room")]
    if setup.scenario.capacity_share_pct == 100:
        share_pct = setup.satellite.government_share_pct
        key = "offer.government_beside" if offer.existing_in_beam else "offer.government"
        if not offer.holds_in_government_share:
            key = "offer.government_none"
        sentences.append(Message(key, share=share_pct, count=offer.holds_in_government_share))
    if offer.existing_in_beam:
        sentences.insert(0, plural("offer.existing", offer.existing_in_beam))
    return sentences


def _time_up(site: pd.Series, setup: Setup) -> list[Message]:
    """How much of the year the link is up, and how much of the rest is the gateway's."""
    sentences = [Message("verdict.up", dish=setup.scenario.dish_m, year=year_message(site, setup.scenario))]
    feed_hours = site["feed_outage_pct"] / 100 * HOURS_IN_YEAR
    if 1 <= feed_hours < math.inf:
        sentences.append(Message("verdict.feed_hours", gateway=site["gateway"], hours=feed_hours))
    return sentences


def _link_in_brief(site: pd.Series, setup: Setup) -> list[Message]:
    """The time up of a place that is not planned, or why it has no link."""
    if site["status"] != "covered":
        return [Message("note.below_horizon" if site["status"] == "below_horizon" else "note.no_beam")]
    return [Message("why.gateway_down")] if site["gateway_down"] else _time_up(site, setup)


def _short_of_target(site: pd.Series, setup: Setup) -> list[Message]:
    """How far the link is from the target, and the dish that would meet it."""
    scenario = setup.scenario
    if pd.isna(site["gas_db"]):
        return [Message("verdict.unknown")]
    if site["feed_misses_target"]:
        cause = Message("verdict.feed_short", gateway=site["gateway"], target=scenario.availability_pct)
        return [cause, *_time_up(site, setup)]
    advice = Message(
        "verdict.no_dish" if math.isnan(site["min_dish_m"]) else "verdict.larger", dish=site["min_dish_m"]
    )
    if not (site["forward_clear_mbps"] > 0 and site["return_clear_mbps"] > 0):
        return [Message("verdict.dead", dish=scenario.dish_m), advice]
    return [Message("verdict.short", target=scenario.availability_pct), *_time_up(site, setup), advice]


def offer_sentences(answer: PlaceAnswer) -> list[Message]:
    """What the place gets, the main sentence first. That is a warning where no such service exists."""
    return band_warning(answer.setup) + _service_sentences(answer)


def offer_tone(answer: PlaceAnswer) -> str:
    """The verdict's colour: the outcome's, unless it opens with a warning."""
    return answer.offer.outcome if is_ka_band(answer.setup.scenario) else "no_coverage"


def _service_sentences(answer: PlaceAnswer) -> list[Message]:
    """The outcome, then the dish, the time up and the room that go with it."""
    offer = answer.offer
    site = answer.site
    if offer.outcome in ("outside_brazil", "already_connected"):
        return [Message(f"offer.{offer.outcome}"), *_link_in_brief(site, answer.setup)]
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
    if offer.outcome in ("connected", "over_budget", "beam_full"):
        sentences += [
            *_time_up(site, answer.setup),
            *_room(offer, answer.setup),
        ]
        if offer.largest_dish_m > offer.dish_m:
            sentences.append(Message("offer.counted_with", dish=offer.largest_dish_m))
        if site["min_dish_m"] < offer.dish_m:
            sentences.append(Message("verdict.smaller", dish=site["min_dish_m"]))
    return sentences


def rain_in_words(rate_mm_h: float) -> Message:
    """The plain name of a rain rate, by the classes of WMO-No. 8."""
    if rate_mm_h < 2.5:
        return Message("in_use.light_rain")
    if rate_mm_h < 10:
        return Message("in_use.moderate_rain")
    if rate_mm_h < 50:
        return Message("in_use.heavy_rain")
    return Message("in_use.violent_rain")


def in_use_sentences(site: pd.Series, link: Link) -> list[Message]:
    """What a user would notice: the rain that takes the link down, and the delay. Empty with no link."""
    works = site["forward_clear_mbps"] > 0 and site["return_clear_mbps"] > 0
    if site["gateway_down"] or not works:
        return []
    from sgdc_core.budget.seasons import outage_rain_mm_h  # slow to import, as it needs SciPy

    sentences = []
    rate_mm_h = outage_rain_mm_h(site["lat_deg"], site["lon_deg"], site["terminal_outage_pct"])
    if not math.isnan(rate_mm_h):
        rounded_mm_h = round(rate_mm_h)
        sentences.append(Message("in_use.drops", rain=rain_in_words(rounded_mm_h), rate=rounded_mm_h))
    sentences.append(Message("in_use.delay", delay=link.round_trip_ms().item()))
    return sentences
