import base64
import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from pyproj import Geod, Transformer

from dashboard.map import heat
from sgdc_core import InputError, Scenario, evaluate_sites
from sgdc_core.geo.places import cities, state_outlines
from sgdc_core.planning.grid import brazil_grid
from sgdc_core.planning.national import shares
from sgdc_core.planning.network import assess_network
from sgdc_core.satellite.beams import modelled_plan
from sgdc_core.sites.evaluate import Setup
from tests.helpers import in_brazil, sites_in

PLANS = {"plan_mbps": "40", "Plano (Mb/s)": "60 Mbps", "PLAN_MBPS": "2,5"}


def assess(sites=None, down=(), **settings):
    return assess_network(Scenario(**settings), modelled_plan(), sites, down)


def test_the_grid_has_brazils_area_by_pyproj():
    area_km2 = (
        sum(abs(Geod(ellps="WGS84").geometry_area_perimeter(s)[0]) for s in state_outlines().values()) / 1e6
    )
    assert brazil_grid().area_km2.sum() == pytest.approx(area_km2, rel=0.01)


@pytest.mark.parametrize("name", heat.LAYERS)
def test_a_heat_pixel_shows_what_a_click_at_its_centre_gives(name):
    scenario, layer = Scenario(availability_pct=99.9), heat.LAYERS[name]
    uri, _ = heat.heat_image(name, scenario, modelled_plan())
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(uri.partition(",")[2]))).convert("RGBA"))
    rows, columns = (axis[::97] for axis in np.nonzero(pixels[..., 3]))
    # Where a web map puts each pixel: evenly in EPSG:3857 between the corners.
    web = Transformer.from_crs("EPSG:4326", "EPSG:3857")
    (left, bottom), (right, top) = (web.transform(*corner) for corner in brazil_grid().bounds)
    x = left + (columns + 0.5) / pixels.shape[1] * (right - left)
    y = top + (rows + 0.5) / pixels.shape[0] * (bottom - top)
    lat, lon = web.transform(x, y, direction="INVERSE")
    clicked = evaluate_sites(pd.DataFrame({"lat_deg": lat, "lon_deg": lon}), scenario)
    assert clicked["uf"].notna().all()
    classes = np.digitize(clicked[layer.column].fillna(layer.empty_means), layer.breaks)
    assert len(set(classes)) > 2
    np.testing.assert_array_equal(pixels[rows, columns, :3], heat.class_colors(layer)[classes])


def test_shares_count_seats_and_people():
    scenario = Scenario(availability_pct=99.9)
    seats = evaluate_sites(cities(), scenario).query("uf == 'BA'")
    meets = seats["link_availability_pct"] >= 99.9
    by_state = shares(Setup(scenario), "uf")
    assert len(by_state) == 27
    assert by_state.at["BA", ("seats", "meets_target")] == pytest.approx(100 * meets.mean())
    people = seats["population"][meets].sum() / seats["population"].sum()
    assert by_state.at["BA", ("population", "meets_target")] == pytest.approx(100 * people)
    assert len(shares(Setup(scenario), "region")) == 5


def test_a_beams_rate_is_its_mean_over_the_land_that_it_serves():
    sample = evaluate_sites(in_brazil(40_000)).query("beam_id == 24")
    beams = assess().beams.set_index("beam_id")
    assert beams.at[24, "forward_mbps"] == pytest.approx(sample["forward_clear_mbps"].mean(), rel=0.02)
    assert (beams[["forward_mbps", "return_mbps"]] > 0).all().all()
    assert assess().by_gateway()["forward_mbps"].sum() == pytest.approx(1000 * assess().gbps("forward"))


