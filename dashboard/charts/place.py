"""Charts of one place's link, and of a few places side by side."""

from html import escape
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from dashboard.charts.base import figure, line, scale
from dashboard.i18n import num, t, words
from sgdc_core.language import excerpt
from sgdc_core.study.spectrum import BANDS_GHZ
from sgdc_core.words import palette
from sgdc_core.words.place_sentences import rain_in_words

_FAILED = palette.OUTCOMES["below_target"]
_RAIN_SHARE = 0.73  # of the width of the chart of speeds; the rest is where the link has failed


def _note(text: str, x: float, y: float, **options: Any) -> dict[str, Any]:
    """An annotation, placed in shares of the plot unless the options name an axis."""
    return {"text": text, "x": x, "y": y, "xref": "paper", "yref": "paper", "showarrow": False} | options


def _colored(text: str, color: str) -> str:
    return f'<span style="color:{color}">{text}</span>'


def _table_of_cases(site: pd.Series) -> list[dict[str, Any]]:
    """The legend of the cases, in the right margin: each one's name, its rate here and in the study."""

    def cell(text: str, pixels: int, y: float, side: str = "right", **options: Any) -> dict[str, Any]:
        return _note(
            text, 1, y, xshift=pixels * scale(), xanchor=side, yanchor="middle", align="left", **options
        )

    notes = [cell(t("chart.here"), 166, 1.06), cell(t("chart.study"), 212, 1.06)]
    for (case, color), y in zip(palette.CASES.items(), (0.8, 0.44, 0.08), strict=True):
        sample = "╍╍" if case == "case3" else "━━"
        name = f"{_colored(sample, color)} {t(f'chart.{case}')}"
        here, study = (num(site[column], ",.0f") for column in (f"local_{case}_mbps", f"{case}_mbps"))
        notes += [cell(name, 10, y, "left"), cell(f"<b>{here}</b>", 166, y), cell(study, 212, y)]
    return notes


def cases_across_beam(across: pd.DataFrame, site: pd.Series, name: str) -> go.Figure:
    """A line for each of the study's cases, from the beam's centre to its edge, with the place marked."""
    is_place = across["is_place"].to_numpy()
    here = across["to_edge"][is_place].item()
    lines = []
    for case, color in palette.CASES.items():
        mbps = across[f"local_{case}_mbps"].to_numpy()
        curve = line(
            across["to_edge"].to_numpy(),
            mbps,
            t(f"case.{case}"),
            color,
            dash="dot" if case == "case3" else None,
        )
        lines.append(curve.update(mode="lines+markers", marker_size=9 * is_place, marker_opacity=1))
    side = "left" if here < 0.2 else "right" if here > 0.8 else "center"
    label = _colored(f"<b>{escape(excerpt(name, 22))}</b>", palette.PLACE)
    return figure(
        lines,
        "",
        "",
        showlegend=False,
        hovermode="x unified",
        margin={"r": 214 * scale(), "t": 20 * scale(), "b": 22 * scale()},
        xaxis={"range": [-0.02, 1.02], "showticklabels": False, "unifiedhovertitle": {"text": "Mb/s"}},
        yaxis={"rangemode": "tozero", "nticks": 5, "hoverformat": ",.0f"},
        shapes=[
            {
                "type": "line",
                "x0": here,
                "x1": here,
                "y0": 0,
                "y1": 1,
                "yref": "paper",
                "layer": "below",
                "line": {"color": palette.PLACE, "width": 1.5},
            }
        ],
        annotations=[
            _note(label, here, 1, xref="x", xanchor=side, yanchor="bottom"),
            _note(t("chart.centre"), 0, 0, xanchor="left", yanchor="top"),
            _note(t("chart.edge"), 1, 0, xanchor="right", yanchor="top"),
            *_table_of_cases(site),
        ],
    )


def _pointing_texts(speeds: pd.DataFrame) -> list[str]:
    """What the pointer shows in each rain: both speeds, and the hours a year with more."""
    return [
        t("chart.speeds_clear" if pd.isna(row["hours_with_more"]) else "chart.speeds_at", **row)
        for row in speeds.to_dict("records")
    ]


