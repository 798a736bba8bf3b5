"""What one place gets, in sentences."""

import math

import numpy as np
import pandas as pd

from sgdc_core.budget.link import Link
from sgdc_core.budget.service import AMPLIFIERS_W, HOURS_IN_YEAR, STOCK_DISHES_M, advised_terminal
from sgdc_core.language import Message, plural
from sgdc_core.planning.offer import Offer, PlaceAnswer
from sgdc_core.propagation.p618 import MIN_PERCENT
from sgdc_core.propagation.p1623 import HIGHEST_ELEVATION_DEG
from sgdc_core.scenario import is_ka_band
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import speed
from sgdc_core.words.setup_warnings import band_warning
from sgdc_core.words.verdict import availability_message, year_message

_ADVISED = ("verdict.larger", "verdict.stronger")


def room_sentences(offer: Offer, setup: Setup) -> list[Message]:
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
    if offer.largest_dish_m > offer.dish_m:
        sentences.append(Message("offer.counted_with", dish=offer.largest_dish_m))
    return sentences


def time_up(site: pd.Series, setup: Setup) -> list[Message]:
    """How much of the year the link is up, and how much of the rest is the gateway's."""
    scenario = setup.scenario
    key = "verdict.up_sending" if scenario.upload_mbps else "verdict.up"
    year = year_message(site, scenario)
    sentences = [Message(key, dish=scenario.dish_m, upload=speed(scenario.upload_mbps), year=year)]
    feed_hours = site["feed_outage_pct"] / 100 * HOURS_IN_YEAR
    if 1 <= feed_hours < math.inf:
        sentences.append(Message("verdict.feed_hours", gateway=site["gateway"], hours=feed_hours))
    return sentences


def _link_in_brief(site: pd.Series, setup: Setup) -> list[Message]:
    """The time up of a place that is not planned, or why it has no link."""
    if site["status"] != "covered":
        return [Message("note.below_horizon" if site["status"] == "below_horizon" else "note.no_beam")]
    return [Message("why.gateway_down")] if site["gateway_down"] else time_up(site, setup)


def advice(link: Link) -> Message:
    """The dish, or the dish and amplifier, with which a place would meet the target that it misses."""
    terminal = advised_terminal(link)
    if not terminal:
        return Message("verdict.no_dish", dish=STOCK_DISHES_M[-1], power=AMPLIFIERS_W[-1])
    key = "verdict.stronger" if "tx_power_w" in terminal else "verdict.larger"
    return Message(key, dish=terminal["dish_m"], power=terminal.get("tx_power_w"))


def _short_of_target(answer: PlaceAnswer) -> list[Message]:
    """How far the link is from the target, and the terminal that would meet it."""
    site, setup, link = answer.site, answer.setup, answer.trace.link
    scenario = setup.scenario
    if pd.isna(site["gas_db"]):
        return [Message("verdict.unknown")]
    if site["feed_misses_target"]:
        cause = Message("verdict.feed_short", gateway=site["gateway"], target=scenario.availability_pct)
        return [cause, *time_up(site, setup)]
    if not (site["forward_clear_mbps"] > 0 and site["return_clear_mbps"] > 0):
        return [Message("verdict.dead", dish=scenario.dish_m), advice(link)]
    if site["return_clear_mbps"] < scenario.upload_mbps:
        most = speed(math.floor(10 * site["return_clear_mbps"]) / 10)
        return [
            Message("verdict.upload_too_fast", upload=speed(scenario.upload_mbps), most=most),
            advice(link),
        ]
    return [Message("verdict.short", target=scenario.availability_pct), *time_up(site, setup), advice(link)]


def offer_sentences(answer: PlaceAnswer) -> list[Message]:
    """What the place gets, the main sentence first. That is a warning where no such service exists."""
    return band_warning(answer.setup) + _service_sentences(answer)


def short_verdict(answer: PlaceAnswer, is_close: bool) -> list[Message]:
    """The answer in two lines, the main sentence first: `offer_sentences`, without its particulars."""
    site, outcome, scenario = answer.site, answer.offer.outcome, answer.setup.scenario
    whole = _service_sentences(answer)
    plan_picks_dish = bool(scenario.max_dish_m)
    availability = availability_message(site, scenario)
    up = Message(
        "brief.up_with" if plan_picks_dish else "brief.up", availability=availability, dish=scenario.dish_m
    )
    if outcome == "connected":
        main = Message("brief.close" if is_close else "brief.served", plan=speed(answer.offer.sold_mbps))
        is_ever_down = site["terminal_outage_pct"] > MIN_PERCENT
        sentences = [main, up, *[Message(f"verdict.limited_by_{site['weaker_link']}")] * bool(is_ever_down)]
    elif whole[0].key == "verdict.short":
        main = Message("brief.nearly" if is_close else "brief.short")
        sentences = [main, up, *whole[-1:]]
    elif outcome in ("beam_full", "over_budget"):
        sentences = [Message(f"brief.{outcome}"), up]
    else:
        sentences = whole
    # The page has a button for the terminal that would meet the target.
    return band_warning(answer.setup) + [each for each in sentences if each.key not in _ADVISED]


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
        sentences = _short_of_target(answer)
    else:
        sentences = [Message(f"offer.{offer.outcome}", **values)]
    if offer.outcome in ("connected", "over_budget", "beam_full"):
        sentences += [
            *time_up(site, answer.setup),
            *room_sentences(offer, answer.setup),
        ]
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


def rain_that_drops(site: pd.Series) -> list[Message]:
    """The rain that takes the link down; nothing with no link, or where rain does not explain its outage."""
    from sgdc_core.budget.seasons import outage_rain_mm_h  # slow to import, as it needs SciPy

    rate_mm_h = outage_rain_mm_h(site["lat_deg"], site["lon_deg"], site["terminal_outage_pct"])
    if site["gateway_down"] or math.isnan(rate_mm_h):
        return []
    return [Message("in_use.drops", rain=rain_in_words(round(rate_mm_h)), rate=round(rate_mm_h))]


def why_it_fails(site: pd.Series, link: Link) -> list[Message]:
    """The direction that rain takes first, with what it has to spare, and how often it drops."""
    if site["gateway_down"] or pd.isna(site["spare_db"]):
        return []
    direction = site["weaker_link"]
    rain_db = link.path(direction).exceeded(link.allowed_outage_pct).rain_db
    sentences = [
        Message(f"verdict.limited_by_{direction}"),
        Message(
            "verdict.spare" if site["spare_db"] >= 0 else "verdict.missing",
            rain=np.asarray(rain_db).item(),
            spare=abs(site["spare_db"]),
        ),
    ]
    if pd.notna(site["fades_over_1min"]):
        short, long = (float(f"{site[f'fades_over_{minutes}min']:.2g}") for minutes in (1, 5))
        sentences.append(Message("verdict.drops", short=short, long=long))
        if site["elevation_deg"] > HIGHEST_ELEVATION_DEG:
            sentences.append(Message("verdict.drops_extrapolated", elevation=HIGHEST_ELEVATION_DEG))
    return sentences
