"""The C, X, Ku and Ka bands compared at the selected point."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.charts.link import across_frequency
from dashboard.i18n import num, t, words
from dashboard.work.results import Answer
from sgdc_core.study.spectrum import attenuation_by_frequency, compare_bands
from sgdc_core.words.band_sentences import bands_sentence


def _table(bands: pd.DataFrame) -> None:
    """Draw a row for each band and direction."""
    header = [t("bands.band"), t("bands.frequency"), t("bands.path_loss"), t("bands.margin")]
    rows = []
    for (band, direction), figures in bands.iterrows():
        rows.append(
            [
                t(f"bands.{direction}", band=t(f"bands.{band}")),
                num(figures["freq_ghz"], unit=" GHz"),
                num(figures["path_loss_db"], ".1f", " dB"),
                num(figures["margin_db"], ".1f", " dB"),
            ]
        )
    ui.table(header, rows)


def show_bands(answer: Answer) -> None:
    """Draw what each band loses at this place, and on request the attenuation at every frequency."""
    target_pct = answer.setup.scenario.availability_pct
    bands = compare_bands(answer.trace)
    ui.text(words(bands_sentence(bands, target_pct)))
    with st.container(width=760):
        _table(bands)
    st.caption(t("bands.about"))
    with st.expander(t("detail.by_frequency")):
        curves = across_frequency(attenuation_by_frequency(answer.trace))
        ui.chart(curves, "frequency", t("detail.by_frequency"), heading=False)
        st.caption(t("detail.bands", target=target_pct))
