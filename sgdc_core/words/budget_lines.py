"""A site's link budget as one table, for the page, its download, the command and the report."""

from typing import Any, NamedTuple

import numpy as np

from sgdc_core.arrays import FloatArray
from sgdc_core.budget.link import reserve_db, shannon_mbps
from sgdc_core.language import CORE_TEXTS, number
from sgdc_core.satellite.antenna import dish_gain_dbi
from sgdc_core.satellite.modcods import DIRECTIONS, Direction
from sgdc_core.scenario import outage_pct
from sgdc_core.sites.chain import Trace

BUDGET_COLUMNS = tuple(f"{direction}_{sky}" for direction in DIRECTIONS for sky in ("clear", "faded"))


class Line(NamedTuple):
    """How a line is shown, and how it follows from those above it. An input has no formula."""

    unit: str
    spec: str
    formula: str = ""


def _db(formula: str = "") -> Line:
    return Line("dB", ".2f", formula)


_FADE = "(−atmosphere + part_gas in clear sky)"
SECTIONS = {
    "inputs": {
        "latitude": Line("°", ".4f"),
        "longitude": Line("°", ".4f"),
        "altitude": Line("m", ",.0f"),
        "range": Line("km", ",.0f"),
        "elevation": Line("°", ".2f"),
        "rain_rate": Line("mm/h", ".1f"),
        "rain_height": Line("km", ".2f"),
        "editions": Line("", ""),
        "time_share": Line("%", ".10g"),
        "frequency": Line("GHz", ".10g"),
        "dish": Line("m", ".10g"),
        "aperture_efficiency": Line("", ".10g"),
        "dish_gain": Line("dBi", ".2f", "10 log(aperture_efficiency × (π × dish × frequency ÷ 0.299792)²)"),
        "amplifier": Line("W", ".10g"),
        "noise": Line("K", ".10g"),
        "beam_eirp": Line("dBW", ".2f"),
        "sharing": Line("", ".0f"),
        "beam_gt": Line("dB/K", ".2f"),
        "symbol_rate": Line("Msym/s", ".3g"),
        "reserve": _db("20 log(dish ÷ 0.8) + 10 log(amplifier ÷ 3)"),
        "given_feeder_cn": _db(),
        "given_beam_ci": _db(),
        "given_other_ci": _db(),
        "part_gas": _db(),
        "part_cloud": _db(),
        "part_rain": _db(),
        "part_scintillation": _db(),
    },
    "signal": {
        "eirp": Line("dBW", ".2f", "↓ beam_eirp − 10 log(sharing); ↑ 10 log(amplifier) + dish_gain"),
        "beam_offset": _db(),
        "pointing": _db(),
        "path_loss": _db("−(92.44 + 20 log(frequency) + 20 log(range))"),
        "gt": Line("dB/K", ".2f", "↓ dish_gain − 10 log(noise); ↑ beam_gt"),
        "boltzmann": Line("dB(Hz·K/W)", ".2f"),
        "bandwidth": Line("dBHz", ".2f", "−10 log(symbol_rate × 10⁶)"),
        "atmosphere": _db("part_gas − √((part_rain + part_cloud)² + part_scintillation²)"),
        "rain_noise": _db(
            "−10 log(1 + 275 × (10^(part_gas in clear sky ÷ 10)"
            " − 10^((part_gas + part_cloud + part_rain) ÷ 10)) ÷ noise)"
        ),
        "back_off": _db(f"−max(0, reserve − {_FADE})"),
        "cn": _db("Σ eirp … back_off"),
    },
    "interference": {
        "shift": _db(f"10 log(8 ÷ symbol_rate) + min(0, reserve − {_FADE})"),
        "feeder_cn": _db("given_feeder_cn + shift"),
        "beam_ci": _db("given_beam_ci + shift"),
        "other_ci": _db("given_other_ci + shift"),
        "cnir": _db("−10 log Σ 10^(−x ÷ 10), x = cn, feeder_cn, beam_ci, other_ci"),
    },
    "modem": {
        "modcod": Line("", ""),
        "threshold": _db(),
        "margin": _db("cnir − threshold"),
        "carriers": Line("", ".0f"),
        "efficiency": Line("", ".3f"),
        "overhead": Line("%", ".10g"),
        "rate": Line("Mb/s", ",.1f", "carriers × symbol_rate × efficiency × (1 − overhead ÷ 100)"),
        "shannon": Line("Mb/s", ",.1f", "carriers × symbol_rate × log₂(1 + 10^(cnir ÷ 10))"),
    },
}
LINES = {name: line for section in SECTIONS.values() for name, line in section.items()}
TOTALS = ("cn", "cnir", "rate")


