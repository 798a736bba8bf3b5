"""Widgets that change the scenario."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.map import heat
from dashboard.map.tiles import tile_sources
from dashboard.work.visit import current
from sgdc_core.analysis.remedies import USUAL_TARGETS_PCT
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.scenario import SETTINGS, changed_values
from sgdc_core.words.display import setting_text

_STEPS: dict[str, list[Any]] = {
    "availability_pct": list(USUAL_TARGETS_PCT),
    "dish_m": list(STOCK_DISHES_M),
    "max_dish_m": list(STOCK_DISHES_M),
    "eirp_dbw": np.arange(50.0, 76).tolist(),
    "downlink_ghz": np.arange(3.0, 32).tolist(),
    "uplink_ghz": np.arange(3.0, 32).tolist(),
    "tx_power_w": [0.5, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 25.0],
    "gateway_margin_db": np.arange(0.0, 41).tolist(),
    **{name: list(setting.choices) for name, setting in SETTINGS.items() if setting.choices},
}


def _set(name: str, value: Any) -> None:
    current().change(**{name: value})


def _set_typed(name: str, text: str) -> None:
    with ui.errors_to(name):
        _set(name, SETTINGS[name].parse(t(f"setting.{name}"), text, lang()))


def stepped(name: str, widget: Any = st.selectbox, label: str = "") -> None:
    """A choice among the usual values and the current one."""
    value = getattr(current().scenario, name)
    labels = {step: setting_text(name, step, lang()) for step in sorted({*_STEPS[name], value})}
    label, hint = label or t(f"setting.{name}"), t(f"setting_help.{name}")
    ui.bound(
        widget,
        name,
        value,
        partial(_set, name),
        label,
        labels=labels,
        help=hint,
    )


def label_with_unit(name: str) -> str:
    return t(f"setting.{name}") + (f" ({SETTINGS[name].unit})" if SETTINGS[name].unit else "")


def allowed_range(name: str) -> str:
    setting = SETTINGS[name]
    return t("map.between", low=num(setting.low), high=setting_text(name, setting.high, lang()))


def typed(name: str, label: str = "") -> None:
    """Any value in the field's range. A text box, because Streamlit's number box knows no decimal comma."""
    if SETTINGS[name].choices:
        stepped(name)
        return
    value = num(getattr(current().scenario, name))
    hint = f"{t(f'setting_help.{name}')} {t('controls.allowed', range=allowed_range(name))}"
    ui.bound(
        st.text_input,
        f"typed-{name}",
        value,
        partial(_set_typed, name),
        label or label_with_unit(name),
        help=hint,
    )
    ui.flashes(name)


def changed_settings(*in_sight: str) -> None:
    """Name the settings that differ from their defaults and are not on this page: a link can carry any."""
    changed = [
        f"{t(f'setting.{name}')}: {setting_text(name, value, lang())}"
        for name, value in changed_values(current().scenario).items()
        if name not in in_sight
    ]
    with st.container(key="flashes-changed"):
        if changed:
            ui.text(t("controls.changed", settings="; ".join(changed)), "quiet changed")


def _map_choice(field: str, names: tuple[str, ...], hint: str | None = None) -> None:
    """For a field of the session, whose texts are in the section of the same name."""
    labels = {name: t(f"{field}.{name}") for name in names}
    ui.field(
        st.selectbox,
        current(),
        field,
        t(f"{field}.label"),
        labels=labels,
        help=hint,
    )


def layer_choice() -> None:
    _map_choice("layer", ("beams", *heat.LAYERS))


def more_settings() -> None:
    with st.popover(t("controls.more"), width="stretch"):
        _map_choice("tiles", ("none", *tile_sources()), t("tiles.about"))
        for name in ("eirp_dbw", "tx_power_w", "downlink_ghz", "uplink_ghz"):
            stepped(name, st.select_slider)
        st.caption(t("controls.rest"))