def test_load_is_the_sum_of_each_sites_air_time():
    sites = in_brazil(300).assign(plan_mbps=["60", "", "2,5"] * 100)
    table = evaluate_sites(sites).assign(demand=[6, 2, 0.25] * 100)
    beams = assess(sites, contention=10).beams.set_index("beam_id")
    for column, sky in (("load", "clear"), ("load_faded", "faded")):
        air_time = (table["demand"] / table[f"forward_{sky}_mbps"]).where(table[f"return_{sky}_mbps"] > 0, 0)
        expected = air_time.groupby(table["beam_id"]).sum().reindex(beams.index, fill_value=0)
        assert beams[column].tolist() == pytest.approx(expected.tolist())
    assert beams["sites"].sum() == 300
    assert beams["more_sites"].tolist() == ((1 - beams["load"]) * beams["forward_mbps"] // 2).tolist()


def test_each_list_brings_its_own_plans_whatever_the_header():
    lists = [f"lat;lon;{header}\n-15,8;-47,88;{plan}" for header, plan in PLANS.items()]
    sites = pd.concat(map(sites_in, lists), ignore_index=True)
    assert sites["Plano (Mb/s)"].dropna().tolist() == ["60 Mbps"]
    rate = evaluate_sites(sites)["forward_clear_mbps"][0]
    assert assess(sites).beams["load"].sum() == pytest.approx((40 + 60 + 2.5) / 20 / rate)


def test_an_overloaded_beam_has_no_room_and_odd_sites_are_reported():
    sites = pd.DataFrame(
        {"lat_deg": [-15.8] * 900 + [99, 40], "lon_deg": -47.88, "plan_mbps": ["fast"] + [""] * 901}
    )
    network = assess(sites)
    beam = network.beams.set_index("beam_id").loc[24]
    assert beam["load"] > 1
    assert (beam["more_sites"], network.unserved_sites, network.unreadable_plans) == (0, 2, 1)


def test_a_plan_that_could_be_thousands_or_decimals_is_not_guessed():
    sites = in_brazil(3)
    assert assess(sites.assign(plan_mbps=["1.000", "1,000", "0,512"])).unreadable_plans == 2
    assert assess(sites.assign(plan_mbps=1.024)).unreadable_plans == 0


def test_sites_without_service_are_counted_by_their_cause():
    sites = pd.DataFrame({"lat_deg": [-3.12, -3.12, -29.79, 99], "lon_deg": [-60.02, -60.02, -55.8, 0]})
    in_rain = assess(sites, availability_pct=99.85)
    assert in_rain.without_link("") == []
    assert "or both: 2." in str(in_rain.without_link("_faded"))
    cut_off = assess(sites, ["Rio", "Brasília"], availability_pct=99.85)
    assert "with those beams: 2." in str(cut_off.failures())
    assert (cut_off.without_link("_faded"), cut_off.unserved_sites) == ([], 1)


def test_salvador_replaces_one_gateway():
    network = assess(down=["florianopolis"])
    assert network.lost().empty
    assert network.by_gateway().loc[["Florianópolis", "Salvador"], "carriers"].tolist() == [0, 60]
    assert network.gbps("forward") == pytest.approx(assess().gbps("forward"), rel=0.005)


@pytest.mark.parametrize("down", [["Rio", "Brasília"], ["Salvador", "Brasília"], ["Brasília", "Salvador"]])
def test_a_second_failure_loses_beams(down):
    network, whole = assess(down=down), assess().beams
    theirs = whole[whole["gateway"] == "Brasília"]
    assert network.lost()["beam_id"].tolist() == theirs["beam_id"].tolist()
    assert network.lost()["lost_mbps"].sum() == pytest.approx(theirs["forward_mbps"].sum())
    seats = evaluate_sites(cities()).query("gateway == 'Brasília'")
    assert network.lost()["population"].sum() == seats["population"].sum()
    assert network.lost()["forward_mbps"].sum() == 0


def test_an_unknown_gateway_is_refused():
    with pytest.raises(InputError, match=r"Recife.*Campo Grande"):
        assess(down=["Recife"])


def test_a_site_that_loses_only_its_return_link_is_down_in_rain():
    belem = pd.DataFrame({"lat_deg": [-1.4554], "lon_deg": [-48.4898]})
    site = evaluate_sites(belem).iloc[0]
    assert site["forward_faded_mbps"] > site["return_faded_mbps"] == 0
    assert assess(belem).beams[["sites_down", "sites_down_faded", "load_faded"]].sum().tolist() == [0, 1, 0]