def _place(trace: Trace) -> dict[str, Any]:
    """The inputs that are the same in both directions and in any weather."""
    scenario = trace.link.scenario
    return {
        "latitude": trace.climate.lat_deg,
        "longitude": trace.lon_deg,
        "altitude": trace.altitude_m,
        "range": trace.link.range_km,
        "elevation": trace.look.elevation_deg,
        "rain_rate": trace.climate.r001_mm_h,
        "rain_height": trace.climate.rain_height_km,
        "editions": f"{scenario.itu_edition}, {scenario.rain_map}".replace("p", "P."),
        "dish": scenario.dish_m,
        "aperture_efficiency": scenario.dish_efficiency,
        "given_other_ci": scenario.other_ci_db,
        "overhead": scenario.overhead_pct,
    }


def _column(trace: Trace, direction: Direction, percent_time: float | None) -> dict[str, Any]:
    """One direction's lines. The sky is clear if `percent_time` is None."""
    link, scenario = trace.link, trace.link.scenario
    budget, path = link.budget(direction, percent_time), link.path(direction)
    fade = path.clear if percent_time is None else path.exceeded(percent_time)
    lines: dict[str, Any] = {} if percent_time is None else {"time_share": percent_time}
    carriers: FloatArray | int = link.carriers if direction == "forward" else 1
    if direction == "forward":
        lines |= {"noise": scenario.system_noise_k, "beam_eirp": link.beam_eirp_dbw}
        lines |= {"sharing": link.satellite.carriers_in_full_beam}
        lines |= {"given_feeder_cn": link.feeder_cn_db, "given_beam_ci": link.ci_db}
    else:
        lines |= {"amplifier": scenario.tx_power_w, "beam_gt": link.beam_gt_db_k}
        lines |= {
            "reserve": reserve_db(scenario),
            "shift": link.return_shift_db(fade, budget.symbol_rate_msym_s),
        }
        lines |= {"given_feeder_cn": scenario.return_feeder_cn_db, "given_beam_ci": link.return_ci_db}
    return {
        **_place(trace),
        **lines,
        **{f"part_{name.removesuffix('_db')}": 0 - loss_db for name, loss_db in fade._asdict().items()},
        **budget.lines,
        **budget.impairments,
        "frequency": path.freq_ghz,
        "dish_gain": dish_gain_dbi(scenario.dish_m, path.freq_ghz, scenario.dish_efficiency),
        "symbol_rate": budget.symbol_rate_msym_s,
        "cn": budget.cn_db,
        "cnir": budget.cnir_db,
        "modcod": budget.modcod,
        "threshold": budget.threshold_db,
        "margin": budget.cnir_db - budget.threshold_db,
        "carriers": carriers,
        "efficiency": budget.bits_per_symbol,
        "rate": budget.mbps,
        "shannon": shannon_mbps(carriers * budget.symbol_rate_msym_s, budget.cnir_db),
    }


def budget_values(trace: Trace) -> dict[str, dict[str, Any]]:
    """For each of `LINES`, its value in those of `BUDGET_COLUMNS` that have it. The trace is of one site."""
    shares = (None, outage_pct(trace.link.scenario))
    columns = [_column(trace, direction, share) for direction in DIRECTIONS for share in shares]
    by_name = dict(zip(BUDGET_COLUMNS, columns, strict=True))
    return {
        line: {name: np.asarray(column[line]).item() for name, column in by_name.items() if line in column}
        for line in LINES
    }


class Row(NamedTuple):
    """A line in words. It has one cell if that holds for all of `BUDGET_COLUMNS`, and else one for each."""

    name: str
    label: str
    cells: list[str]


def budget_rows(trace: Trace, lang: str) -> dict[str, list[Row]]:
    """The budget for people to read: the rows under each section's heading."""
    text, values, of_place = CORE_TEXTS.in_language(lang), budget_values(trace), _place(trace)

    def row(name: str, line: Line) -> Row:
        cells = []
        for column in BUDGET_COLUMNS:
            value = values[name].get(column, "")
            cells.append(value if isinstance(value, str) else number(value, line.spec, lang))
        label = f"{text(f'line.{name}')} ({line.unit})" if line.unit else text(f"line.{name}")
        return Row(name, label, cells[:1] if name in of_place else cells)

    return {
        text(f"budget.{heading}"): [row(name, line) for name, line in section.items()]
        for heading, section in SECTIONS.items()
    }
