"""Both budgets at Brasília, worked from itur, pyproj and plain arithmetic, as docs/worked-budget.md does."""

import csv
import json
import re
from functools import partial
from math import asin, cos, degrees, dist, log10, pi, radians, sin, sqrt

import numpy as np
import pytest
from pyproj import Transformer
from scipy.optimize import brentq
from scipy.special import jv

from sgdc_core import Scenario
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.sites import chain
from tests import helpers
from tests.helpers import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:::itur")
LAT, LON, METRES = -15.80, -47.88, 882
# itur follows P.618-13, and knows nothing of pilots or of the gateway, whose feed this keeps always up.
AS_ITUR = {"itu_edition": "p618-13", "overhead_pct": 0, "gateway_margin_db": 60}
at = partial(helpers.at, **AS_ITUR)
BRASILIA, BELEM = (LAT, LON, METRES), (-1.4554, -48.4898, 8)
SATELLITE = np.array([42_164.17 * cos(radians(-75)), 42_164.17 * sin(radians(-75)), 0])
TO_XYZ = Transformer.from_crs("EPSG:4979", "EPSG:4978")


def db(ratio):
    return 10 * log10(ratio)


def together(*ratios_db):
    return -db(sum(10 ** (-ratio / 10) for ratio in ratios_db))


def xyz(lat, lon, metres=0):
    return np.array(TO_XYZ.transform(lat, lon, metres)) / 1000


def range_and_elevation(lat, lon, metres):
    here = xyz(lat, lon, metres)
    up = xyz(lat, lon, metres + 1000) - here
    return dist(here, SATELLITE), degrees(asin(up @ (SATELLITE - here) / dist(here, SATELLITE)))


def path_loss(km, ghz):
    return 2 * db(4 * pi * km * 1e3 * ghz * 1e9 / 299_792_458)


def dish_gain(ghz):
    return db(0.65 * (pi * 0.8 * ghz * 1e9 / 299_792_458) ** 2)


def rows_of(name):
    return list(csv.DictReader((ROOT / "data" / name).read_text(encoding="utf-8").splitlines()))


def best_mode(link, cnir_db):
    modes = [
        m
        for m in rows_of("modcods.csv")
        if m["link"] == link and float(m["threshold_esn0_db"]) + 1 <= cnir_db
    ]
    return max(
        ((float(m["bits_per_symbol"]), f"{m['modulation']} {m['code_rate']}") for m in modes),
        default=(0, None),
    )


def serving_beam(site):
    def gain(beam):
        a, b = (
            xyz(*site) - SATELLITE,
            xyz(beam["center_lat_deg"], beam["center_lon_deg"]) - SATELLITE,
        )
        u = 1.6163 * sqrt(1 - (a @ b) ** 2 / (a @ a) / (b @ b)) / sin(radians(beam["beamwidth_deg"] / 2))
        return (2 * jv(1, u) / u) ** 2

    beams = [
        each["properties"] for each in json.loads((ROOT / "data/beams.geojson").read_bytes())["features"]
    ]
    serving = max(beams, key=gain)
    others = sum(gain(beam) for beam in beams if beam["color"] == serving["color"] and beam is not serving)
    return serving, db(gain(serving)), db(gain(serving) / others)


def weather_by(itur, lat, lon, metres, ghz, percent, dish=0.8):
    elevation = range_and_elevation(lat, lon, metres)[1]
    terms = itur.atmospheric_attenuation_slant_path(
        lat, lon, ghz, elevation, percent or 50, dish, hs=metres / 1000, eta=0.65, return_contributions=True
    )
    gas, cloud, rain, _, total = (float(term.value) for term in terms)
    return (total, gas + cloud + rain) if percent else (gas, gas)


