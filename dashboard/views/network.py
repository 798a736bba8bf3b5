"""The Network page: capacity, load and gateways."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.map.load import load_map
from dashboard.panels import controls
from dashboard.work.state import session
from sgdc_core.budget.feeder_fade import GATEWAY_TARGET_PCT, gateway_availability
from sgdc_core.language import UNKNOWN
from sgdc_core.planning.load import SKY_SUFFIXES
from sgdc_core.planning.network import PUBLISHED_GBPS, Network, assess_network
from sgdc_core.satellite.gateways import backup_gateway, gateways
from sgdc_core.study.equations import STUDY_DIMENSIONING, dimensioned_gbps
from sgdc_core.words.verdict import percent_text


def _assess() -> Network:
    work = session()
    inputs = work.scenario, work.plan, work.sites_version, work.gateways_down
    with st.spinner(t("app.computing")):
        return work.memo(
            "network",
            inputs,
            lambda: assess_network(work.scenario, work.plan, work.sites, work.gateways_down),
        )


def _switch_gateways(chosen: list[str]) -> None:
    """Keep the order in which they went down: the backup stays with the first."""
    earlier = [name for name in session().gateways_down if name in chosen]
    session().gateways_down = tuple(dict.fromkeys(earlier + chosen))


def _capacity(network: Network) -> None:
    st.subheader(t("net.capacity"), help=t("net.capacity_help"))
    rows = [
        [
            t(f"net.{direction}"),
            num(network.gbps(direction), ".1f"),
            num(published),
            num(dimensioned_gbps(*STUDY_DIMENSIONING[direction])),
        ]
        for direction, published in PUBLISHED_GBPS.items()
    ]
    ui.table(["Gb/s", t("net.model"), t("net.published"), t("net.study")], rows)
    controls.changed_settings("plan_mbps", "contention", "gateway_margin_db")


def _failures(network: Network) -> None:
    ui.bound(
        st.pills,
        "down",
        list(network.down),
        _switch_gateways,
        t("net.switch_off"),
        options=list(gateways().index),
        selection_mode="multi",
        help=t("net.switch_off_help"),
        wrap=True,
    )
    for message in network.failures():
        ui.notice("info" if message.key == "network.replaced" else "error", message)


def _load(network: Network) -> str:
    st.subheader(t("net.load", count=len(session().sites)), help=t("net.load_help"))
    suffix = SKY_SUFFIXES[ui.pick("sky", list(SKY_SUFFIXES), "clear")]
    for name, column in zip(("plan_mbps", "contention"), st.columns(2), strict=True):
        with column:
            controls.typed(name)
    beams = network.beams
    overloaded = int((beams[f"load{suffix}"] > 1).sum())
    summary = t(
        "net.room_elsewhere" if overloaded else "net.room",
        overloaded=overloaded,
        beams=beams["gateway"].count(),
        more=round(beams[f"more_sites{suffix}"].sum(), -1),
    )
    without_link = network.without_link(suffix)
    for message in without_link:
        ui.notice("error", message)
    all_connected = not without_link and not network.lost()["sites"].any()
    ui.notice("warning" if overloaded else "success" if all_connected else "info", summary)
    if suffix:
        st.caption(t("net.rain_about"))
    for message in network.notices():
        ui.notice("warning", message)
    st.caption(t("net.gesac"))
    return suffix


def _gateways(network: Network) -> None:
    st.header(t("net.gateways"))
    with st.container(width=420):
        controls.stepped("gateway_margin_db", st.select_slider)
    table = network.by_gateway().join(gateway_availability(session().scenario))
    # With any gateway down, the backup is either down itself or busy, so no other has a diversity site.
    rows = [
        [
            f"{name} ({t('net.backup')})" if name == backup_gateway() else name,
            num(row["beams"]),
            num(row["forward_mbps"] / 1000, ".1f"),
            num(row["return_mbps"] / 1000, ".1f"),
            num(row["fade_db"], ".1f"),
            num(row["needed_margin_db"], ".1f"),
            t("map.gateway_down") if name in network.down else percent_text(row["alone_pct"], lang()),
            UNKNOWN
            if network.down or pd.isna(row["with_backup_pct"])
            else percent_text(row["with_backup_pct"], lang()),
        ]
        for name, row in table.iterrows()
    ]
    headings = ("beams", "forward_gbps", "return_gbps", "fade", "margin", "alone", "paired")
    ui.table(["", *(t(f"net.{name}", target=GATEWAY_TARGET_PCT) for name in headings)], rows)
    st.caption(t("net.gateways_about"))


def _beams(network: Network) -> None:
    st.header(t("net.beams"))
    table = network.beams.sort_values("load", ascending=False, kind="stable")
    table[["load", "load_faded"]] *= 100
    specs = {
        **dict.fromkeys(("carriers", "forward_mbps", "return_mbps", "sites"), ",.0f"),
        **dict.fromkeys(("load", "load_faded"), ",.1f"),
        **dict.fromkeys(("more_sites", "more_sites_faded"), ",.0f"),
    }
    ui.grid(
        table[["beam_id", "gateway", *specs]],
        {name: (t(f"beam.{name}"), spec) for name, spec in specs.items()},
    )


def show() -> None:
    st.title(t("net.title"))
    map_column, side = st.columns([6, 5], gap="medium")
    network = _assess()
    with side:
        _capacity(network)
        _failures(network)
        suffix = _load(network)
    with map_column:
        load_map(network, suffix)
    _gateways(network)
    _beams(network)
