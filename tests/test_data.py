import itertools
import json

import numpy as np
import pandas as pd
import pytest
import shapely
from pyproj import Geod

from sgdc_core import InputError, Scenario, evaluate_sites
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo import names, places
from sgdc_core.satellite.beams import footprints, modelled_layout
from tests.helpers import at

BEAMS = pd.DataFrame(
    [each["properties"] for each in json.loads((DATA_DIR / "beams.geojson").read_bytes())["features"]]
)


def test_the_plan_has_the_published_totals():
    assert BEAMS["beam_id"].tolist() == list(range(1, 68))
    assert set(BEAMS["carriers"]) <= {2, 3, 4}
    assert BEAMS.groupby("gateway")["carriers"].sum().tolist() == [60] * 4
    assert set(BEAMS["source"]) == {"modelled"}


def test_no_two_neighbours_share_a_colour():
    outlines = footprints(modelled_layout(), -75)
    touching = [
        (a, b) for a, b in itertools.combinations(range(67), 2) if outlines[a].intersects(outlines[b])
    ]
    assert len(touching) > 150
    assert all(BEAMS["color"][a] != BEAMS["color"][b] for a, b in touching)
    assert BEAMS["color"].nunique() == 4


@pytest.mark.parametrize("scenario", [Scenario(), Scenario.preset("study")])
def test_every_seat_is_covered_and_in_its_own_state(scenario):
    table = evaluate_sites(places.cities(), scenario)
    assert len(table) == 5570
    assert (table["status"] == "covered").all()
    assert (table["uf"] == table["uf_input"]).all()
    assert table["beam_offset_db"].between(-4.3, 0).all()


def test_the_stored_footprints_cover_all_land_but_trindade():
    covered = shapely.union_all(
        shapely.get_parts(shapely.from_geojson((DATA_DIR / "beams.geojson").read_bytes()))
    )
    left = shapely.union_all(list(places.state_outlines().values())).difference(covered)
    assert left.bounds[0] > -30
    assert at(-20.51, -29.32)[["uf", "status"]].tolist() == ["ES", "outside_footprint"]


def test_a_drawn_footprint_is_where_the_gain_is_4_3_db_down():
    beam = modelled_layout().beams[23]
    centre = np.array([beam.center_lon_deg, beam.center_lat_deg])
    edge = shapely.get_coordinates(footprints(modelled_layout(), -75)[23])
    sites = pd.DataFrame(centre + 0.9999 * (edge - centre), columns=["lon_deg", "lat_deg"]).assign(
        altitude_m=0
    )
    alone = type(modelled_layout())((beam,))
    assert evaluate_sites(sites, beams=alone)["beam_offset_db"].to_numpy() == pytest.approx(-4.3, abs=0.01)


def test_the_script_rebuilds_the_same_plan():
    from scripts.build_beams import build_layout

    assert build_layout().beams == modelled_layout().beams


def test_unknown_populations_stay_unknown():
    cities = places.cities().set_index("label")
    assert pd.isna(cities.at["São Gonçalo, RJ", "population"])
    assert cities["population"].sum() == pytest.approx(201.6e6, rel=0.001)
    assert cities["population"].min() > 0


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("brasilia", "Brasília, DF"),
        ("SAO PAULO", "São Paulo, SP"),
        ("Alto Alegre/RR", "Alto Alegre, RR"),
        ("alto alegre - rio grande do sul", "Alto Alegre, RS"),
        ("Alta Floresta d’Oeste", "Alta Floresta D'Oeste, RO"),
    ],
)
def test_finding_a_municipality(text, label):
    assert places.cities()["label"][names.find_city(text)] == label


def test_every_municipality_is_found_by_its_label():
    assert [names.find_city(label) for label in places.cities()["label"]] == list(range(5570))


@pytest.mark.parametrize(
    ("text", "hint"), [("Alto Alegre", "RR.*SP.*RS"), ("Manaos", "Manaus, AM"), ("qqq", "qqq")]
)
def test_a_doubtful_name_gets_the_choices(text, hint):
    with pytest.raises(InputError, match=hint):
        names.find_city(text)


@pytest.mark.parametrize(
    ("code", "lat", "lon"),
    [
        (1507805, -2.595, -51.953),
        (5219803, -13.402, -46.315),
        (1502939, -4.291, -47.556),
        (2306801, -5.458, -38.463),
    ],
)
def test_seats_that_the_source_misplaces_are_where_ibge_has_them(code, lat, lon):
    seat = places.cities().set_index("ibge_code").loc[code]
    assert Geod(ellps="WGS84").inv(seat["lon_deg"], seat["lat_deg"], lon, lat)[2] < 5000
