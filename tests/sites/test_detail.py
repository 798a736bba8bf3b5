"""The cases at a spot, the weaker direction, the curves, and sizing a terminal."""

import io
import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import j1

from sgdc_core import (
    InputError,
    Scenario,
    cases_across_beam,
    compare_terminals,
    evaluate_sites,
    plan_sites,
    speeds_in_rain,
)
from sgdc_core.analysis.remedies import what_would_help
from sgdc_core.columns import DETAIL_COLUMNS
from sgdc_core.geo import geometry
from sgdc_core.geo.places import cities
from sgdc_core.io.exports.budget import budget_csv
from sgdc_core.language import paragraph
from sgdc_core.planning.offer import listed_answer
from sgdc_core.planning.plan import plan_list
from sgdc_core.satellite.beams import BeamLayout, modelled_layout, other_layouts
from sgdc_core.satellite.modcods import ladder
from sgdc_core.satellite.reuse import three_colors
from sgdc_core.scenario import FASTEST_BURST_MBPS
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import Listing
from sgdc_core.sites.setup import Setup
from sgdc_core.words.place_sentences import offer_sentences, why_it_fails
from tests.helpers import in_brazil

SEATS = cities().set_index("label")[["lat_deg", "lon_deg"]]
SITES = in_brazil(120)
scenarios = st.builds(
    Scenario,
    availability_pct=st.floats(95, 99.99),
    downlink_ghz=st.floats(10, 31),
    eirp_dbw=st.floats(45, 75),
    dish_m=st.floats(0.3, 3),
    tx_power_w=st.floats(0.2, 30),
    other_ci_db=st.sampled_from([0, 8, 25]),
    gateway_margin_db=st.sampled_from([8, 20]),
    upload_mbps=st.just(0) | st.floats(0, 14),
)


def answer_at(seat, **changes):
    plan = plan_list(Listing.of(SEATS.loc[[seat]]), Setup(Scenario(**changes)))
    return listed_answer(plan, 0, "en")


@pytest.mark.parametrize(
    ("seat", "ci_db", "cases", "ends", "fades"),
    [
        ("Belém, PA", [-0.66, 12.31], [266, 385, 249], [747, 166], [357, 103]),
        ("Manaus, AM", [4.24, 10.49], [553, 347, 509], [669, 170], [316, 85]),
        ("Brasília, DF", [-1.32, 10.08], [237, 327, 233], [677, 193], [108, 32]),
        ("Alegrete, RS", [1.33, 13.10], [275, 304, 269], [716, 193], [75, 22]),
    ],
)
def test_four_seats(seat, ci_db, cases, ends, fades):
    site = evaluate_sites(SEATS.loc[[seat]], detail=True).iloc[0]
    assert [round(site[name], 2) for name in DETAIL_COLUMNS[:2]] == ci_db
    assert [round(site[name]) for name in DETAIL_COLUMNS[2:5] + DETAIL_COLUMNS[-2:]] == cases + fades
    line = cases_across_beam(*SEATS.loc[seat])
    assert line["local_case1_mbps"].iloc[[0, -1]].round().tolist() == ends
    assert line["to_edge"].iloc[[0, -1]].tolist() == [0, 1]
    (here,) = line.loc[line["is_place"], list(DETAIL_COLUMNS[:5])].to_numpy()
    assert here == pytest.approx(
        site[list(DETAIL_COLUMNS[:5])].tolist(), rel=0.01
    )  # the line is at sea level


def test_the_local_ci_against_a_plain_loop():
    beams, colors = modelled_layout().beams, three_colors(modelled_layout(), -75.0)
    for site in evaluate_sites(SITES[:25], detail=True).dropna(subset="beam_id").itertuples():
        to_site = geometry.look(site.lat_deg, site.lon_deg, site.altitude_m / 1000, -75).from_satellite
        gains = []
        for beam in beams:
            axis = geometry.look(beam.center_lat_deg, beam.center_lon_deg, 0, -75).from_satellite
            u = 1.6163 * math.sin(math.acos(axis @ to_site)) / math.sin(math.radians(beam.beamwidth_deg / 2))
            gains.append((2 * j1(u) / u) ** 2)
        own = [beam.beam_id for beam in beams].index(site.beam_id)
        same_color = sum(gain for gain, color in zip(gains, colors, strict=True) if color == colors[own])
        expected = [10 * math.log10(gains[own] / (total - gains[own])) for total in (sum(gains), same_color)]
        assert [site.local_case1_ci_db, site.local_case2_ci_db] == pytest.approx(expected, abs=1e-4)


