"""The Network page: capacity, load and gateways."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.map.load import load_map
from dashboard.panels import controls, plan_summary
from dashboard.panels.selection_bar import selection_bar
from dashboard.work import results
from dashboard.work.visit import current
from sgdc_core.budget.feeder_fade import GATEWAY_TARGET_PCT, gateway_availability
from sgdc_core.country.network import Network, assess_network
from sgdc_core.language import UNKNOWN
from sgdc_core.planning.allocation import FULL
from sgdc_core.report.story import Story
from sgdc_core.scenario import PLAN_SETTINGS
from sgdc_core.selection.selection import Selection
from sgdc_core.study.equations import STUDY_DIMENSIONING, dimensioned_gbps
from sgdc_core.words import plan_sentences
from sgdc_core.words.setup_warnings import network_losses
from sgdc_core.words.verdict import percent_text


def _capacity(network: Network) -> None:
    st.subheader(t("net.capacity"), help=t("net.capacity_help"))
    rows = [
        [
            t(f"net.{direction}"),
            num(network.gbps(direction), ".1f"),
            num(published),
            num(dimensioned_gbps(*STUDY_DIMENSIONING[direction])),
        ]
        for direction, published in current().setup.satellite.published_gbps.items()
    ]
    ui.table(["Gb/s", t("net.model"), t("net.published"), t("net.study")], rows)
    controls.changed_settings(*PLAN_SETTINGS, "gateway_margin_db")


def _failures(network: Network) -> None:
    ui.bound(
        st.pills,
        "down",
        list(current().gateways_down),
        current().switch_off,
        t("net.switch_off"),
        options=current().setup.satellite.gateway_names,
        selection_mode="multi",
        help=t("net.switch_off_help"),
        wrap=True,
    )
    for message in network_losses(network):
        ui.notice("error", message)


def _load(story: Story, network: Network) -> str:
    selection = story.selection
    if len(current().sites):
        plan_summary.sentence(story)
        ui.text(story.say(*plan_sentences.capacity_sentences(story.facts)), "small")
    plan_summary.terms()
    sky = ui.pick(current().view_state, "sky", "sky", ["clear", "faded"])
    if sky == "faded":
        overloaded = int((network.beams["load_faded"][selection.beams.index] > FULL).sum())
        ui.notice("warning" if overloaded else "info", t("net.in_rain", count=overloaded))
        if down := selection.counts["below_target"]:
            ui.notice("error", t("net.down_in_rain", count=down))
    return sky


def _gateways(network: Network) -> None:
    st.header(t("net.gateways"))
    with st.container(width=420):
        controls.stepped("gateway_margin_db", st.select_slider)
    down = current().gateways_down
    satellite = current().setup.satellite
    table = network.by_gateway().join(gateway_availability(current().scenario, satellite))
    # With any gateway down, the backup is either down itself or busy, so no other has a diversity site.
    rows = [
        [
            f"{name} ({t('net.backup')})" if name == satellite.backup_gateway else name,
            num(row["beams"]),
            num(row["forward_mbps"] / 1000, ".1f"),
            num(row["return_mbps"] / 1000, ".1f"),
            num(row["fade_db"], ".1f"),
            num(row["needed_margin_db"], ".1f"),
            t("map.gateway_down") if name in down else percent_text(row["alone_pct"], lang()),
            UNKNOWN
            if down or pd.isna(row["with_backup_pct"])
            else percent_text(row["with_backup_pct"], lang()),
        ]
        for name, row in table.iterrows()
    ]
    headings = ("beams", "forward_gbps", "return_gbps", "fade", "margin", "alone", "paired")
    ui.table(["", *(t(f"net.{name}", target=GATEWAY_TARGET_PCT) for name in headings)], rows)
    st.caption(t("net.gateways_about"))


def _beams(network: Network, selection: Selection) -> None:
    st.header(t("net.chosen_beams" if selection.is_narrowed else "net.beams"), help=t("net.load_help"))
    table = network.beams.loc[selection.beams.index] if selection.is_narrowed else network.beams
    table = table.sort_values("demand", ascending=False, kind="stable")
    table[["demand", "load", "load_faded"]] *= 100
    specs = {
        "town": "",
        **dict.fromkeys(("carriers", "forward_mbps", "return_mbps", "sites", "connected"), ",.0f"),
        **dict.fromkeys(("demand", "load", "load_faded"), ",.1f"),
        **dict.fromkeys(("room", "short_mbps"), ",.0f"),
    }
    ui.grid(
        table[["beam_id", "gateway", *specs]],
        {name: (t(f"beam.{name}"), spec) for name, spec in specs.items()},
    )
    st.caption(f"{t('plan.whole_lists')} {t('net.beams_about')}")


def show() -> None:
    map_column, side = st.columns([6, 5], gap="medium")
    story = results.story(current())
    plan = story.selection.plan
    with st.spinner(t("app.computing")):
        network = current().memo("network", plan, lambda: assess_network(plan))
    with side, st.container(gap="xsmall"):
        sky = _load(story, network)
        _failures(network)
        _capacity(network)
    with map_column, st.container(gap="xsmall"):
        selection_bar()
        load_map(network, story.selection, sky)
    _gateways(network)
    _beams(network, story.selection)
