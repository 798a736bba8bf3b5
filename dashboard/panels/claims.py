"""The source study's two claims, checked against the model."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.panels.area_details import COUNTED, share_text
from dashboard.work.session import current
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.country.national import CLAIMED_AVAILABILITY_PCT, seat_availability_by_dish, shares
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.words.verdict import footprints_sentence


def _share_texts(whole: pd.Series, test: str) -> dict[str, str]:
    """The shares of the country's area, seats and population that pass a test, as texts."""
    return {name: share_text(whole[name, test]) for name in COUNTED}


def show_claims() -> None:
    """Check the study's claims. They are about the whole system, so every gateway is on."""
    work = current()
    setup = replace(work.setup, gateways_down=())
    whole = shares(setup, "country").iloc[0]
    with_largest_dish = seat_availability_by_dish(setup)[STOCK_DISHES_M[-1]]
    covered = _share_texts(whole, "covered")
    claimed = _share_texts(whole, "meets_claim")
    claimed["largest"] = share_text(100 * (with_largest_dish >= CLAIMED_AVAILABILITY_PCT).mean())
    if work.layout.source == MODELLED:
        caveat = t("country.claim_by_design")
    else:
        caveat = footprints_sentence(work.layout, lang())
    st.header(t("country.claims"))
    ui.text(f"{t('country.claim_coverage', **covered)} {caveat}")
    ui.text(
        t("country.claim_availability", claim=CLAIMED_AVAILABILITY_PCT, dish=work.scenario.dish_m, **claimed)
    )