def test_no_neighbours_share_one_of_three_colours_on_any_bundled_layout():
    for layout in (modelled_layout(), *other_layouts()):
        colors, axes = three_colors(layout, -75.0), layout.axes(-75)
        apart_deg = np.degrees(np.linalg.norm(axes[:, None] - axes, axis=2))
        are_neighbours = (apart_deg > 0) & (apart_deg < 0.9)
        assert are_neighbours.sum() > 250 and not (colors[:, None] == colors)[are_neighbours].any()


def test_with_uneven_beams_case_2_is_unknown():
    first, *rest = modelled_layout().beams
    uneven = BeamLayout((replace(first, center_lat_deg=first.center_lat_deg + 1.5), *rest), "mine.csv")
    site = evaluate_sites(SEATS.loc[["Belém, PA"]], beams=uneven, detail=True).iloc[0]
    assert site[["local_case2_ci_db", "local_case2_mbps"]].isna().all() and site["local_case1_mbps"] > 0
    line = cases_across_beam(*SEATS.loc["Belém, PA"], beams=uneven)
    assert line["local_case2_mbps"].isna().all() and line["local_case1_mbps"].notna().all()


def test_belem_loses_its_upload_first():
    answer = answer_at("Belém, PA")
    said = paragraph(why_it_fails(answer.site, answer.trace.link), "en")
    assert "upload first. At the target it loses 18.9 dB" in said and "roughly 360 drops" in said
    assert (answer.site["spare_db"], "extrapolated" in said) == (pytest.approx(1.35, abs=0.01), False)
    manaus = answer_at("Manaus, AM")
    assert "extrapolated" in paragraph(why_it_fails(manaus.site, manaus.trace.link), "en")


@pytest.mark.parametrize(("upload_mbps", "slowest_mbps"), [(0, 0.28), (2, 2.27)])
def test_speeds_fall_as_the_rain_grows_until_the_link_fails(upload_mbps, slowest_mbps):
    curve = speeds_in_rain(*SEATS.loc["Belém, PA"], Scenario(upload_mbps=upload_mbps))
    site = answer_at("Belém, PA", upload_mbps=upload_mbps).site
    assert curve["rain_mm_h"].is_monotonic_increasing and curve["return_mbps"].is_monotonic_decreasing
    assert curve.iloc[0, 2:].tolist() == site[["forward_clear_mbps", "return_clear_mbps"]].tolist()
    assert curve["hours_with_more"].iloc[-1] == pytest.approx(site["outage_hours"])
    assert curve["return_mbps"].iloc[-1].round(2) == slowest_mbps


def test_oiapoques_terminals_for_2_mbps_up():
    table = compare_terminals(*SEATS.loc["Oiapoque, AP"], Scenario(upload_mbps=2))
    up_pct = table.pivot(index="tx_power_w", columns="dish_m", values="link_availability_pct")
    assert up_pct[[0.8, 1.2, 1.8, 2.4]].round(2).to_numpy().tolist() == [
        [99.37, 99.51, 99.61, 99.67],
        [99.49, 99.60, 99.68, 99.73],
        [99.58, 99.67, 99.74, 99.78],
    ]
    assert (table["meets_target"] == (table["link_availability_pct"] >= 99.5)).all()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"upload_mbps": 2}, "A 1.2 m dish would meet"),
        ({"upload_mbps": 2, "availability_pct": 99.65}, "a 12 W amplifier on a 1.2 m dish would"),
        ({"upload_mbps": 2, "availability_pct": 99.9}, "even with a 12 W amplifier"),
        ({"upload_mbps": 21, "satellite_gt_db_k": 12}, "Cannot send 21 Mb/s: the most from here is"),
    ],
)
def test_the_verdict_says_what_would_give_the_upload(changes, words):
    answer = answer_at("Oiapoque, AP", **changes)
    assert answer.offer.outcome == "below_target" and words in paragraph(offer_sentences(answer), "en")


def test_an_upload_above_the_fastest_burst_is_refused_with_the_most():
    assert 8 * np.nanmax(ladder("return").bits_per_symbol) == FASTEST_BURST_MBPS
    for changes, most in (
        ({"upload_mbps": 50}, "22 Mb/s"),
        ({"upload_mbps": 20, "overhead_pct": 30}, "16.5"),
    ):
        with pytest.raises(InputError, match=most):
            Scenario(**changes)


