"""Footprint files as operators and map sites publish them."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.special import j1

from sgdc_core import InputError, evaluate_sites, read_beams
from sgdc_core.geo import geometry
from sgdc_core.geo.names import find_city
from sgdc_core.geo.places import cities
from sgdc_core.io.footprints.level_labels import label_in
from tests.helpers import FIXTURES, ellipse, gxt, in_brazil
from tests.io.footprints.test_reader import plan, under


def reported(name):
    return (FIXTURES / "reported" / name).read_bytes()


def along_16_south(content, *longitudes):
    return under(content, [(lon, -16) for lon in longitudes])["beam_offset_db"].tolist()


def at_towns(content, *towns):
    return under(content, cities().loc[list(map(find_city, towns)), ["lon_deg", "lat_deg"]].to_numpy())


def notices(content):
    return " ".join(map(str, plan(content).notices))


def placemark(name, *rings, line=False):
    texts = [" ".join(f"{x},{y}" for x, y in ring) for ring in rings]
    if line:
        shape = f"<LineString><coordinates>{texts[0]}</coordinates></LineString>"
    else:
        sides = zip(["outer", *["inner"] * len(rings)], texts, strict=False)
        edges = (
            f"<{s}BoundaryIs><LinearRing><coordinates>{t}</coordinates></LinearRing></{s}BoundaryIs>"
            for s, t in sides
        )
        shape = f"<Polygon>{''.join(edges)}</Polygon>"
    return f"<Placemark><name>{name}</name>{shape}</Placemark>"


def folder(name, *marks):
    return f"<Folder><name>{name}</name>{''.join(marks)}</Folder>"


def kml(*parts):
    return f"<kml><Document>{''.join(parts)}</Document></kml>"


def ring(radius, lon=-48):
    return ellipse(lon, -16, radius / 1.2)


def test_nested_eirp_levels_are_one_beam():
    content = reported("fp_nested_levels.kml")
    assert [beam.beam_id for beam in plan(content).beams] == ["Demo-1-Planalto"]
    assert along_16_south(content, -47.5, -44, -42, -40) == pytest.approx(
        [0, -2, -4, np.nan], abs=0.01, nan_ok=True
    )
    assert "52 is taken as the peak" in notices(content)


@pytest.mark.parametrize("name", ["relative_control", "absolute_polar_c", "absolute_polar_x"])
def test_absolute_gxt_levels_fall_from_the_boresight(name):
    content = reported(f"fp_{name}.gxt")
    assert along_16_south(content, -47, -46, -45) == pytest.approx([-1, -3, np.nan], abs=0.01, nan_ok=True)
    assert ("cross-polar" in notices(content)) == name.endswith("_x")


def test_contours_that_end_on_the_horizon():
    table = at_towns(reported("fp_open_contours.gxt"), "Leopoldo de Bulhões", "Recife", "Boa Vista, RR")
    assert table["beam_offset_db"].tolist() == pytest.approx([-0.29, -3.31, -3.37], abs=0.1)


def test_the_ground_between_two_spots_is_not_covered():
    content = reported("fp_two_spots.gxt")
    table = at_towns(content, "Brasília", "Nova Canaã do Norte", "Manaus")
    assert table["status"].tolist() == ["covered", "outside_footprint", "covered"]
    assert "They share one beam" in notices(content)


def test_two_spots_inside_one_low_contour():
    marks = [placemark("-4 dB", ring(1.5, lon)) for lon in (-52, -44)] + [placemark("-20 dB", ring(8))]
    assert along_16_south(kml(*marks), -50.5, -48, -45.5) == pytest.approx(
        [-4, np.nan, -4], abs=0.01, nan_ok=True
    )


def test_a_bay_in_the_outermost_contour_is_not_covered():
    horseshoe = [
        (-54, -20),
        (-42, -20),
        (-42, -10),
        (-45, -10),
        (-45, -17),
        (-51, -17),
        (-51, -10),
        (-54, -10),
    ]
    assert under(kml(placemark("-4 dB", horseshoe)), [(-48, -12), (-43.5, -12)])["status"].tolist() == [
        "outside_footprint",
        "covered",
    ]


def as_geojson(key, levels):
    features = [
        {
            "properties": {"name": f"Contour {n}", key: level},
            "geometry": {"type": "Polygon", "coordinates": [ring(n)]},
        }
        for n, level in enumerate(levels, 1)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


SAME_BEAM = {
    "unit": kml(*(placemark(f"Ka Brasil {level} dBW", ring(n)) for n, level in enumerate((52, 50, 48), 1))),
    "bare": kml(*(placemark(level, ring(n)) for n, level in enumerate(("52,5", "50,5", "48,5"), 1))),
    "g/t": kml(*(placemark(f"{level} dB/K", ring(n)) for n, level in enumerate((1, -1, -3), 1))),
    "negative g/t": kml(*(placemark(f"{level} dB/K", ring(n)) for n, level in enumerate((-3, -5, -7), 1))),
    "losses": kml(*(placemark(f"{level} dB", ring(n)) for n, level in enumerate((0, 2, 4), 1))),
    "lines": kml(
        *(placemark(f"EIRP={level}", ring(n), line=True) for n, level in enumerate((52, 50, 48), 1))
    ),
    "folders": kml(
        *(folder(f"{level} dBW", placemark("", ring(n))) for n, level in enumerate((52, 50, 48), 1))
    ),
    "bands": kml(
        placemark("Gain 48", ring(3), ring(2)),
        placemark("Gain 50", ring(2), ring(1)),
        placemark("Gain 52", ring(1)),
    ),
    "property": as_geojson("EIRP_dBW", (52, 50, 48)),
    "gxt with no peak": gxt(lat=-16, contours=[(52, 1 / 1.2), (50, 2 / 1.2), (48, 3 / 1.2)]),
}


@pytest.mark.parametrize("way", SAME_BEAM)
def test_ways_of_writing_levels(way):
    assert len(plan(SAME_BEAM[way]).beams) == 1
    offsets = along_16_south(SAME_BEAM[way], -47.5, -46, -45.0001, -44)
    assert offsets == pytest.approx([0, -2, -4, np.nan], abs=0.01, nan_ok=True)


def test_a_level_may_have_islands():
    tops = [placemark(name, ring(1, lon)) for name, lon in (("Gain 52", -50), ("Gain 52 (2)", -46))]
    content = kml(*tops, placemark("Gain 49", ring(5)))
    assert len(plan(content).beams) == 1
    assert along_16_south(content, -50, -46, -43) == pytest.approx([0, 0, -3], abs=0.01)


def test_overlapping_beams_are_told_apart_by_folder_or_name_and_refused_otherwise():
    def levels(lon, name=""):
        return placemark(f"{name} 52 dBW", ring(1, lon)) + placemark(f"{name} 48 dBW", ring(3, lon))

    for content in (
        kml(folder("A", levels(-50)), folder("B", levels(-46))),
        kml(levels(-50, "A"), levels(-46, "B")),
    ):
        assert under(content, [(-49, -16), (-47, -16)])["beam_id"].tolist() == ["A", "B"]
    with pytest.raises(InputError, match="different beams"):
        plan(kml(levels(-50), levels(-46)))


def test_nested_polygons_with_no_levels_get_a_notice():
    content = kml(placemark("Beam 1", ring(5)), placemark("Beam 2", ring(2)))
    assert len(plan(content).beams) == 2
    assert "“Beam 2” lies inside “Beam 1”" in notices(content)


def test_beams_side_by_side_with_their_own_eirp_stay_apart():
    content = kml(placemark("52 dBW", ring(2, -50)), placemark("50 dBW", ring(2, -47)))
    assert len(plan(content).beams) == 2
    assert "lies inside" not in notices(content)


def test_levels_out_of_order_are_refused():
    with pytest.raises(InputError, match="order of their levels"):
        plan(gxt(contours=[(-2, 3), (-4, 1), (-10, 2)]))


def test_a_contour_that_stops_over_land_is_closed_with_a_notice():
    assert "closed with a straight line" in notices(kml(placemark("-3 dB", ring(3)[:18], line=True)))


@pytest.mark.parametrize(
    ("text", "level"),
    [
        ("Spot-52dBW", 52),
        ("K1 −3,5 dB", -3.5),
        ("gain_-2", -2),
        ("Beam 52", None),
        ("7", None),
        ("Again 3", None),
    ],
)
def test_the_level_in_a_name(text, level):
    assert getattr(label_in(text), "level", None) == level


# Known beams, drawn from the aperture formula and not by the code under test.


def aperture_db(u):
    return 20 * np.log10(np.abs(2 * j1(u) / u))


def known_gain_db(spot, sites):
    lat, lon, width_deg = spot
    rays = geometry.look(sites["lat_deg"].to_numpy(), sites["lon_deg"].to_numpy(), 0.0, -75).from_satellite
    off_axis = np.arccos(rays @ geometry.look(lat, lon, 0.0, -75).from_satellite)
    u = 1.6163 * np.sin(off_axis) / np.sin(np.radians(width_deg / 2))
    return aperture_db(np.clip(u, 1e-9, 3.8))


def known_lines(spot, level_db):
    """The contour on the ground: one ring, or the stretches of it that do not miss the Earth."""
    lat, lon, width_deg = spot
    sine = (
        brentq(lambda u: aperture_db(u) - level_db, 1e-6, 3.83) / 1.6163 * np.sin(np.radians(width_deg / 2))
    )
    axis = geometry.look(lat, lon, 0.0, -75).from_satellite
    east, north = geometry.axes_across(axis)
    turn = np.radians(np.arange(0, 360, 2))[:, None]
    rays = np.sqrt(1 - sine**2) * axis + sine * (np.cos(turn) * east + np.sin(turn) * north)
    lats, lons = geometry.ground_point(rays, -75)
    points = np.column_stack([lons, lats]).round(4)
    hits = (geometry.look(lats, lons, 0.0, -75).from_satellite * rays).sum(axis=1) > 1 - 1e-12
    if hits.all():
        return [np.vstack([points, points[:1]])]
    points, hits = (np.roll(each, -hits.argmin(), axis=0) for each in (points, hits))
    runs = np.split(np.arange(len(hits)), np.flatnonzero(np.diff(hits)) + 1)
    return [points[run] for run in runs if hits[run[0]] and len(run) > 1]


def drawn(spots, levels, form, peak):
    lines = [(level, line) for spot in spots for level in levels for line in known_lines(spot, level)]
    if form == "kml":
        closed = all((line[0] == line[-1]).all() for _, line in lines)
        return kml(*(placemark(f"{level} dB", line, line=not closed) for level, line in lines))
    text = ["[GeoMain]", "long_nom=-75", "[COHeader]", "beam_id=K"]
    text += [f"[B{n}]\ngain={peak}\np={lon};{lat}" for n, (lat, lon, _) in enumerate(spots, 1)]
    for number, (level, line) in enumerate(lines, 1):
        text += [
            f"[C{number}]",
            f"gain={peak + level}",
            *(f"p{n}={x};{y}" for n, (x, y) in enumerate(line, 1)),
        ]
    return "\n".join(text)


SITES = in_brazil(3000).assign(altitude_m=0)
one_spot = st.tuples(st.floats(-25, 0), st.floats(-68, -42), st.sampled_from([0.5, 1, 3, 6, 9, 12])).map(
    lambda spot: [spot]
)
far_apart = st.lists(
    st.sampled_from([(-3.1, -60.0), (-15.8, -47.9), (-29.0, -53.0), (-5.0, -39.0)]), min_size=2, unique=True
)
several_spots = st.builds(
    lambda places, width: [(*at, width) for at in places], far_apart, st.floats(0.3, 0.8)
)
some_levels = st.sampled_from([(-3,), (-2, -4), (-2, -10), (-1, -3, -5), (-1, -2, -3, -4, -6, -10, -20)])


@settings(max_examples=40)
@given(one_spot | several_spots, some_levels, st.sampled_from([("kml", 0), ("gxt", 0), ("gxt", 57)]))
def test_known_beams_come_back(tmp_path, spots, levels, writing):
    form, peak = writing
    # Lines alone do not say where the peak is: it is the middle of the top contour, so that must be whole.
    if form == "kml" and any((line[0] != line[-1]).any() for line in known_lines(spots[0], levels[0])):
        form = "gxt"
    (path := tmp_path / "beam").write_text(drawn(spots, levels, form, peak))
    known = pd.Series(np.max([known_gain_db(spot, SITES) for spot in spots], axis=0))
    read = evaluate_sites(SITES, beams=read_beams(path))["beam_offset_db"]
    assert read[known > -4.2].to_numpy() == pytest.approx(known[known > -4.2].to_numpy(), abs=0.1)
    assert read[known < -4.4].isna().all()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("fp_dip_inside.kml", "contours of level 30 were left out"),
        ("fp_same_level_overlap.kml", "level 35 cross, well outside the footprint"),
        ("fp_dateline.kml", "50 is taken as the peak"),
    ],
)
def test_a_flaw_far_outside_the_footprint_does_not_spoil_it(name, words):
    content = reported(name)
    offsets = under(content, [(lon, -14) for lon in (-50, -44, -39)])["beam_offset_db"]
    assert offsets.tolist() == pytest.approx([0, -2, np.nan], abs=0.01, nan_ok=True)
    assert (len(plan(content).beams), words in notices(content)) == (1, True)


SOUND = [placemark(f"Gain {level}", ring(radius)) for level, radius in ((50, 1), (48, 2), (44, 4))]


@pytest.mark.parametrize(
    ("flaw", "words"),
    [
        (placemark("Gain 30", ring(2, lon=-100)), "level 30 were left out"),
        (placemark("Gain 46", ring(0.2, lon=-47)), "level 46 were left out"),
        (placemark("Gain 30", [(-100, 0), (-101, 0)]), "“Gain 30” was left out"),
        (placemark("Gain 20", [(lon, 60) for lon in range(-180, 181, 30)]), "“Gain 20” was left out"),
    ],
)
def test_other_flaws_are_left_out_and_said(flaw, words):
    content, longitudes = kml(*SOUND, flaw), (-48, -46.5, -45.5, -40)
    assert along_16_south(content, *longitudes) == pytest.approx(
        along_16_south(kml(*SOUND), *longitudes), nan_ok=True
    )
    assert words in notices(content)


def test_a_flaw_within_the_footprints_levels_is_still_refused():
    with pytest.raises(InputError, match="enclose an area"):
        plan(kml(*SOUND, placemark("Gain 49", [(-48, -16), (-47, -16)])))
