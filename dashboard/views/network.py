"""The Network page: the satellite's capacity, its gateways and its beams."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from dashboard import ui
from dashboard.i18n import lang, num, t
from dashboard.map.frame import show_map
from dashboard.map.load import by_load
from dashboard.map.scene import by_gateway, gateway_colors, mark_beam
from dashboard.panels import controls
from dashboard.panels.network_details import every_beam, gateways_in_rain
from dashboard.panels.readings import readings_in, readings_panel
from dashboard.place.beam import beam_card
from dashboard.stage import details_choice, present_button, stage
from dashboard.work import results
from dashboard.work.session import Subject, current, session
from sgdc_core.analysis.facts import Facts
from sgdc_core.country.network import Network
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.language import paragraph
from sgdc_core.planning.allocation import FULL
from sgdc_core.scenario import PLAN_SETTINGS
from sgdc_core.selection.selection import Selection
from sgdc_core.words.existing_sentences import overfull_sentences
from sgdc_core.words.setup_warnings import gateway_sentences, network_losses, spectrum_warning

_COLORINGS = ("gateways", "load", "load_faded")


def _clicked(click: dict[str, Any]) -> None:
    """Open the card of the beam under a click, or close it if there is none."""
    work = current()
    point = np.array([click["lat"]]), np.array([wrap_longitude(click["lon"])])
    work.view_state.network_beam = work.layout.serving_beam(*point, work.scenario.satellite_lon_deg).item()


def _totals(network: Network) -> None:
    """Show the satellite's capacity beside the published one, and its working beams."""
    published = current().setup.satellite.published_gbps
    total = len(network.beams)
    ui.figures(
        *(
            ui.Figure(
                t(f"net.{way}"),
                num(network.gbps(way), ".1f"),
                "Gb/s",
                t("net.capacity_help"),
                t("net.as_published", gbps=gbps),
            )
            for way, gbps in published.items()
        ),
        ui.Figure(t("net.working"), num(total - len(network.lost())), beneath=t("net.of_beams", count=total)),
    )
    for message in spectrum_warning(current().setup):
        ui.notice("warning", message)
    controls.changed_settings(*PLAN_SETTINGS)


def _switch(name: str, is_on: bool) -> None:
    work = current()
    others = [each for each in work.gateways_down if each != name]
    work.switch_off(others if is_on else [*others, name])


def _gateways(network: Network) -> None:
    """Draw a row for each gateway, with its switch and what it carries."""
    work = current()
    st.subheader(t("net.switches"), help=t("net.switch_off_help"), anchor=False)
    for (name, gateway), color in zip(
        network.by_gateway().iterrows(), gateway_colors().values(), strict=True
    ):
        is_on = name not in work.gateways_down
        carries = t("net.carries", beams=int(gateway["beams"]), gbps=gateway["forward_mbps"] / 1000)
        is_waiting = name == work.setup.satellite.backup_gateway and not gateway["beams"]
        state = t("map.gateway_down") if not is_on else t("net.waiting") if is_waiting else carries
        with st.container(
            key=f"gateway-{color[1:]}", horizontal=True, wrap=False, vertical_alignment="center"
        ):
            ui.bound(st.toggle, f"gateway-{name}", is_on, partial(_switch, name), name, width="stretch")
            st.html(f'<p class="sgdc small">{state} <i style="background:{color}"></i></p>', width="content")


def _load(network: Network, column: str) -> None:
    """Say how many beams the list fills, in clear sky or in rain."""
    plan = results.site_plan(current())
    beams = network.beams
    full = int((beams["full"] | (beams[column] > FULL)).sum())
    overfull = paragraph(overfull_sentences(Facts(Selection.whole(plan)).existing), lang())
    ui.text(f"{t(f'net.full_{column}', count=full)} {overfull}", "small")


def show() -> None:
    """Draw the Network page."""
    work = current()
    view = work.view_state
    network = results.network(work)
    has_sites = not work.has_no_list or work.existing is not None
    coloring = view.network_colors if has_sites else "gateways"
    beam_index = view.network_beam if view.network_beam < len(network.beams) else -1
    session().subject = Subject(setup=work.setup)
    page = stage()
    with page.head:
        ui.text(t("net.title"), tag="h2")
        ui.text(t("net.about"), "quiet")
        _totals(network)
    with page.body:
        if coloring != "gateways":
            _load(network, coloring)
        _gateways(network)
        if beam_index >= 0:
            beam_card(beam_index)
        if failures := [*gateway_sentences(work.setup), *network_losses(network)]:
            ui.text(paragraph(failures, lang()), "notice gateway_down small")
        if beam_index < 0:
            ui.text(t("net.click"), "quiet")
    with page.map:
        scene = by_gateway() if coloring == "gateways" else by_load(network, coloring)
        mark_beam(scene, beam_index, with_interfering=False)
        show_map("network", scene, _clicked)
    with page.over:
        if has_sites:
            labels = {name: t(f"layer.{name}") for name in _COLORINGS}
            with st.container(key="layer", width="content"):
                ui.menu(
                    labels[coloring],
                    "colors",
                    labels,
                    partial(setattr, view, "network_colors"),
                    icon=":material/layers:",
                )
        present_button()
    plan = results.site_plan(work)
    details = {"gateways": partial(gateways_in_rain, network), "beams": partial(every_beam, network)}
    if readings_in(plan):
        details["readings"] = partial(readings_panel, plan)
    details_choice(page, view, "network_detail", "net_detail", details)
