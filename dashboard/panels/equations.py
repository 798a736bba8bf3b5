"""The study's other equations, each with a few controls and a plot."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from dashboard import ui
from dashboard.charts.base import figure, line
from dashboard.i18n import num, t
from dashboard.work.session import Subject, current, session
from sgdc_core.satellite import antenna
from sgdc_core.satellite.modcods import modcod_table
from sgdc_core.study import equations
from sgdc_core.words import palette


def _steps(first: float, last: float, step: float) -> list[float]:
    """The values from `first` to `last`, both included, `step` apart."""
    return np.round(np.arange(first, last + step / 2, step), 6).tolist()


def _slider(name: str, label: str, steps: list[float], default: float, unit: str = "") -> float:
    """Draw a slider and return its value, which is also added to the chart's caption."""
    labels = {step: num(step, unit=unit) for step in steps}
    inputs = current().view_state.equations.inputs
    value = ui.entry(st.select_slider, inputs, name, default, label, options=steps, format_func=labels.get)
    subject = session().subject
    caption = f"{label}: {labels[value]}"
    if subject.name:
        caption = f"{subject.name} · {caption}"
    session().subject = subject._replace(name=caption)
    return value


def _coded_modes(modulation: str, modes: pd.DataFrame, color: str) -> go.Scatter:
    """A marker for each of a modulation's modes, at the Eb/N0 where it reaches the target error rate."""
    ebn0_db = equations.ebn0_db(modes["threshold_esn0_db"].to_numpy(), modes["bits_per_symbol"].to_numpy())
    return go.Scatter(
        x=ebn0_db,
        y=[equations.TARGET_BER] * len(modes),
        text=modes["name"],
        name=t("eq.coded", name=modulation),
        mode="markers",
        marker={"color": color, "symbol": "diamond", "size": 9},
        hoverinfo="text+x",
    )


def _bit_errors() -> go.Figure:
    """Draw the choice of standard, and return the chart of bit error rates with and without coding."""
    direction = ui.pick(current().view_state.equations, "standard", "standard", ["forward", "return"])
    every_mode = modcod_table()
    modes = every_mode[every_mode["link"] == direction]
    ebn0_db = np.linspace(0, 16, 161)
    colors = dict(zip(("QPSK", "8PSK", "16QAM", "16APSK", "32APSK"), palette.SERIES, strict=False))
    traces = []
    for name in equations.BITS_PER_SYMBOL:
        error_rate = equations.bit_error_rate(ebn0_db, name)
        traces.append(line(ebn0_db, error_rate, t("eq.uncoded", name=name), colors[name]))
    for name, coded in modes.groupby("modulation", sort=False):
        traces.append(_coded_modes(name, coded, colors[name]))
    axis = {"type": "log", "range": [-8, 0], "exponentformat": "power", "hoverformat": ".1e"}
    return figure(traces, "Eb/N0 (dB)", t("eq.ber_axis"), 380, yaxis=axis)


def _aperture() -> go.Figure:
    """Draw the sliders, and return the chart of a terminal's EIRP and G/T against its dish's size."""
    scenario = current().scenario
    session().subject = Subject(setup=current().setup)
    power_w = _slider("eq_power", t("setting.tx_power_w"), _steps(1, 20, 1), 3.0, " W")
    feed_db = _slider("eq_feed", t("eq.feed_loss"), _steps(0, 3, 0.25), 0.0, " dB")
    dish_m = np.linspace(0.4, 3, 131)
    uplink_gain_dbi = antenna.dish_gain_dbi(dish_m, scenario.uplink_ghz, scenario.dish_efficiency)
    downlink_gain_dbi = antenna.dish_gain_dbi(dish_m, scenario.downlink_ghz, scenario.dish_efficiency)
    eirp_dbw = antenna.eirp_dbw(power_w, uplink_gain_dbi, feed_db)
    merit_db_k = antenna.figure_of_merit_db_k(downlink_gain_dbi, scenario.system_noise_k, feed_db)
    traces = [
        line(dish_m, eirp_dbw, "EIRP (dBW)", palette.SERIES[0]),
        line(dish_m, merit_db_k, "G/T (dB/K)", palette.SERIES[1]),
    ]
    return figure(traces, t("eq.dish_axis"), "EIRP (dBW), G/T (dB/K)")


