import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError, evaluate_sites, read_beams
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.geo.orbit_view import to_ground, to_view
from sgdc_core.io.footprints.reader import layout_from_bytes
from tests.helpers import DATE, ellipse, gxt, in_brazil, zipped


def plan(content):
    return layout_from_bytes(content.encode() if isinstance(content, str) else content, "mine")


def under(content, points):
    return evaluate_sites(
        pd.DataFrame(points, columns=["lon_deg", "lat_deg"]), beams=plan(content), date=DATE
    )


def polygons(*rings, **properties):
    shapes = [{"type": "Polygon", "coordinates": each} for each in rings]
    return json.dumps(
        {"type": "FeatureCollection", "features": [{"geometry": s, "properties": properties} for s in shapes]}
    )


def test_gain_on_and_between_contours():
    for gain, radius in ((0, 0), (-2, 1.5), (-4, 2.2)):
        assert under(gxt(), ellipse(-48, -15, radius))["beam_offset_db"].to_numpy() == pytest.approx(
            gain, abs=0.01
        )
    outwards = under(gxt(), [(-48, -15 + step) for step in np.arange(0, 3, 0.05)])
    covered = outwards[outwards["status"] == "covered"]
    assert covered["beam_offset_db"].is_monotonic_decreasing
    assert -4.3 < covered["beam_offset_db"].min() < -4.1
    assert covered["lat_deg"].max() == pytest.approx(-15 + 2.25)


def test_a_lone_beam_has_no_ci_but_a_budget():
    site = under(gxt(), [(-48, -15)]).iloc[0]
    assert pd.isna(site["ci_db"])
    assert site["forward_clear_mbps"] > 0


def test_a_file_that_stops_above_the_edge_is_extended_to_it():
    table = under(gxt(contours=[(-3, 2)]), [(-48, -13), (-48, -12.7), (-48, -12.5)])
    assert table["status"].tolist() == ["covered", "covered", "outside_footprint"]


@pytest.mark.parametrize(
    "text",
    [
        gxt().upper(),
        gxt(peak="+47.5"),
        gxt().replace("\n", "\r\n\r\n").replace("=", " = "),
        gxt(contours=(("+10", 3.4), (2, 1.5), (4, 2.2))),
        gxt() + gxt(lon=-50, kind="X"),
        gxt() + "[SAHeader]\nn_area=1\n[C1]\np1=0;0\n",
        zipped({"folder/t1.GXT": gxt(), "readme.txt": "hello"}),
    ],
    ids=range(7),
)
def test_gxt_as_it_is_found(text):
    points = ellipse(-48, -15, 1.9)
    pd.testing.assert_frame_equal(under(text, points), under(gxt(), points), atol=0.01)


def test_several_diagrams_and_files():
    two = gxt("A") + gxt("B", lon=-44)
    assert under(two, [(-47, -15), (-45, -15)])["beam_id"].tolist() == ["A", "B"]
    assert [beam.beam_id for beam in plan(zipped({"1.gxt": two, "2.gxt": gxt("A", lat=-5)})).beams] == [
        "A",
        "B",
        "A (2)",
    ]


def test_the_modelled_plan_as_a_file_gives_the_same_results():
    sites, beams = in_brazil(300), read_beams(DATA_DIR / "beams.geojson")
    pd.testing.assert_frame_equal(
        evaluate_sites(sites, beams=beams, date=DATE), evaluate_sites(sites, date=DATE)
    )


def test_its_bare_outlines_give_nearly_the_same():
    document = json.loads((DATA_DIR / "beams.geojson").read_bytes())
    for feature in document["features"]:
        del feature["properties"]["beamwidth_deg"]
    sites = in_brazil(5000)
    exact, outlined = evaluate_sites(sites), evaluate_sites(sites, beams=plan(json.dumps(document)))
    assert (exact["beam_id"] == outlined["beam_id"]).mean() > 0.999
    errors = (exact[["beam_offset_db", "ci_db"]] - outlined[["beam_offset_db", "ci_db"]]).abs()
    assert errors["beam_offset_db"].max() < 0.05
    assert errors["ci_db"].quantile(0.99) < 0.1


