"""A site's result in plain words. Each function takes rows of `Evaluation.results`."""

import math
import re

import numpy as np
import pandas as pd

from sgdc_core.geo.geometry import ground_distance_km
from sgdc_core.geo.municipalities import municipality_at
from sgdc_core.geo.places import AT_SEAT_KM, Whereabouts, cities
from sgdc_core.language import Message, number
from sgdc_core.propagation.p618 import MIN_PERCENT
from sgdc_core.satellite.beams import MODELLED, BeamLayout
from sgdc_core.scenario import Scenario


def _percent(availability_pct: float, decimals: int) -> Message:
    """An availability rounded down, or the words for one that is beyond the model's range."""
    if math.isnan(availability_pct):
        return Message("verdict.under_range")
    if availability_pct == 0:
        return Message("verdict.percent", value=0, decimals=0)
    if availability_pct >= 100 - MIN_PERCENT:
        return Message("verdict.over_range")
    if availability_pct >= 99.99:
        decimals = 3
    rounded = math.floor(availability_pct * 10**decimals + 1e-6) / 10**decimals
    return Message("verdict.percent", value=rounded, decimals=decimals)


def percent_text(availability_pct: float, lang: str, decimals: int = 2) -> str:
    """An availability rounded down, so that it never seems to meet a target that it misses."""
    return _percent(availability_pct, decimals).text(lang)


def _hours(site: pd.Series) -> Message:
    """The site's hours of outage in a year, with tenths if they are under ten."""
    hours = site["outage_hours"]
    key = "figure.whole" if hours >= 10 else "figure.tenths"
    return Message(key, value=hours)


def availability_message(site: pd.Series, scenario: Scenario) -> Message:
    """The site's availability, with as many decimals as the target has."""
    target_pct = scenario.availability_pct
    return _percent(site["link_availability_pct"], 2 if round(target_pct, 2) == target_pct else 3)


def year_message(site: pd.Series, scenario: Scenario) -> Message:
    """The site's availability in words, such as "99.43% of the year (about 50 h down)"."""
    key = "verdict.year_and_hours" if site["link_availability_pct"] < 100 - MIN_PERCENT else "verdict.year"
    return Message(key, availability=availability_message(site, scenario), hours=_hours(site))


def worst_month(site: pd.Series, lang: str) -> list[Message]:
    """A sentence on the worst month, if there is any outage to speak of."""
    if site["gateway_down"] or not site["link_availability_pct"] < 100 - MIN_PERCENT:
        return []
    worst_pct = site["worst_month_pct"]
    return [Message("verdict.outage", worst=percent_text(worst_pct, lang, 1 if worst_pct < 99.9 else 2))]


def whereabouts(site: pd.Series, lang: str) -> str:
    """The town where a site is, or "Near" the seat of the municipality that holds it."""
    if not site["in_brazil"]:
        key = "place.abroad" if site["abroad"] else "place.at_sea"
        return Message("place.unnamed" if site["status"] == "invalid" else key).text(lang)
    lat_deg, lon_deg = np.array([site["lat_deg"]]), np.array([site["lon_deg"]])
    where = Whereabouts(
        uf=np.array([site["uf"]]),
        city_index=np.array([site["city_index"]]),
        city_km=np.array([site["city_km"]]),
        abroad=np.array([False]),
    )
    seat = cities().iloc[municipality_at(lat_deg, lon_deg, where)[0]]
    km = ground_distance_km(lat_deg, lon_deg, seat["lat_deg"], seat["lon_deg"]).item()
    if km <= AT_SEAT_KM:
        return str(seat["label"])
    return Message("place.near", town=seat["label"]).text(lang)


def own_name(site: pd.Series) -> str:
    """The name that the user gave the site; empty if it is missing or blank."""
    name = site["name"]
    if pd.isna(name) or not name.strip():
        return ""
    return str(name)


def title(site: pd.Series, lang: str) -> str:
    """The site's own name, or else where it is."""
    return own_name(site) or whereabouts(site, lang)


def short_name(site: pd.Series, lang: str) -> str:
    """The `title` without a state's two letters at its end, for a map."""
    return without_state(title(site, lang))


def without_state(name: str) -> str:
    """A name such as "Belém, PA" as "Belém"."""
    return re.sub(", [A-Z]{2}$", "", name)


def coordinates_text(lat_deg: float, lon_deg: float, lang: str) -> str:
    """A position to four decimals, with the language's letters for the hemispheres."""
    west, east = ("O", "L") if lang == "pt" else ("W", "E")
    lat_letter = "S" if lat_deg < 0 else "N"
    lon_letter = west if lon_deg < 0 else east
    lat = number(abs(lat_deg), ".4f", lang)
    lon = number(abs(lon_deg), ".4f", lang)
    return f"{lat}° {lat_letter}  {lon}° {lon_letter}"


def footprints_sentence(layout: BeamLayout, lang: str) -> str:
    """A sentence that says whether the beams are modelled, and which file they come from if any."""
    if layout.source == MODELLED:
        return Message("footprints.modelled").text(lang)
    key = "footprints.modelled_in_file" if layout.says_modelled else "footprints.from_file"
    return Message(key, name=layout.source).text(lang)
