"""Widgets that change the scenario."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.work.session import current
from sgdc_core.analysis.remedies import USUAL_TARGETS_PCT, USUAL_UPLOADS_MBPS
from sgdc_core.budget.service import STOCK_DISHES_M, TERMINAL_DISHES_M
from sgdc_core.scenario import REAIS, SETTINGS, changed_values
from sgdc_core.words.display import setting_text

LINK_TERMS = ("dish_m", "availability_pct", "upload_mbps")
_STEPS: dict[str, list[Any]] = {
    "availability_pct": list(USUAL_TARGETS_PCT),
    "dish_m": list(TERMINAL_DISHES_M),
    "max_dish_m": [0.0, *STOCK_DISHES_M],
    "upload_mbps": list(USUAL_UPLOADS_MBPS),
    "gateway_margin_db": np.arange(0.0, 41).tolist(),
    **{name: list(setting.choices) for name, setting in SETTINGS.items() if setting.choices},
}


def _set(name: str, value: Any) -> None:
    current().change(**{name: value})


def _set_typed(name: str, errors_place: str, text: str) -> None:
    """Set a setting from typed text, or leave the error to be shown. An empty budget is no budget."""
    if name == "budget_brl" and not text.strip():
        text = "0"
    with ui.errors_to(errors_place):
        value = SETTINGS[name].parse(t(f"setting.{name}"), text, lang())
        _set(name, value)


def as_typed(name: str, value: float) -> str:
    """A setting's value as its box shows it. An amount has thousands marks and cents."""
    if SETTINGS[name].unit != REAIS:
        return num(value)
    return "" if name == "budget_brl" and not value else num(value, ",.2f")


def stepped(name: str, widget: Any = st.selectbox, label: str = "") -> None:
    """Draw a choice among a setting's usual values and its current one."""
    value = getattr(current().scenario, name)
    steps = sorted({*_STEPS[name], value})
    labels = {step: setting_text(name, step, lang()) for step in steps}
    label = label or t(f"setting.{name}")
    ui.bound(widget, name, value, partial(_set, name), label, labels=labels, help=t(f"setting_help.{name}"))


def _term_text(name: str, value: float) -> str:
    return t("terms.any_upload" if name == "upload_mbps" and not value else f"terms.{name}", value=value)


def link_terms() -> None:
    """Draw a button for the dish, the target and the upload. Each states its value, and opens the others."""
    for name in LINK_TERMS:
        value = getattr(current().scenario, name)
        labels = {step: _term_text(name, step) for step in sorted({*_STEPS[name], value})}
        ui.menu(labels[value], f"term-{name}", labels, partial(_set, name), help=t(f"setting_help.{name}"))


def label_with_unit(name: str) -> str:
    """A setting's label, with its unit in brackets if it has one."""
    label = t(f"setting.{name}")
    unit = SETTINGS[name].unit
    return f"{label} ({unit})" if unit else label


def allowed_range(name: str) -> str:
    """A setting's lowest and highest values, in words."""
    setting = SETTINGS[name]
    return t("map.between", low=num(setting.low), high=setting_text(name, setting.high, lang()))


def typed(name: str, label: str = "", errors_place: str = "") -> None:
    """Draw a box for any value in a setting's range, or a choice if the setting has fixed values.

    It is a text box, because Streamlit's number box knows no decimal comma. An error is shown under
    it, unless the caller draws the `ui.flashes` of an `errors_place`.
    """
    if SETTINGS[name].choices:
        stepped(name)
        return
    value = as_typed(name, getattr(current().scenario, name))
    meaning = t(f"setting_help.{name}")
    allowed = t("controls.allowed", range=allowed_range(name))
    ui.bound(
        st.text_input,
        f"typed-{name}",
        value,
        partial(_set_typed, name, errors_place or name),
        label or label_with_unit(name),
        help=f"{meaning} {allowed}",
        placeholder=t("terms.budget_example") if name == "budget_brl" else None,
    )
    ui.flashes(name)


def changed_settings(*in_sight: str) -> None:
    """Name the settings that differ from their defaults and are not on this page: a link can carry any."""
    changed = []
    for name, value in changed_values(current().scenario).items():
        if name not in in_sight:
            label = t(f"setting.{name}")
            changed.append(f"{label}: {setting_text(name, value, lang())}")
    with st.container(key="flashes-changed"):
        if changed:
            ui.text(t("controls.changed", settings="; ".join(changed)), "quiet changed")
