"""How many digits each figure earns."""

import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from sgdc_core.language import CORE_TEXTS, UNKNOWN, Message, and_list, number
from sgdc_core.scenario import MONEY_SETTINGS, PLAN_SETTINGS, REAIS, SETTINGS, Scenario, changed_values
from sgdc_core.sites.setup import Setup
from sgdc_core.words.verdict import percent_text

_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:[MG]b/s|[MG]Hz|dB\w*|km|min|[mhWK])\b)")
_FORMATS = {
    "lat_deg": ".4f",
    "lon_deg": ".4f",
    "altitude_m": ",.0f",
    "range_km": ",.0f",
    "population": ",.0f",
    "bandwidth_mhz": ",.0f",
    "plan_guaranteed_mbps": ".3g",
    "plan_busy_mbps": ",.1f",
    "plan_layouts_pct": ".0f",
    "plan_rank": ",.0f",
    "plan_cost_brl": ",.0f",
    "plan_cumulative_brl": ",.0f",
    "fades_over_1min": ",.0f",
    "fades_over_5min": ",.0f",
    "return_clear_mbps": ".1f",
    "return_faded_mbps": ".1f",
}


def figure(column: str, value: Any, lang: str) -> str:
    """One cell of a result, without its unit."""
    if pd.isna(value):
        return UNKNOWN
    if column == "verdict_firm":
        return Message("figure.yes" if value else "figure.no").text(lang)
    if "availability_" in column:
        return percent_text(value, lang).removesuffix("%")
    if isinstance(value, str) or column == "beam_id":
        return str(value)
    usual_format = ",.0f" if column.endswith("_mbps") else ",.1f"
    return number(value, _FORMATS.get(column, usual_format), lang)


def money(brl: float) -> Message:
    """An exact amount in its shortest form: "R$ 1,861.50", "R$ 99,980,364" or "R$ 1.5 million"."""
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if brl >= size and brl % (size / 100) == 0:
            return Message(f"money.{word}" if brl < 2 * size else f"money.{word}s", value=brl / size)
    return Message("money.with_cents" if brl % 1 else "money.reais", value=brl)


def rough_money(brl: float) -> Message:
    """An amount to be taken in at a glance: from a million up, to three digits."""
    return money(float(f"{brl:.3g}") if brl >= 1e6 else round(brl))


def setting_value(name: str, value: float | str) -> Message:
    """A scenario field's value with its unit."""
    if isinstance(value, str):
        return Message("kept.note", text=value.replace("p", "P."))
    unit = SETTINGS[name].unit
    if name == "budget_brl" and not value:
        return Message("money.no_budget")
    if name == "max_dish_m" and not value:
        return Message("plan.no_larger_dish")
    if unit == REAIS:
        return money(value)
    if unit not in ("", "%", "°"):
        unit = f" {unit}"
    return Message("figure.with_unit", value=float(value), unit=unit)


def setting_text(name: str, value: float | str, lang: str) -> str:
    """A scenario field's value with its unit, as text in this language."""
    return setting_value(name, value).text(lang)


def setting_rows(
    scenario: Scenario, lang: str, names: Iterable[str] = SETTINGS
) -> list[tuple[str, str, str]]:
    """Each setting's label, value and origin."""
    text = CORE_TEXTS.in_language(lang)
    changed = changed_values(scenario)
    # The largest dish that a plan uses is never under the one that every site has.
    in_force = vars(scenario) | {"max_dish_m": max(scenario.max_dish_m, scenario.dish_m)}
    rows = []
    for name in names:
        label = text(f"setting.{name}")
        value = setting_text(name, in_force[name], lang)
        source = "changed" if name in changed else SETTINGS[name].source
        rows.append((label, value, text(f"source.{source}")))
    return rows


def basis(scenario: Scenario) -> Message:
    """The dish and the target, such as "0.8 m dish · 99.5% availability target"."""
    key = "report.basis_dishes" if scenario.max_dish_m > scenario.dish_m else "report.basis"
    terms = Message(key, dish=scenario.dish_m, largest=scenario.max_dish_m, target=scenario.availability_pct)
    if scenario.upload_mbps:
        return Message("report.basis_upload", basis=terms, upload=speed(scenario.upload_mbps))
    return terms


def conditions(setup: Setup, lang: str, with_plan: bool) -> str:
    """Every setting that a picture depends on: the dish, the target, and whatever is not at its default.

    `with_plan` adds the terms that decide which sites are served.
    """
    scenario = setup.scenario
    names = [
        name for name in changed_values(scenario) if name not in ("dish_m", "availability_pct", "upload_mbps")
    ]
    names = [name for name in names if name not in PLAN_SETTINGS]
    if with_plan:
        names = ["plan_mbps", "contention", "capacity_share_pct", *names]
        names += [name for name in changed_values(scenario) if name in MONEY_SETTINGS]
    else:
        scenario = scenario.replace(max_dish_m=scenario.dish_m)
    parts = [basis(scenario).text(lang)]
    parts += [f"{label}: {value}" for label, value, _ in setting_rows(scenario, lang, names)]
    if setup.gateways_down:
        heading = Message("change.gateways").text(lang)
        gateways = and_list(setup.gateways_down).text(lang)
        parts.append(f"{heading}: {gateways}")
    return " · ".join(parts)


def unbroken(text: str) -> str:
    """The text with a no-break space between each number and its unit."""
    return _BEFORE_UNIT.sub("\u00a0", text)


def speed(mbps: float) -> Message:
    """A rate to three digits at most, without trailing zeros: 0.25, 14, 1,250."""
    key = "figure.whole" if mbps >= 100 else "figure.short"
    return Message(key, value=mbps)


def amount(value: float) -> Message:
    """A sum of one of the user's columns. It has decimals only if it is under 100 and not whole."""
    key = "figure.whole" if abs(value) >= 100 or value == round(value) else "figure.short"
    return Message(key, value=value)
