"""The study's other equations, each with a few controls and a plot."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from dashboard import ui
from dashboard.charts.base import figure, line
from dashboard.i18n import num, t
from dashboard.work.visit import Subject, current, visit
from sgdc_core.satellite import antenna
from sgdc_core.satellite.modcods import modcod_table
from sgdc_core.study import equations
from sgdc_core.words import palette


def _steps(first: float, last: float, step: float) -> list[float]:
    return np.round(np.arange(first, last + step / 2, step), 6).tolist()


def _slider(name: str, label: str, steps: list[float], default: float, unit: str = "") -> float:
    labels, inputs = {step: num(step, unit=unit) for step in steps}, current().view_state.equations.inputs
    value = ui.entry(st.select_slider, inputs, name, default, label, options=steps, format_func=labels.get)
    stated = [visit().subject.name, f"{label}: {labels[value]}"]
    visit().subject = visit().subject._replace(name=" · ".join(part for part in stated if part))
    return value


def _bit_errors() -> go.Figure:
    direction = ui.pick(current().view_state.equations, "standard", "standard", ["forward", "return"])
    modes = modcod_table()[modcod_table()["link"] == direction]
    ebn0_db = np.linspace(0, 16, 161)
    colors = dict(zip(("QPSK", "8PSK", "16QAM", "16APSK", "32APSK"), palette.SERIES, strict=False))
    traces = [
        line(ebn0_db, equations.bit_error_rate(ebn0_db, name), t("eq.uncoded", name=name), colors[name])
        for name in equations.BITS_PER_SYMBOL
    ]
    for name, coded in modes.groupby("modulation", sort=False):
        traces.append(
            go.Scatter(
                x=equations.ebn0_db(
                    coded["threshold_esn0_db"].to_numpy(), coded["bits_per_symbol"].to_numpy()
                ),
                y=[equations.TARGET_BER] * len(coded),
                text=coded["name"],
                name=t("eq.coded", name=name),
                mode="markers",
                marker={"color": colors[name], "symbol": "diamond", "size": 9},
                hoverinfo="text+x",
            )
        )
    axis = {"type": "log", "range": [-8, 0], "exponentformat": "power", "hoverformat": ".1e"}
    return figure(traces, "Eb/N0 (dB)", t("eq.ber_axis"), 380, yaxis=axis)


def _aperture() -> go.Figure:
    scenario = current().scenario
    visit().subject = Subject(setup=current().setup)
    power_w = _slider("eq_power", t("setting.tx_power_w"), _steps(1, 20, 1), 3.0, " W")
    feed_db = _slider("eq_feed", t("eq.feed_loss"), _steps(0, 3, 0.25), 0.0, " dB")
    dish_m = np.linspace(0.4, 3, 131)
    up, down = (
        antenna.dish_gain_dbi(dish_m, freq_ghz, scenario.dish_efficiency)
        for freq_ghz in (scenario.uplink_ghz, scenario.downlink_ghz)
    )
    traces = [
        line(dish_m, antenna.eirp_dbw(power_w, up, feed_db), "EIRP (dBW)", palette.SERIES[0]),
        line(
            dish_m,
            antenna.figure_of_merit_db_k(down, scenario.system_noise_k, feed_db),
            "G/T (dB/K)",
            palette.SERIES[1],
        ),
    ]
    return figure(traces, t("eq.dish_axis"), "EIRP (dBW), G/T (dB/K)")


def _back_off() -> go.Figure:
    saturation = _slider("eq_saturation", t("eq.saturation"), _steps(-100, -80, 1), -90.0, " dBW/m²")
    slope = _slider("eq_slope", t("eq.slope"), _steps(0.5, 1, 0.05), 0.8)
    offset_db = _slider("eq_offset", t("eq.offset"), _steps(-6, 0, 0.5), -3.0, " dB")
    flux = np.linspace(-115, saturation, 101)
    input_db = equations.input_back_off_db(saturation, flux)
    traces = [
        line(flux, input_db, t("eq.input"), palette.SERIES[0]),
        line(
            flux, equations.output_back_off_db(input_db, slope, offset_db), t("eq.output"), palette.SERIES[1]
        ),
    ]
    return figure(traces, t("eq.flux_axis"), "Back-off (dB)", xaxis_range=[-115, -80])


def _reliability() -> go.Figure:
    mttf_years = _slider("eq_mttf", t("eq.mttf"), _steps(10, 300, 10), 100.0)
    life_years = _slider("eq_life", t("eq.life"), _steps(5, 25, 1), 18.0)
    years = np.linspace(0, life_years, 101)
    exact = equations.reliability(years, mttf_years)
    st.metric(t("eq.failure"), num(100 * (1 - exact[-1]), ".1f", "%"))
    traces = [
        line(years, 100 * exact, "e<sup>−λt</sup>", palette.SERIES[0]),
        line(
            years,
            100 * equations.linear_reliability(years, mttf_years),
            "1 − λt",
            palette.SERIES[1],
            dash="dot",
        ),
    ]
    return figure(traces, t("eq.years_axis"), t("eq.reliability_axis"))


def _dimensioning() -> go.Figure:
    count = int(_slider("eq_gateways", t("eq.gateways"), _steps(1, 8, 1), 4.0))
    gbps = []
    for direction, (band_ghz, usual) in equations.STUDY_DIMENSIONING.items():
        bits_per_hz = _slider(
            f"eq_{direction}", t(f"eq.{direction}_efficiency"), _steps(0.5, 4.5, 0.1), usual, " bit/s/Hz"
        )
        gbps.append(equations.dimensioned_gbps(band_ghz, bits_per_hz, count))
    st.metric(t("eq.total"), num(sum(gbps), ".1f", " Gb/s"))
    directions = [t(f"net.{direction}") for direction in current().setup.satellite.published_gbps]
    sides = (
        ("eq.dimensioned", gbps, palette.ACCENT),
        ("net.published", list(current().setup.satellite.published_gbps.values()), palette.NEUTRAL),
    )
    bars = [
        go.Bar(
            x=directions,
            y=values,
            name=t(key),
            marker={"color": color},
            text=[num(value, ".1f") for value in values],
        )
        for key, values, color in sides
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
    name = ui.pick(current().view_state.equations, "name", "equation", list(_PLOTS))
    inputs, plot = st.columns([2, 3], gap="large")
    with inputs:
        st.markdown(t(f"eq.{name}_about"))
        drawing = _PLOTS[name]()
    with plot:
        ui.chart(drawing, f"equation-{name}", t(f"equation.{name}"), heading=False)
