"""The plan's terms, as one row of buttons. Each states its value, and opens its controls."""

import streamlit as st

from dashboard import ui
from dashboard.i18n import t, words
from dashboard.panels import controls
from dashboard.panels.existing import existing_controls
from dashboard.panels.order import order_controls, order_label
from sgdc_core.language import plural
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import MONEY_SETTINGS, Scenario, guaranteed
from sgdc_core.words.display import money, speed

_ERRORS = "terms"  # errors stand above the row, where they are seen even once its menu has closed


def _speed(plan: SitePlan) -> str:
    scenario = plan.setup.scenario
    guaranteed_mbps = guaranteed(scenario.plan_mbps, scenario)
    key = "terms.speed_dishes" if scenario.max_dish_m > scenario.dish_m else "terms.speed"
    return t(key, plan=speed(scenario.plan_mbps), guaranteed=speed(guaranteed_mbps), dish=scenario.max_dish_m)


def _speed_controls(plan: SitePlan) -> None:
    scenario = plan.setup.scenario
    controls.typed("plan_mbps", t("terms.plan_mbps"), _ERRORS)
    controls.typed("contention", t("terms.contention"), _ERRORS)
    guaranteed_mbps = speed(guaranteed(scenario.plan_mbps, scenario))
    ui.text(t("terms.guaranteed", guaranteed=guaranteed_mbps, contention=scenario.contention), "small")
    controls.stepped("max_dish_m", label=t("terms.max_dish_m"))
    if scenario.dish_m > scenario.max_dish_m > 0:
        ui.text(t("terms.already_larger", dish=scenario.dish_m), "quiet")


def _share(plan: SitePlan) -> str:
    share_pct = plan.setup.scenario.capacity_share_pct
    return t("terms.whole_satellite" if share_pct == 100 else "terms.share", share=share_pct)


def _share_controls(_: SitePlan) -> None:
    controls.typed("capacity_share_pct", t("terms.capacity_share_pct"), _ERRORS)
    ui.text(t("report.share_source"), "quiet")


def _existing(plan: SitePlan) -> str:
    if plan.existing is None:
        return t("terms.none_connected")
    return words(plural("existing.connected", len(plan.existing.sites)))


def _budget(plan: SitePlan) -> str:
    budget_brl = plan.setup.scenario.budget_brl
    return t("terms.budget", budget=money(budget_brl)) if budget_brl else t("terms.no_budget")


def _budget_controls(plan: SitePlan) -> None:
    for name in MONEY_SETTINGS:
        controls.typed(name, errors_place=_ERRORS)
    if plan.setup.scenario.monthly_brl == Scenario.monthly_brl:
        ui.text(t("money.average", price=money(Scenario.monthly_brl)), "quiet")


# For each term, its button's label and its controls.
_TERMS = {
    "speed": (_speed, _speed_controls),
    "share": (_share, _share_controls),
    "existing": (_existing, existing_controls),
    "budget": (_budget, _budget_controls),
    "order": (order_label, order_controls),
}


def terms_row(plan: SitePlan) -> None:
    """Draw a button for each of the plan's terms."""
    ui.flashes(_ERRORS)
    with st.container(key="terms", horizontal=True, gap="xsmall", vertical_alignment="center"):
        for name, (label, draw_controls) in _TERMS.items():
            with (
                st.container(key=f"term-{name}", width="content"),
                st.popover(ui.plain(label(plan))),
                st.container(key=f"controls-{name}", gap="xsmall"),
            ):
                draw_controls(plan)