def test_every_place_has_its_own_point_in_the_satellites_view():
    places = np.random.default_rng(0).uniform((-250, -89), (100, 89), (2000, 2))
    np.testing.assert_allclose(to_ground(to_view(places)), places, atol=1e-8)


def test_contours_that_run_past_the_horizon_do_not_fold_onto_brazil():
    text = gxt(lon=-30, lat=0, contours=((-2, 20), (-4, 40), (-10, 60)))
    offsets = under(text, [(-30, 0), (-54, 0), (-66, 0), (-78, 0)])["beam_offset_db"]
    assert offsets[[0, 1, 3]].tolist() == pytest.approx([0, -2, -4], abs=0.01)
    assert -4 < offsets[2] < -2


def test_a_plain_polygon_covers_exactly_itself_with_stated_defaults():
    ring, hole = (
        [[-55, -20], [-45, -20], [-45, -17], [-52, -17], [-52, -10], [-55, -10]],
        ellipse(-47, -18.5, 0.5),
    )
    table = under(polygons([ring, hole]), [(-54, -11), (-50, -15), (-47, -18.5), (-45.1, -19.9)])
    assert table["status"].tolist() == ["covered", "outside_footprint", "outside_footprint", "covered"]
    assert table.loc[0, ["bandwidth_mhz", "gateway"]].tolist() == [300, "Campo Grande"]
    notices = " ".join(map(str, plan(polygons([ring])).notices))
    assert all(
        words in notices
        for words in ("−4.3 dB", "4 carriers", "four reuse colours", "nearest active gateway")
    )


def test_kml_and_kmz_polygons():
    ring = " ".join(f"{x},{y},0" for x, y in ellipse(-48, -15, 2))
    kml = (
        "<kml><Placemark><name>Centro</name><ExtendedData><Data name='carriers'><value>2</value></Data></ExtendedData>"
        f"<Polygon><outerBoundaryIs><LinearRing><coordinates>{ring}</coordinates></LinearRing></outerBoundaryIs>"
        "</Polygon></Placemark></kml>"
    )
    for content in (kml, zipped({"doc.kml": kml})):
        assert under(content, [(-48, -15)]).loc[0, ["beam_id", "bandwidth_mhz"]].tolist() == ["Centro", 150]


REFUSED = {
    "service area": "[GeoMain]\n[SAHeader]\n[A1]\np1=0;0",
    "cut short": gxt()[:-300].rpartition("\n")[0],
    "Line 13": gxt().replace("p=-48.0;-15.0", "p=west"),
    "-48.0;-95": gxt().replace("p=-48.0;-15.0", "p=-48.0;-95"),
    "carriers must be": polygons([ellipse(0, 0, 1)], carriers="many"),
    "boresight": gxt().replace("p=-48.0;-15.0", "p=-15;-48"),
    "enclose an area": polygons([[[0, 0], [1, 1], [2, 2]]]),
    "not degrees": polygons([[[5e5, 8e6], [6e5, 8e6], [6e5, 9e6]]]),
    "carriers must be a whole number": polygons([ellipse(0, 0, 1)], carriers=2.5),
    "Recife": polygons([ellipse(0, 0, 1)], gateway="Recife"),
    "no polygons": '{"type": "Point", "coordinates": [0, 0]}',
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(cause):
    with pytest.raises(InputError, match=cause):
        plan(REFUSED[cause])


edits = st.lists(
    st.tuples(st.integers(0, 93), st.text("pgainCB[]=;-+.019e", max_size=9), st.booleans()), max_size=3
)


@given(edits)
def test_any_gxt_gives_a_plan_or_a_clear_error(edits):
    lines = gxt().splitlines()
    for number, text, keep_key in edits:
        lines[number] = lines[number].partition("=")[0] + "=" + text if keep_key else text
    try:
        table = under("\n".join(lines), ellipse(-48, -15, 1))
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert table["beam_offset_db"].dropna().between(-4.5, 0).all()