@pytest.mark.parametrize("curve", [cases_across_beam, speeds_in_rain, compare_terminals])
def test_a_curve_needs_a_place_with_a_beam(curve):
    for position, words in (((-30, -20), "beam"), ((200, 0), "lat_deg must be")):
        with pytest.raises(InputError, match=words):
            curve(*position)


def test_the_plan_and_its_remedies_follow_the_upload():
    sites, scenario = SEATS[SEATS.index.str.endswith("AP")], Scenario(upload_mbps=2)
    table = plan_sites(sites, scenario, ranges=True, detail=True)
    assert tuple(table.columns[-len(DETAIL_COLUMNS) :]) == DETAIL_COLUMNS
    assert ((table["plan_outcome"] == "connected") == (table["spare_db"] >= 0)).all()
    remedies = what_would_help(Selection.whole(plan_list(Listing.of(sites), Setup(scenario))))
    assert {"tx_power_w", "upload_mbps"} <= {remedy.setting for remedy in remedies}
    for remedy in remedies:
        applied = plan_sites(sites, remedy.result.plan.setup.scenario)
        assert (applied["plan_outcome"] == "connected").sum() == remedy.result.served


@settings(max_examples=25)
@given(scenarios, st.floats(0.01, 6))
def test_invariants(scenario, more_mbps):
    table = plan_sites(SITES, scenario.replace(max_dish_m=0.3), detail=True).dropna(subset="beam_id")
    assert (table["forward_clear_mbps"] <= table["shannon_mbps"]).all()
    assert ((table["spare_db"] >= 0) == (table["plan_outcome"] != "below_target")).all()
    assert not np.isinf(table["spare_db"]).any()
    up_pct = table["link_availability_pct"].fillna(0)

    def after(**changes):
        return evaluate_sites(SITES, scenario.replace(**changes))["link_availability_pct"][
            table.index
        ].fillna(0)

    assert (after(upload_mbps=scenario.upload_mbps + more_mbps) <= up_pct).all()
    assert (after(dish_m=scenario.dish_m + more_mbps) >= up_pct).all()
    assert (after(tx_power_w=scenario.tx_power_w + more_mbps) >= up_pct).all()


@pytest.mark.parametrize("changes", [{}, {"dish_m": 1.8, "tx_power_w": 6}, {"dish_m": 0.6, "upload_mbps": 1}])
def test_the_printed_budget_adds_up_from_its_own_inputs(changes):
    answer = answer_at("Belém, PA", **changes)
    printed = pd.read_csv(io.BytesIO(budget_csv(answer.site, answer.trace, answer.setup, "en")), index_col=0)
    columns = printed.iloc[:, 2:6].apply(pd.to_numeric, errors="coerce")

    def db(ratio):
        return 10 * math.log10(ratio)

    for name, x in columns.items():
        clear_gas = columns.loc["part_gas", name.replace("faded", "clear")]
        gain = db(x["aperture_efficiency"] * (math.pi * x["dish"] * x["frequency"] / 0.299792) ** 2)
        air = x["part_gas"] - math.hypot(x["part_rain"] + x["part_cloud"], x["part_scintillation"])
        cn = x["beam_offset"] + x["pointing"] + x["boltzmann"] + air - db(x["symbol_rate"] * 1e6) + gain
        cn -= 92.44 + 2 * db(x["frequency"] * x["range"])
        if name.startswith("forward"):
            absorbed = x["part_gas"] + x["part_cloud"] + x["part_rain"]
            added_k = 275 * (10 ** (clear_gas / 10) - 10 ** (absorbed / 10))
            cn, shift = cn + x["beam_eirp"] - db(x["sharing"]) - db(x["noise"] + added_k), 0
        else:
            left = 2 * db(x["dish"] / 0.8) + db(x["amplifier"] / 3) + air - clear_gas
            cn, shift = (
                cn + db(x["amplifier"]) + x["beam_gt"] - max(left, 0),
                db(8 / x["symbol_rate"]) + min(left, 0),
            )
        ratios = [cn, *(x[f"given_{each}"] + shift for each in ("feeder_cn", "beam_ci", "other_ci"))]
        assert -db(sum(10 ** (-ratio / 10) for ratio in ratios)) == pytest.approx(x["cnir"], abs=1e-4)
