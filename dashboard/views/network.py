"""The Network page: capacity, load and gateways."""

import pandas as pd
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.map.load import load_map
from dashboard.panels import controls, plan_summary
from dashboard.panels.readings import readings_panel
from dashboard.panels.selection_bar import selection_bar
from dashboard.panels.terms import terms_row
from dashboard.work import results
from dashboard.work.session import current
from sgdc_core.budget.feeder_fade import GATEWAY_TARGET_PCT, gateway_availability
from sgdc_core.country.network import Network, assess_network
from sgdc_core.language import UNKNOWN
from sgdc_core.planning.allocation import FULL
from sgdc_core.report.story import Story
from sgdc_core.scenario import PLAN_SETTINGS
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.setup import Setup
from sgdc_core.study.equations import STUDY_DIMENSIONING, dimensioned_gbps
from sgdc_core.words import plan_sentences
from sgdc_core.words.existing_sentences import overfull_sentences
from sgdc_core.words.setup_warnings import network_losses
from sgdc_core.words.verdict import percent_text

# The columns of the table of beams, each with its number format.
_BEAM_COLUMNS = {
    "town": "",
    "carriers": ",.0f",
    "forward_mbps": ",.0f",
    "return_mbps": ",.0f",
    "existing": ",.0f",
    "sites": ",.0f",
    "connected": ",.0f",
    "demand": ",.1f",
    "load": ",.1f",
    "load_faded": ",.1f",
    "room": ",.0f",
    "short_mbps": ",.0f",
}


def _capacity(network: Network) -> None:
    """Show the satellite's modelled capacity beside the published one and the study's."""
    st.subheader(t("net.capacity"), help=t("net.capacity_help"))
    rows = []
    for direction, published in current().setup.satellite.published_gbps.items():
        modelled = network.gbps(direction)
        in_study = dimensioned_gbps(*STUDY_DIMENSIONING[direction])
        rows.append([t(f"net.{direction}"), num(modelled, ".1f"), num(published), num(in_study)])
    ui.table(["Gb/s", t("net.model"), t("net.published"), t("net.study")], rows)
    controls.changed_settings(*PLAN_SETTINGS, "gateway_margin_db")


def _failures(network: Network) -> None:
    """Draw the buttons that switch gateways off, and say what is lost."""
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
    """Say how the plan loads the beams, and return the sky that the visitor chose: "clear" or "faded"."""
    selection = story.selection
    if len(current().sites):
        plan_summary.sentence(story)
        ui.text(
            story.say(
                *plan_sentences.capacity_sentences(story.facts), *overfull_sentences(story.facts.existing)
            ),
            "small",
        )
    terms_row(selection.plan)
    sky = ui.pick(current().view_state, "sky", "sky", ["clear", "faded"])
    if sky == "faded":
        load = network.beams["load_faded"][selection.beams.index]
        overloaded = int((load > FULL).sum())
        ui.notice("warning" if overloaded else "info", t("net.in_rain", count=overloaded))
        down = selection.counts["below_target"]
        if down:
            ui.notice("error", t("net.down_in_rain", count=down))
    return sky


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


def _gateways(network: Network) -> None:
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


def _beams(network: Network, selection: Selection) -> None:
    """Show the table of the selection's beams, the most in demand first."""
    st.header(t("net.chosen_beams" if selection.is_narrowed else "net.beams"), help=t("net.load_help"))
    table = network.beams.loc[selection.beams.index] if selection.is_narrowed else network.beams
    table = table.sort_values("demand", ascending=False, kind="stable")
    table[["demand", "load", "load_faded"]] *= 100
    formats = {name: (t(f"beam.{name}"), spec) for name, spec in _BEAM_COLUMNS.items()}
    if selection.plan.existing is None:
        del formats["existing"]
    ui.grid(table[["beam_id", "gateway", *formats]], formats)
    st.caption(f"{t('plan.whole_lists')} {t('net.beams_about')}")


def show() -> None:
    """Draw the Network page."""
    map_column, side = st.columns([6, 5], gap="medium")
    story = results.story(current())
    plan = story.selection.plan
    with st.spinner(t("app.computing")):
        network = current().cached("network", plan, lambda: assess_network(plan))
    with side, st.container(gap="xsmall"):
        sky = _load(story, network)
        _failures(network)
        _capacity(network)
    with map_column, st.container(gap="xsmall"):
        selection_bar()
        load_map(network, story.selection, sky)
    _gateways(network)
    _beams(network, story.selection)
    readings_panel(plan)