def speeds_in_rain(speeds: pd.DataFrame, outage_hours: float) -> go.Figure:
    """Each direction's rate as the rain grows, up to the rain in which the link fails."""
    heaviest = speeds["rain_mm_h"].iat[-1]
    pointing = {"hovertext": _pointing_texts(speeds), "hoverinfo": "text", "fill": "tozeroy"}
    curves, notes = [], []
    axes: dict[str, Any] = {}
    for direction, number, domain, spec in (
        ("forward", "", [0.55, 1], ",.0f"),
        ("return", "2", [0, 0.45], ".3g"),
    ):
        mbps, axis = speeds[f"{direction}_mbps"].to_numpy(), f"y{number}"
        curve = line(speeds["rain_mm_h"].to_numpy(), mbps, "", palette.ACCENT, shape="hv", width=1.5)
        curves.append(curve.update(pointing, yaxis=axis, fillcolor="rgba(0,114,178,0.18)"))
        axes[f"yaxis{number}"] = {"domain": domain, "range": [0, 1.5 * mbps[0]], "visible": False}
        near_end = mbps[speeds["rain_mm_h"] >= 0.88 * heaviest].max()
        above = {"xref": "x", "yref": axis, "yanchor": "bottom"}
        notes += [
            _note(
                t(f"chart.{direction}"),
                0,
                domain[0],
                xanchor="left",
                yanchor="bottom",
                align="left",
                xshift=-88 * scale(),
            ),
            _note(num(round(mbps[0], 1), spec, " Mb/s"), 0, mbps[0], xanchor="left", **above),
            _note(num(round(mbps[-1], 1), spec), heaviest, near_end, xanchor="right", **above),
        ]
    rain = t("chart.rain", rain=words(rain_in_words(round(heaviest))), rate=heaviest)
    failed = t("chart.no_link", hours=num(outage_hours, ",.0f" if outage_hours >= 10 else ".1f"))
    notes += [
        _note(t("chart.clear"), 0, 0, xanchor="left", yanchor="top"),
        _note(rain, _RAIN_SHARE, 0, xanchor="center", yanchor="top"),
        _note(failed, (1 + _RAIN_SHARE) / 2, 0.5, xanchor="center"),
    ]
    where_failed = {
        "type": "rect",
        "xref": "paper",
        "yref": "paper",
        "x0": _RAIN_SHARE,
        "x1": 1,
        "y0": 0,
        "y1": 1,
    }
    return figure(
        curves,
        "",
        "",
        showlegend=False,
        hoverdistance=60,
        margin={"l": 88 * scale(), "r": 0, "t": 0, "b": 22 * scale()},
        xaxis={"range": [0, heaviest / _RAIN_SHARE], "visible": False},
        shapes=[where_failed | {"fillcolor": _FAILED, "opacity": 0.12, "line": {"width": 0}}],
        annotations=notes,
        **axes,
    )


def cases_side_by_side(names: list[str], mbps: pd.DataFrame, height: int = 240) -> go.Figure:
    """A group of bars for each place. `mbps` has a row for each, and a column for each case."""
    bars = [
        go.Bar(
            y=mbps[column],
            name=t(f"case.{case}"),
            marker={"color": color},
            text=[num(value, ",.0f") for value in mbps[column]],
            textposition="outside",
            textfont={"size": round(13 * scale())},
            constraintext="none",
            cliponaxis=False,
            hoverinfo="name+y",
        )
        for column, (case, color) in zip(mbps, palette.CASES.items(), strict=True)
    ]
    places = {
        "tickvals": list(range(len(names))),
        "ticktext": [escape(name) for name in names],
        "tickangle": 0,
    }
    hidden = {"visible": False, "range": [0, 1.25 * mbps.max(axis=None)]}
    return figure(bars, "", "", round(height * scale()), xaxis=places, yaxis=hidden, bargap=0.12, margin_r=0)


def across_frequency(attenuation: pd.DataFrame) -> go.Figure:
    """A curve for each attenuation term against frequency, with each band's downlink and uplink shaded."""
    terms = ("atmosphere_db", "rain_db", "cloud_db", "gas_db", "scintillation_db")
    curves = []
    for term, color in zip(terms, palette.SERIES, strict=False):
        curves.append(line(attenuation.index, attenuation[term], t(f"label.{term}"), color))
    drawing = figure(curves, t("axis.frequency"), t("axis.attenuation"), 400, hovermode="x unified")
    for band, spans in BANDS_GHZ.items():
        for (low, high), arrow in zip(spans, "↓↑", strict=True):
            drawing.add_vrect(low, high, fillcolor=palette.NEUTRAL, opacity=0.2, line_color=palette.NEUTRAL)
            height = 1 if arrow == "↓" else 0.9
            drawing.add_annotation(
                x=(low + high) / 2, y=height, yref="paper", text=band + arrow, showarrow=False
            )
    return drawing