def worked(itur, direction, percent):
    weather = partial(weather_by, itur)
    beam, offset, ci = serving_beam((LAT, LON, METRES))
    ghz = 20 if direction == "forward" else 30
    total, absorbed = weather(LAT, LON, METRES, ghz, percent)
    clear = weather(LAT, LON, METRES, ghz, None)[0]
    lines = {"beam_offset": offset, "pointing": -0.5, "boltzmann": -db(1.380649e-23), "atmosphere": -total}
    lines["path_loss"] = -path_loss(range_and_elevation(LAT, LON, METRES)[0], ghz)
    if direction == "forward":
        added_k = 275 * (10 ** (-clear / 10) - 10 ** (-absorbed / 10))
        lines |= {"eirp": 65 - db(4), "gt": dish_gain(20) - db(325), "rain_noise": -db((325 + added_k) / 325)}
        (gateway,) = (row for row in rows_of("gateways.csv") if row["name"] == beam["gateway"])
        where = float(gateway["lat_deg"]), float(gateway["lon_deg"])
        where += (1000 * float(itur.topographic_altitude(*where).value),)
        losses = path_loss(range_and_elevation(*where)[0], 30) + weather(*where, 30, None)[0]
        feeder, rates, carriers = 70 - losses + 20 + 228.6 - db(62.5e6), [62.5], beam["carriers"]
    else:
        lines |= {"eirp": db(3) + dish_gain(30), "gt": 20, "back_off": 0}
        feeder, rates, carriers = 25, [0.5, 1, 2, 4, 8], 1
    options = []
    for rate in rates:
        cn = sum(lines.values()) - db(rate * 1e6)
        shift = 0 if direction == "forward" else db(8 / rate) - (total - clear)
        cnir = together(cn, feeder + shift, ci + shift, 25 + shift)
        bits, mode = best_mode(direction, cnir)
        more = {
            "bandwidth": -db(rate * 1e6),
            "cn": cn,
            "feeder_cn": feeder + shift,
            "beam_ci": ci + shift,
            "other_ci": 25 + shift,
            "cnir": cnir,
        }
        options.append((carriers * rate * bits, mode, lines | more))
    return max(options, key=lambda option: option[0])


@pytest.mark.parametrize("direction", ["forward", "return"])
@pytest.mark.parametrize(("sky", "percent"), [("clear", None), ("faded", 0.5)])
def test_every_line(itur, direction, sky, percent):
    mbps, mode, expected = worked(itur, direction, percent)
    link = chain.trace_sites(*np.array([[LAT], [LON], [METRES]]), Scenario(**AS_ITUR), sgdc1()).link
    budget = link.budget(direction, percent)
    ours = budget.lines | budget.impairments | {"cn": budget.cn_db, "cnir": budget.cnir_db}
    assert {name: np.asarray(value).item() for name, value in ours.items()} == pytest.approx(
        expected, abs=0.05
    )
    assert budget.modcod[0] == mode
    assert at(LAT, LON, METRES)[f"{direction}_{sky}_mbps"] == pytest.approx(mbps)

    page = (ROOT / "docs/worked-budget.md").read_text(encoding="utf-8").replace("−", "-")
    printed = [float(number) for number in re.findall(r"-?\d+\.\d+", page)]
    for name, value in (expected | {"mbps": mbps}).items():
        assert min(abs(value - number) for number in printed) < 0.05, f"docs/worked-budget.md lacks {name}"


def test_flux_density_and_delay(itur):
    link = chain.trace_sites(*np.array([[LAT], [LON], [METRES]]), Scenario(**AS_ITUR), sgdc1()).link
    lines = worked(itur, "forward", None)[2]
    received_by_isotropic = sum(lines[name] for name in ("eirp", "beam_offset", "path_loss", "atmosphere"))
    isotropic_area = db((299_792_458 / 20e9) ** 2 / (4 * pi))
    assert link.flux_density_dbw_m2()[0] == pytest.approx(received_by_isotropic - isotropic_area, abs=0.02)
    km = range_and_elevation(LAT, LON, METRES)[0] + range_and_elevation(-22.9129, -43.2003, 0)[0]
    assert link.round_trip_ms()[0] == pytest.approx(2 * km / 299.792458, abs=0.01)


