"""A site's result in plain words. Each function takes rows of `Evaluation.results`."""

import math

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sgdc_core.geo.places import AT_SEAT_KM, cities
from sgdc_core.language import Message, number
from sgdc_core.propagation.p618 import MIN_PERCENT
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.scenario import Scenario


def _outcome(rows: pd.DataFrame | pd.Series) -> NDArray[np.str_]:
    tests = {
        "unknown": (rows["status"] == "invalid") | ((rows["status"] == "covered") & pd.isna(rows["gas_db"])),
        "unserved": np.logical_not((rows["forward_clear_mbps"] > 0) & (rows["return_clear_mbps"] > 0)),
        "abroad": np.logical_not(rows["in_brazil"]),
        "served": rows["meets_target"],
    }
    return np.select(list(tests.values()), list(tests), "short")


def outcomes(results: pd.DataFrame) -> pd.Series:
    """For each site: "served", "short" (of the target), "unserved", "abroad" or "unknown"."""
    return pd.Series(_outcome(results), index=results.index)


def outcome_of(site: pd.Series) -> str:
    return str(_outcome(site))


def percent_text(availability_pct: float, lang: str, decimals: int = 2) -> str:
    """An availability rounded down, so that it never seems to meet a target that it misses."""
    if math.isnan(availability_pct):
        return Message("verdict.under_range").text(lang)
    if availability_pct >= 100 - MIN_PERCENT:
        return Message("verdict.over_range").text(lang)
    decimals = 3 if availability_pct >= 99.99 else decimals
    return (
        number(math.floor(availability_pct * 10**decimals + 1e-6) / 10**decimals, f".{decimals}f", lang) + "%"
    )


def verdict(site: pd.Series, scenario: Scenario, lang: str) -> str:
    """Served or not, at what availability, with which dish."""
    if site["status"] != "covered":
        return Message(f"verdict.{site['status']}").text(lang)
    outcome = outcome_of(site)
    decimals = 2 if round(scenario.availability_pct, 2) == scenario.availability_pct else 3
    first = Message(
        "verdict.dead" if outcome == "unserved" else f"verdict.{outcome}",
        dish=scenario.dish_m,
        target=scenario.availability_pct,
        availability=percent_text(site["link_availability_pct"], lang, decimals),
    )
    sentences = [first]
    if outcome == "served" and site["min_dish_m"] < scenario.dish_m:
        sentences.append(Message("verdict.smaller", dish=site["min_dish_m"]))
    elif outcome in ("short", "unserved"):
        none = math.isnan(site["min_dish_m"])
        sentences.append(Message("verdict.no_dish" if none else "verdict.larger", dish=site["min_dish_m"]))
    return " ".join(sentence.text(lang) for sentence in sentences)


def list_summary(results: pd.DataFrame, scenario: Scenario) -> list[Message]:
    """How many sites meet the target. Invalid rows are not sites that miss it, so they are counted apart."""
    invalid = int((results["status"] == "invalid").sum())
    total, served = len(results) - invalid, int((outcomes(results) == "served").sum())
    key = "verdict.count_one" if total == 1 else "verdict.count"
    sentences = [
        Message(key, dish=scenario.dish_m, target=scenario.availability_pct, served=served, total=total)
    ]
    doubtful = {"verdict.invalid_rows": invalid, "verdict.suspect_rows": int(results["suspect"].sum())}
    return sentences + [Message(key, count=count) for key, count in doubtful.items() if count]


def outage_sentence(site: pd.Series, lang: str) -> str:
    """Hours of outage, the worst month and the weaker direction; empty where there is nothing to say."""
    sentences = []
    if site["link_availability_pct"] < 100 - MIN_PERCENT:
        hours = number(site["outage_hours"], ",.0f" if site["outage_hours"] >= 10 else ".1f", lang)
        worst_pct = site["worst_month_pct"]
        worst = percent_text(worst_pct, lang, decimals=1 if worst_pct < 99.9 else 2)
        sentences.append(Message("verdict.outage", hours=hours, worst=worst))
    if pd.notna(site["limited_by"]):
        sentences.append(Message(f"verdict.limited_by_{site['limited_by']}"))
    return " ".join(sentence.text(lang) for sentence in sentences)


def title(site: pd.Series, lang: str) -> str:
    """The site's own name, or else where it is."""
    if pd.notna(site["name"]) and site["name"].strip():
        return str(site["name"])
    if not site["in_brazil"]:
        return Message("place.unnamed" if site["status"] == "invalid" else "place.abroad").text(lang)
    city = cities()["label"].iat[site["city_index"]]
    return (
        city
        if site["city_km"] <= AT_SEAT_KM
        else Message("place.near", km=site["city_km"], city=city).text(lang)
    )


def coordinates_text(lat_deg: float, lon_deg: float, lang: str) -> str:
    west, east = ("O", "L") if lang == "pt" else ("W", "E")
    lat = f"{number(abs(lat_deg), '.4f', lang)}° {'S' if lat_deg < 0 else 'N'}"
    return f"{lat}  {number(abs(lon_deg), '.4f', lang)}° {west if lon_deg < 0 else east}"


def footprints_sentence(source: str, lang: str) -> str:
    key = "footprints.modelled" if source == MODELLED else "footprints.from_file"
    return Message(key, name=source).text(lang)
