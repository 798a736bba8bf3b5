"""The Network page's tables, on request: how the gateways stand up to rain, and every beam."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.panels import controls
from dashboard.work.session import current
from sgdc_core.budget.feeder_fade import GATEWAY_TARGET_PCT, gateway_availability
from sgdc_core.country.network import Network
from sgdc_core.language import UNKNOWN
from sgdc_core.sites.setup import Setup
from sgdc_core.words.verdict import percent_text

# The columns of the table of beams, each with its number format.
_OF_BEAM = {"town": "", "carriers": ",.0f", "forward_mbps": ",.0f", "return_mbps": ",.0f"}
_OF_LIST = {
    "existing": ",.0f",
    "sites": ",.0f",
    "connected": ",.0f",
    "demand": ",.1f",
    "load": ",.1f",
    "load_faded": ",.1f",
    "room": ",.0f",
    "short_mbps": ",.0f",
}


def _gateway_row(name: str, gateway: pd.Series, setup: Setup) -> list[str]:
    """One gateway's cells in the table."""
    label = f"{name} ({t('net.backup')})" if name == setup.satellite.backup_gateway else name
    is_down = name in setup.gateways_down
    alone = t("map.gateway_down") if is_down else percent_text(gateway["alone_pct"], lang())
    # With any gateway down, the backup is either down itself or busy, so no other has a diversity site.
    if setup.gateways_down or pd.isna(gateway["with_backup_pct"]):
        with_backup = UNKNOWN
    else:
        with_backup = percent_text(gateway["with_backup_pct"], lang())
    return [
        label,
        num(gateway["beams"]),
        num(gateway["forward_mbps"] / 1000, ".1f"),
        num(gateway["return_mbps"] / 1000, ".1f"),
        num(gateway["fade_db"], ".1f"),
        num(gateway["needed_margin_db"], ".1f"),
        alone,
        with_backup,
    ]


def gateways_in_rain(network: Network) -> None:
    """Show what each gateway carries, and how it stands up to rain."""
    st.header(t("net.gateways"))
    with st.container(width=420):
        controls.stepped("gateway_margin_db", st.select_slider)
    setup = current().setup
    table = network.by_gateway().join(gateway_availability(setup.scenario, setup.satellite))
    rows = [_gateway_row(str(name), gateway, setup) for name, gateway in table.iterrows()]
    columns = ("beams", "forward_gbps", "return_gbps", "fade", "margin", "alone", "paired")
    headings = [t(f"net.{name}", target=GATEWAY_TARGET_PCT) for name in columns]
    ui.table(["", *headings], rows)
    st.caption(t("net.gateways_about"))


def every_beam(network: Network) -> None:
    """Show the table of the beams, with the list's part in each if there is one, the most in demand first."""
    work = current()
    st.header(t("net.beams"))
    table = network.beams.sort_values("demand", ascending=False, kind="stable")
    table[["demand", "load", "load_faded"]] *= 100
    has_sites = not work.has_no_list or work.existing is not None
    columns = _OF_BEAM | _OF_LIST if has_sites else _OF_BEAM
    formats = {
        name: (t(f"beam.{name}"), spec)
        for name, spec in columns.items()
        if name != "existing" or work.existing
    }
    ui.grid((table if has_sites else network.beams)[["beam_id", "gateway", *formats]], formats)
    if has_sites:
        st.caption(f"{t('net.load_help')} {t('net.beams_about')}")
