import numpy as np
import pandas as pd
import pytest
import shapely
from pyproj import Geod, Transformer
from scipy.spatial.distance import pdist

from sgdc_core import InputError, Scenario, evaluate_sites
from sgdc_core.country import layers
from sgdc_core.country.grid import brazil_grid, mercator_y_deg
from sgdc_core.country.national import seat_availability_by_dish, shares, sites_held_by_cell
from sgdc_core.country.network import assess_network, load_of_all_sites
from sgdc_core.geo.places import cities, state_outlines
from sgdc_core.report.layer_picture import class_colors, layer_image
from sgdc_core.satellite.beams import cells
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.setup import Setup
from sgdc_core.words import palette
from tests.helpers import in_brazil, planned, whole


def assess(down=()):
    return assess_network(planned(in_brazil(0), down=down))


def test_the_grid_has_brazils_area_by_pyproj():
    area_km2 = (
        sum(abs(Geod(ellps="WGS84").geometry_area_perimeter(s)[0]) for s in state_outlines().values()) / 1e6
    )
    assert brazil_grid().area_km2.sum() == pytest.approx(area_km2, rel=0.01)


def rgb_of(colors):
    return np.array([list(bytes.fromhex(color[1:])) for color in colors])


@pytest.mark.parametrize("name", layers.LAYERS)
def test_a_heat_pixel_shows_what_a_click_at_its_centre_gives(name):
    scenario = Scenario(availability_pct=99.72)
    layer = layers.layer_for(name, scenario)
    pixels = np.array(layer_image(name, Setup(scenario)).convert("RGBA"))
    rows, columns = (axis[::97] for axis in np.nonzero(brazil_grid().in_brazil))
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
    np.testing.assert_array_equal(pixels[rows, columns, :3], rgb_of(class_colors(layer))[classes])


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
    plan = planned(sites, Scenario(contention=10))

    def air_time(sky, rows):
        each = (table["demand"] / table[f"forward_{sky}_mbps"])[rows]
        return each.groupby(table["beam_id"]).sum().reindex(range(1, 68), fill_value=0).tolist()

    up_in_rain = table["return_faded_mbps"] > 0
    assert Selection.whole(plan).counts["below_target"] == (~up_in_rain).sum() > 0
    assert load_of_all_sites(plan).tolist() == pytest.approx(air_time("clear", table.index))
    assert plan.beams["load"].tolist() == pytest.approx(air_time("clear", up_in_rain))
    assert assess_network(plan).beams["load_faded"].tolist() == pytest.approx(air_time("faded", up_in_rain))


def test_the_land_holds_what_an_evenly_spread_list_would_connect():
    held = sites_held_by_cell(Setup(Scenario(contention=2)), np.zeros(67))
    connected = whole(in_brazil(60_000), Scenario(contention=2)).counts["connected"]
    assert len(held) == len(brazil_grid().uf)
    assert connected == pytest.approx(held.sum(), rel=0.05)  # a few beams touch too little land to be filled


def test_the_curves_of_seats_agree_with_their_shares():
    setup = Setup(Scenario(dish_m=1.2, availability_pct=99.8), gateways_down=("Salvador", "Brasília"))
    meeting = 100 * (seat_availability_by_dish(setup)[1.2] >= 99.8).mean()
    assert meeting == pytest.approx(shares(setup, "country").at["country", ("seats", "meets_target")])
    on_other_gateways = (evaluate_sites(cities())["gateway"] != "Brasília").mean()
    assert shares(setup, "country").at["country", ("seats", "covered")] == pytest.approx(
        100 * on_other_gateways
    )


def test_salvador_replaces_one_gateway():
    network = assess(down=["florianopolis"])
    assert network.lost().empty
    assert network.by_gateway().loc[["Florianópolis", "Salvador"], "carriers"].tolist() == [0, 60]
    assert network.gbps("forward") == pytest.approx(assess().gbps("forward"), rel=0.005)


@pytest.mark.parametrize("down", [["Rio", "Brasília"], ["Salvador", "Brasília"], ["Brasília", "Salvador"]])
def test_a_second_failure_loses_beams(down):
    network, every = assess(down=down), assess().beams
    theirs = every[every["gateway"] == "Brasília"]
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
    scenario = Scenario(availability_pct=99.6)
    site = evaluate_sites(belem, scenario).iloc[0]
    assert site["forward_faded_mbps"] > site["return_faded_mbps"] == 0
    assert whole(belem, scenario).counts["below_target"] == 1


@pytest.mark.parametrize("target", [95, 99.5, 99.72, 99.999])
def test_every_layer_is_darker_where_it_is_worse_and_red_where_it_misses_the_target(target):
    scenario = Scenario(availability_pct=target)
    for name in (*layers.LAYERS, "hours"):
        layer = layers.layer_for(name, scenario)
        lightness = (rgb_of(class_colors(layer)) @ [0.3, 0.59, 0.11]).tolist()
        assert lightness == sorted(set(lightness), reverse=not layer.more_is_better), name
    layer = layers.layer_for("availability", scenario)
    is_red = [red > 1.5 * green for red, green, _ in rgb_of(class_colors(layer))]
    assert is_red == [low < target for low in (0, *layer.breaks)]


def test_no_seat_is_blank_on_a_layer_but_those_on_far_islands():
    (south, west), (north, east) = brazil_grid().bounds
    opacity = np.array(layer_image("availability", Setup()).convert("RGBA"))[..., 3]
    top, bottom, y = (mercator_y_deg(lat) for lat in (north, south, cities()["lat_deg"].to_numpy()))
    rows = ((top - y) / (top - bottom) * opacity.shape[0]).astype(int)
    columns = ((cities()["lon_deg"] - west) / (east - west) * opacity.shape[1]).astype(int)
    assert set(cities()["name"][opacity[rows, columns] == 0]) <= {"Fernando de Noronha"}


def test_each_beam_is_tinted_where_it_serves():
    layout, (lat_deg, lon_deg) = sgdc1().layout, in_brazil(2000).to_numpy().T
    serving = layout.serving_beam(lat_deg, lon_deg, -75.0)
    holds = np.array([shapely.contains_xy(cell, lon_deg, lat_deg) for cell in cells(layout, -75.0)])
    assert holds.sum(axis=0).max() == 1 and holds[serving, range(2000)].mean() > 0.97


# Machado, Oliveira and Fernandes (2009): protanopia, deuteranopia and tritanopia, on linear RGB.
@pytest.mark.parametrize(
    "sight",
    [
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
        [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
    ],
)
def test_colour_blind_people_can_tell_the_beams_tints_apart(sight):
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])  # white is 1
    for tints in ([palette.reuse_color(n) for n in (1, 2, 3, 4)], palette.GATEWAYS):
        x, y, z = np.cbrt(to_xyz @ np.clip(sight @ (rgb_of(tints).T / 255) ** 2.2, 0, 1))
        assert pdist(np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)])).min() > 12  # in CIELAB
