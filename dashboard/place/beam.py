"""A beam's card, for the Beam tab and for the Network page."""

import pandas as pd

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.work import results
from dashboard.work.results import Answer
from dashboard.work.session import current
from sgdc_core.country.land import municipality_meeting_pct
from sgdc_core.country.network import largest_towns
from sgdc_core.geo.places import AT_SEAT_KM
from sgdc_core.language import UNKNOWN, Message, paragraph
from sgdc_core.words.area_sentences import rest_of_municipality
from sgdc_core.words.display import speed
from sgdc_core.words.place_sentences import room_sentences


def beam_card(beam_index: int, here_mbps: float | None = None) -> None:
    """Draw what a beam is and carries. `here_mbps` is its rate at one spot, to set beside its average."""
    work = current()
    beam = results.network(work).beams.iloc[beam_index]
    facts = {
        "gateway": beam["gateway"] if pd.notna(beam["gateway"]) else t("load.lost"),
        "band": t(
            "card.band_value",
            mhz=beam["carriers"] * work.setup.satellite.carrier_mhz,
            carriers=beam["carriers"],
        ),
        "average": num(beam["forward_mbps"], ",.0f", " Mb/s"),
    }
    if here_mbps is not None:
        facts["here"] = num(here_mbps, ",.0f", " Mb/s")
    facts["people"] = num(float(f"{beam['population']:.2g}"), ",.0f")
    facts["towns"] = "; ".join(largest_towns(work.setup, beam_index, 3)) or UNKNOWN
    if not work.has_no_list:
        facts["sites"] = t("card.sites_value", served=beam["connected"], sites=beam["sites"])
    if beam["existing"]:
        facts["existing"] = num(beam["existing"], ",.0f")
    if not work.has_no_list or beam["existing"]:
        facts["load"] = num(100 * beam["load"], ",.0f", "%")
    header = [t("card.title", beam=beam["beam_id"]), ""]
    ui.table(header, [[t(f"card.{name}"), value] for name, value in facts.items()], ["facts"] * len(facts))


def show_beam(answer: Answer) -> None:
    """Draw the Beam tab: the card, the room in the beam, the delay, and how the land around fares."""
    site, offer = answer.site, answer.offer
    beam_card(int(site["beam_index"]), site["forward_clear_mbps"])
    if offer.outcome in ("connected", "over_budget", "beam_full"):
        terms = Message("offer.terms", plan=speed(offer.sold_mbps), guaranteed=speed(offer.guaranteed_mbps))
        ui.text(paragraph([terms, *room_sentences(offer, answer.setup)], lang()), "small")
    sentences = [Message("in_use.delay", delay=answer.trace.link.round_trip_ms().item())]
    if site["city_km"] <= AT_SEAT_KM:
        meeting_pct = municipality_meeting_pct(int(site["city_index"]), answer.setup)
        sentences += [] if meeting_pct is None else [rest_of_municipality(meeting_pct)]
    ui.text(paragraph(sentences, lang()), "small")
