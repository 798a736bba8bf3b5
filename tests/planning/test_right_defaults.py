"""The edition, the overhead and the gateway's rain, and where Brazil ends."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod

from sgdc_core import Scenario, evaluate_sites, plan_sites, read_sites
from sgdc_core.budget.feeder_fade import gateway_availability
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.budget.sun import local_zone
from sgdc_core.country import layers
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo.geometry import ground_distance_km
from sgdc_core.geo.places import INDIGENOUS_VILLAGES_FILE, cities
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.sites.setup import checked_setup
from tests.helpers import FIXTURES, in_brazil

RATES = ["forward_clear_mbps", "forward_faded_mbps", "return_clear_mbps", "return_faded_mbps"]
GATEWAYS = sgdc1().gateway_names


def test_the_overhead_comes_off_every_rate_and_off_no_limit():
    sites = in_brazil(200)
    net, gross = evaluate_sites(sites), evaluate_sites(sites, Scenario(overhead_pct=0))
    np.testing.assert_allclose(net[RATES], 0.93 * gross[RATES])
    pd.testing.assert_frame_equal(net.drop(columns=RATES), gross.drop(columns=RATES))


def test_the_former_settings_give_release_1_3s_figures_but_for_the_gateways_rain():
    released = pd.read_csv(FIXTURES / "release-1.3/figures.csv")
    scenario = Scenario(itu_edition="p618-13", overhead_pct=0)
    now = evaluate_sites(released[["lat_deg", "lon_deg"]], scenario)
    same = [*RATES, "rain_db", "atmosphere_db"]
    np.testing.assert_allclose(now[same], released[same], atol=1e-6)
    feed_pct = now["gateway"].map(gateway_availability(scenario, sgdc1())["with_backup_pct"])
    feed = np.where(feed_pct >= 99.999, 1, feed_pct / 100)
    assert (feed < 1).any()
    np.testing.assert_allclose(
        now["link_availability_pct"], released["link_availability_pct"] * feed, atol=1e-6
    )


@pytest.mark.parametrize("down", ["Rio de Janeiro", "Salvador"])
def test_with_a_gateway_off_every_feed_stands_alone(down):
    sites = in_brazil(300)
    always_fed = evaluate_sites(sites, Scenario(gateway_margin_db=60))["link_availability_pct"]
    plan = plan_sites(sites, gateways_down=[down])
    alone = plan["gateway"].map(gateway_availability(Scenario(), sgdc1())["alone_pct"]) / 100
    assert alone.between(0.996, 0.9995).all()
    np.testing.assert_allclose(plan["link_availability_pct"], always_fed * alone, atol=2e-3)


@settings(max_examples=12)
@given(
    target=st.sampled_from([95, 99, 99.5, 99.7, 99.8, 99.9, 99.999]),
    dish_m=st.sampled_from(STOCK_DISHES_M),
    margin_db=st.sampled_from([0, 5, 12, 20, 30]),
    edition=st.sampled_from(["p618-13", "p618-14"]),
    down=st.lists(st.sampled_from(GATEWAYS), max_size=2, unique=True),
)
def test_outcome_availability_dish_and_layer_agree(target, dish_m, margin_db, edition, down):
    scenario = Scenario(
        availability_pct=target, dish_m=dish_m, gateway_margin_db=margin_db, itu_edition=edition
    )
    grid = brazil_grid()
    cells = np.random.default_rng(1).choice(len(grid.uf), 400, replace=False)
    sites = pd.DataFrame({"lat_deg": grid.lat_deg[cells], "lon_deg": grid.lon_deg[cells]})
    plan = plan_sites(sites, scenario, gateways_down=down)
    layer = layers.layer_for("availability", scenario)
    shown = layers.cell_values(layer, checked_setup(scenario, None, None, down))[cells]
    works = ~plan["plan_outcome"].isin(["gateway_down", "no_coverage"])
    assert np.isnan(shown[~works]).all()
    meets = (plan["plan_outcome"] != "below_target")[works]
    assert meets.equals((plan["link_availability_pct"] >= target)[works])
    assert meets.equals((plan["min_dish_m"] <= dish_m)[works])
    assert meets.tolist() == (shown[works] >= target).tolist()


def test_a_feed_that_misses_the_target_is_named_and_no_dish_is_advised(sgdc):
    text = " ".join(sgdc("site", "Manaus", "--set", "gateway_margin_db=3").out.split())
    assert "rain at the Brasília gateway takes the link down" in text
    assert "dish would" not in text
    options = "--gateway-down", "rio", "--set", "availability_pct=99.95"
    output = sgdc("plan", "sites.csv", "--brief", *options)
    assert "No dish at the site would help" in output.out
    assert "rain at the gateway alone takes more" in " ".join(output.err.split())
    assert (
        "Switch the gateways back on"
        in sgdc("plan", "sites.csv", "--gateway-down", "rio", "--set", "availability_pct=99.8").err
    )


def test_the_seats_that_reach_each_target():
    up_pct = evaluate_sites(cities()[["lat_deg", "lon_deg"]])["link_availability_pct"]
    assert [(up_pct >= target).sum() for target in (99.5, 99.7, 99.9, 99.95)] == [5568, 5125, 1465, 25]


def test_abroad_at_sea_and_near_the_outline():
    places = {
        "Paquetá": (-22.7606, -43.1078),
        "Leticia, by the border": (-4.2031, -69.9429),
        "Asunción": (-25.28, -57.63),
        "Montevideo, a port": (-34.91, -56.2),
        "A platform off Campos": (-22.2, -40.6),
    }
    plan = plan_sites(pd.DataFrame(places.values(), places, ["lat_deg", "lon_deg"]))
    assert plan["uf"].fillna("").tolist() == ["RJ", "AM", "", "", ""]
    assert plan["plan_outcome"].tolist() == [*["connected"] * 2, *["outside_brazil"] * 2, "connected"]
    assert plan.loc["Asunción", "elevation_deg"] > 0
    assert plan.loc["A platform off Campos", "note"] == "At sea."
    zones = [str(local_zone(*point)) for point in places.values()]
    assert zones == ["America/Sao_Paulo", "America/Rio_Branco", str(dt.UTC), str(dt.UTC), "America/Sao_Paulo"]


def test_every_village_is_in_brazil_and_a_site_of_its_own():
    plan = plan_sites(read_sites(INDIGENOUS_VILLAGES_FILE))
    assert plan["uf"].notna().all()
    assert set(plan["plan_outcome"]) == {"connected", "below_target"}


def test_ground_distances_against_pyproj():
    here, there = in_brazil(50, 1).to_numpy().T, in_brazil(50, 2).to_numpy().T
    *_, metres = Geod(ellps="WGS84").inv(*here[::-1], *there[::-1])
    np.testing.assert_allclose(ground_distance_km(*here, *there), metres / 1000, rtol=3e-4)