@pytest.mark.parametrize(
    ("site", "cnir_db", "mbps", "availability_pct"),
    [
        ((-15.80, -47.88, 882), 7.71, 1.30, 99.798),
        ((-29.79, -55.80, 142), 10.95, 2.60, 99.877),
        ((-1.4554, -48.4898, 8), -1.41, 0, 99.431),
    ],
)
def test_return_links_in_rain_worked_with_itur_and_pyproj(site, cnir_db, mbps, availability_pct):
    link = chain.trace_sites(*np.array(site, dtype=float)[:, None], Scenario(**AS_ITUR), sgdc1()).link
    budget = link.budget("return", 0.5)
    assert (budget.cnir_db + 10 * np.log10(budget.symbol_rate_msym_s / 0.5))[0] == pytest.approx(
        cnir_db, abs=0.05
    )
    assert at(*site)["return_faded_mbps"] == pytest.approx(mbps, abs=0.005)
    assert at(*site)["link_availability_pct"] == pytest.approx(availability_pct, abs=0.005)


def return_cnir_by(itur, site, dish):
    """CNIR₀ + 10 log(8 ÷ symbol rate) − max(0, fade − H), for a share of the year and a symbol rate."""
    _, offset, ci = serving_beam(site)
    clear = weather_by(itur, *site, 30, None)[0]
    losses = 0.5 + path_loss(range_and_elevation(*site)[0], 30) + clear
    cnir_0 = together(db(3) + dish_gain(30) + offset - losses + 20 + 228.6 - db(8e6), 25, ci, 25)

    def cnir(percent, rate):
        fade = weather_by(itur, *site, 30, percent, dish)[0] - clear
        return cnir_0 + db(8 / rate) - max(0, fade - 20 * log10(dish / 0.8))

    return cnir


@pytest.mark.parametrize(
    ("site", "dish", "expected"),
    [
        (BELEM, 0.6, (-3.90, 0, 99.321, 11.76)),
        (BELEM, 0.8, (-1.41, 0, 99.431, 14.0)),
        (BELEM, 1.2, (2.12, 0.305, 99.552, 14.0)),
        (BELEM, 1.8, (5.64, 0.65, 99.645, 14.0)),
        (BRASILIA, 0.6, (5.21, 0.65, 99.729, 11.76)),
        (BRASILIA, 0.8, (7.71, 1.30, 99.798, 14.0)),
        (BRASILIA, 1.2, (11.23, 2.60, 99.862, 14.0)),
        (BRASILIA, 1.8, (14.76, 7.44, 99.903, 14.0)),
    ],
)
def test_a_larger_dish_spends_its_gain_on_rain_worked_with_itur_and_pyproj(itur, site, dish, expected):
    cnir = return_cnir_by(itur, site, dish)

    def best_mbps(percent):
        at_8 = cnir(percent, 8)
        return max(rate * best_mode("return", at_8 + db(8 / rate))[0] for rate in (0.5, 1, 2, 4, 8))

    needed = 1 + min(float(m["threshold_esn0_db"]) for m in rows_of("modcods.csv") if m["link"] == "return")
    outage = brentq(lambda percent: cnir(percent, 0.5) - needed, 0.05, 1, xtol=1e-4)
    by_hand = cnir(0.5, 0.5), best_mbps(0.5), 100 - outage, best_mbps(None)

    link = chain.trace_sites(
        *np.array(site, dtype=float)[:, None], Scenario(dish_m=dish, **AS_ITUR), sgdc1()
    ).link
    budget, row = link.budget("return", 0.5), at(*site, dish_m=dish)
    ours = (
        budget.cnir_db[0] + db(budget.symbol_rate_msym_s[0] / 0.5),
        *row[["return_faded_mbps", "link_availability_pct", "return_clear_mbps"]],
    )
    for figures in (by_hand, ours):
        for figure, value, tolerance in zip(figures, expected, (0.02, 0.001, 0.001, 0.001), strict=True):
            assert figure == pytest.approx(value, abs=tolerance)


def test_the_back_off_is_a_line_of_the_budget():
    link = chain.trace_sites(*np.array(BRASILIA)[:, None], Scenario(dish_m=1.2), sgdc1()).link
    clear, faded = link.budget("return"), link.budget("return", 0.5)
    assert (clear.lines["back_off"][0], faded.lines["back_off"][0]) == pytest.approx((-20 * log10(1.5), 0))
    assert clear.cnir_db == pytest.approx(link.with_dish(0.8).budget("return").cnir_db)
    assert "back_off" not in link.budget("forward").lines


def test_belem_meets_the_target_with_a_stock_dish():
    assert at(*BELEM)["min_dish_m"] == 1.0