def _back_off() -> go.Figure:
    """Draw the sliders, and return the chart of input and output back-off against flux density."""
    saturation = _slider("eq_saturation", t("eq.saturation"), _steps(-100, -80, 1), -90.0, " dBW/m²")
    slope = _slider("eq_slope", t("eq.slope"), _steps(0.5, 1, 0.05), 0.8)
    offset_db = _slider("eq_offset", t("eq.offset"), _steps(-6, 0, 0.5), -3.0, " dB")
    flux = np.linspace(-115, saturation, 101)
    input_db = equations.input_back_off_db(saturation, flux)
    output_db = equations.output_back_off_db(input_db, slope, offset_db)
    traces = [
        line(flux, input_db, t("eq.input"), palette.SERIES[0]),
        line(flux, output_db, t("eq.output"), palette.SERIES[1]),
    ]
    return figure(traces, t("eq.flux_axis"), "Back-off (dB)", xaxis_range=[-115, -80])


def _reliability() -> go.Figure:
    """Draw the sliders and the chance of failure, and return the chart of reliability over the years."""
    mttf_years = _slider("eq_mttf", t("eq.mttf"), _steps(10, 300, 10), 100.0)
    life_years = _slider("eq_life", t("eq.life"), _steps(5, 25, 1), 18.0)
    years = np.linspace(0, life_years, 101)
    exact = equations.reliability(years, mttf_years)
    st.metric(t("eq.failure"), num(100 * (1 - exact[-1]), ".1f", "%"))
    linear = equations.linear_reliability(years, mttf_years)
    traces = [
        line(years, 100 * exact, "e<sup>−λt</sup>", palette.SERIES[0]),
        line(years, 100 * linear, "1 − λt", palette.SERIES[1], dash="dot"),
    ]
    return figure(traces, t("eq.years_axis"), t("eq.reliability_axis"))


def _bars(directions: list[str], gbps: list[float], name: str, color: str) -> go.Bar:
    """A bar for each direction, labelled with its value."""
    labels = [num(value, ".1f") for value in gbps]
    return go.Bar(x=directions, y=gbps, name=name, marker={"color": color}, text=labels)


def _dimensioning() -> go.Figure:
    """Draw the sliders and the total, and return the chart of dimensioned and published capacity."""
    gateways = int(_slider("eq_gateways", t("eq.gateways"), _steps(1, 8, 1), 4.0))
    gbps = []
    for direction, (band_ghz, usual) in equations.STUDY_DIMENSIONING.items():
        bits_per_hz = _slider(
            f"eq_{direction}", t(f"eq.{direction}_efficiency"), _steps(0.5, 4.5, 0.1), usual, " bit/s/Hz"
        )
        gbps.append(equations.dimensioned_gbps(band_ghz, bits_per_hz, gateways))
    st.metric(t("eq.total"), num(sum(gbps), ".1f", " Gb/s"))
    published_gbps = current().setup.satellite.published_gbps
    directions = [t(f"net.{direction}") for direction in published_gbps]
    bars = [
        _bars(directions, gbps, t("eq.dimensioned"), palette.ACCENT),
        _bars(directions, list(published_gbps.values()), t("net.published"), palette.NEUTRAL),
    ]
    return figure(bars, t("eq.direction_axis"), t("eq.gbps_axis"))


_PLOTS = {
    "ber": _bit_errors,
    "aperture": _aperture,
    "back_off": _back_off,
    "reliability": _reliability,
    "dimensioning": _dimensioning,
}


def show_equations() -> None:
    """Draw the choice of equation, and the chosen one's controls beside its chart."""
    name = ui.pick(current().view_state.equations, "name", "equation", list(_PLOTS))
    inputs, plot = st.columns([2, 3], gap="large")
    with inputs:
        st.markdown(t(f"eq.{name}_about"))
        drawing = _PLOTS[name]()
    with plot:
        ui.chart(drawing, f"equation-{name}", t(f"equation.{name}"), heading=False)
