"""How many digits each figure earns."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from sgdc_core.language import CORE_TEXTS, UNKNOWN, Message, number
from sgdc_core.scenario import SETTINGS, Scenario, changed_values
from sgdc_core.words.verdict import percent_text

_FORMATS = {
    "lat_deg": ".4f",
    "lon_deg": ".4f",
    "altitude_m": ",.0f",
    "range_km": ",.0f",
    "population": ",.0f",
    "bandwidth_mhz": ",.0f",
    "plan_guaranteed_mbps": ".3g",
    "plan_busy_mbps": ",.1f",
    "return_clear_mbps": ".1f",
    "return_faded_mbps": ".1f",
}


def figure(column: str, value: Any, lang: str) -> str:
    """One cell of a result, without its unit."""
    if pd.isna(value):
        return UNKNOWN
    if column == "verdict_firm":
        return Message("figure.yes" if value else "figure.no").text(lang)
    if column == "link_availability_pct" or column.startswith("availability_"):
        return percent_text(value, lang).removesuffix("%")
    if isinstance(value, str) or column == "beam_id":
        return str(value)
    return number(value, _FORMATS.get(column, ",.0f" if column.endswith("_mbps") else ",.1f"), lang)


def setting_value(name: str, value: float | str) -> Message:
    """A scenario field's value with its unit."""
    if isinstance(value, str):
        return Message("kept.note", text=value.replace("p", "P."))
    unit = SETTINGS[name].unit
    return Message(
        "figure.with_unit", value=float(value), unit=unit if unit in ("", "%", "°") else f" {unit}"
    )


def setting_text(name: str, value: float | str, lang: str) -> str:
    return setting_value(name, value).text(lang)


def setting_rows(
    scenario: Scenario, lang: str, names: Iterable[str] = SETTINGS
) -> list[tuple[str, str, str]]:
    """Each setting's label, value and origin."""
    text, changed = CORE_TEXTS.in_language(lang), changed_values(scenario)
    # The largest dish that a plan uses is never under the one that every site has.
    in_force = vars(scenario) | {"max_dish_m": max(scenario.max_dish_m, scenario.dish_m)}
    return [
        (
            text(f"setting.{name}"),
            setting_text(name, in_force[name], lang),
            text("source.changed" if name in changed else f"source.{SETTINGS[name].source}"),
        )
        for name in names
    ]


def speed(mbps: float) -> Message:
    """A rate to three digits at most, without trailing zeros: 0.25, 14, 1,250."""
    return Message("figure.whole", value=mbps) if mbps >= 100 else Message("figure.short", value=mbps)


def amount(value: float) -> Message:
    """A sum of one of the user's columns: whole, unless it is small and is not."""
    return Message(
        "figure.whole" if abs(value) >= 100 or value == round(value) else "figure.short", value=value
    )
