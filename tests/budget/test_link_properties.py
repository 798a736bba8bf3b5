import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import Scenario, evaluate_sites
from sgdc_core.satellite.modcods import ladder, modcod_table
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.scenario import SETTINGS
from sgdc_core.sites import chain
from tests.helpers import DATE, at, in_brazil

SITES = in_brazil(150)
RATES = [f"{direction}_{sky}_mbps" for direction in ("forward", "return") for sky in ("clear", "faded")]
few = settings(max_examples=25)
scenarios = st.builds(
    Scenario,
    availability_pct=st.floats(95, 99.999),
    rain_map=st.sampled_from(["p837-7", "p837-6"]),
    downlink_ghz=st.floats(3, 31),
    uplink_ghz=st.floats(3, 31),
    eirp_dbw=st.floats(48, 75),
    dish_m=st.floats(0.3, 3),
    tx_power_w=st.floats(0.2, 30),
    margin_db=st.floats(0, 4),
)
any_scenario = st.builds(
    Scenario,
    **{n: st.floats(s.low, s.high) for n, s in SETTINGS.items() if not s.choices}
    | {"upload_mbps": st.floats(0, 11)},
)


def link_of(scenario):
    lat, lon = SITES.to_numpy().T
    return chain.trace_sites(lat, lon, np.full(len(lat), np.nan), scenario, sgdc1()).link


@few
@given(scenarios, st.sampled_from(["dish_m", "eirp_dbw", "tx_power_w"]), st.floats(0.01, 5))
def test_more_never_gives_less(scenario, field, step):
    less = evaluate_sites(SITES, scenario)
    more = evaluate_sites(SITES, scenario.replace(**{field: getattr(scenario, field) + step}))
    for column in [*RATES, "link_availability_pct"]:
        assert (more[column].fillna(0) >= less[column].fillna(0)).all(), column


@few
@given(any_scenario, st.floats(1.001, 3))
def test_on_the_return_link_a_larger_dish_never_lowers_a_rate_or_the_availability(scenario, factor):
    small = link_of(scenario)
    large = small.with_dish(min(scenario.dish_m * factor, 15))
    for percent in (None, 5.0, 0.5, 0.01):
        assert not (large.budget("return", percent).mbps < small.budget("return", percent).mbps).any()
    assert not (large.outage_pct("return") > small.outage_pct("return")).any()


def test_a_reserve_cannot_close_a_link_that_fails_in_clear_sky():
    site = at(-15.8, -47.88, satellite_gt_db_k=-10, dish_m=15)
    assert site["return_clear_mbps"] == 0
    assert pd.isna(site["link_availability_pct"])


@few
@given(any_scenario)
def test_rain_never_helps_and_no_rate_exceeds_shannons(scenario):
    link, table = link_of(scenario), evaluate_sites(SITES, scenario)
    assert table[RATES].notna().any().all()
    for direction in ("forward", "return"):
        assert not (table[f"{direction}_faded_mbps"] > table[f"{direction}_clear_mbps"]).any()
        for percent in (None, round(100 - scenario.availability_pct, 10)):
            budget = link.budget(direction, percent)
            band_mhz = budget.symbol_rate_msym_s * (link.carriers if direction == "forward" else 1)
            assert not (budget.mbps > band_mhz * np.log2(1 + 10 ** (budget.cnir_db / 10))).any()


@few
@given(scenarios)
def test_the_link_closes_just_below_its_availability_and_not_just_above(scenario):
    link, outage = (
        link_of(scenario),
        100 - evaluate_sites(SITES, scenario)["link_availability_pct"].to_numpy(),
    )

    def closes(percent):
        return (link.budget("forward", percent).mbps > 0) & (link.budget("return", percent).mbps > 0)

    solved = outage > 0.00101
    assert closes(np.minimum(outage * 1.001, 5))[solved].all()
    assert not closes(outage * 0.999)[solved].any()
    assert closes(0.00101)[outage <= 0.00101].all()
    assert not closes(5.0)[np.isnan(outage)].any()


@settings(max_examples=5)
@given(scenarios, st.lists(st.tuples(st.floats(-45, 20), st.floats(-90, -20)), min_size=4, max_size=4))
def test_a_batch_equals_its_rows_one_by_one(scenario, points):
    sites = pd.concat(
        [SITES[:4], pd.DataFrame([*points, (99, 0), (35, 139)], columns=SITES.columns)], ignore_index=True
    )
    singly = pd.concat([evaluate_sites(sites[n : n + 1], scenario, date=DATE) for n in range(len(sites))])
    pd.testing.assert_frame_equal(evaluate_sites(sites, scenario, date=DATE), singly, rtol=1e-9)


def test_blocks_join_without_a_seam(monkeypatch):
    whole = evaluate_sites(SITES, date=DATE)
    monkeypatch.setattr(chain, "_BLOCK_ROWS", 64)
    pd.testing.assert_frame_equal(evaluate_sites(SITES, date=DATE), whole, rtol=1e-9)


def test_the_smallest_dish_is_the_first_that_meets_the_target():
    dishes = [0.8, 1.0, 1.2, 1.5, 1.8]
    tables = [evaluate_sites(SITES, Scenario(availability_pct=99.85, dish_m=dish)) for dish in dishes]
    expected = np.select([table["link_availability_pct"] >= 99.85 for table in tables], dishes, np.nan)
    assert len(np.unique(expected)) == 6
    for table in tables:
        np.testing.assert_array_equal(table["min_dish_m"], expected)
        assert table["note"][np.isnan(expected)].str.contains("No dish").all()


def test_the_ends_of_the_rain_model_are_named():
    strong, weak = at(-15.8, -47.88, downlink_ghz=4, uplink_ghz=6), at(-15.8, -47.88, eirp_dbw=40)
    assert strong["link_availability_pct"] == 99.999
    assert "at least 99.999%" in strong["note"]
    assert pd.isna(weak["link_availability_pct"]) and pd.isna(weak["forward_clear_modcod"])
    assert weak["forward_clear_mbps"] == 0
    assert "below 95%" in weak["note"]


@pytest.mark.parametrize("direction", ["forward", "return"])
def test_the_most_efficient_mode_that_closes_is_chosen(direction):
    modes, steps = modcod_table().query("link == @direction"), ladder(direction)
    for esn0 in [*np.arange(-4, 18, 0.1), *modes["threshold_esn0_db"]]:
        best = max(modes["bits_per_symbol"][modes["threshold_esn0_db"] <= esn0], default=0)
        assert steps.bits_per_symbol[steps.rung(np.array(esn0))] == best


@few
@given(scenarios, st.sampled_from(["forward", "return"]))
def test_an_outage_is_rounded_up_by_less_than_one_part_in_100_000(scenario, direction):
    link = link_of(scenario)
    outage = link.outage_pct(direction)
    solved = np.flatnonzero((outage > 0.001) & (outage < 5))
    link, outage = link.take(solved), outage[solved]
    assert link.closes(direction, outage * (1 + 1e-7)).all()
    assert not link.closes(direction, outage * (1 - 1e-5)).any()
