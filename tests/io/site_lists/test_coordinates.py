import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError
from sgdc_core.io.site_lists.cells.coordinates import parse_coordinate, parse_pair


@pytest.mark.parametrize(
    "text",
    ["-20.475", " -20,475 ", "−20,475", "20.475 S", "s20.475", "20,475° Sul", "20°28'30\"S", "20º 28′ 30″ S",
     "-20 28 30", "20:28:30 S", "20°28,5' S", "20°28'30''S", "-20°28'30\" S", "'-20.475", "-2.0475E+01"],
)  # fmt: skip
def test_spellings_of_a_latitude(text):
    assert parse_coordinate(text, "lat_deg") == -20.475


@pytest.mark.parametrize(
    ("text", "degrees"), [("54,6 O", -54.6), ("54.6W", -54.6), ("10 L", 10), ("-0°30'", -0.5)]
)
def test_spellings_of_a_longitude(text, degrees):
    assert parse_coordinate(text, "lon_deg") == degrees


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-20475", "decimal mark"),
        ("-20.475.123", "decimal mark"),
        ("54.6 W", "swapped"),
        ("-20 N", "hemispheres"),
        ("20°61'", "not a coordinate"),
        ("20.5°30'", "not a coordinate"),
        ("inf", "not a coordinate"),
        ("1_0", "not a coordinate"),
    ],
)
def test_a_doubtful_latitude_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_coordinate(text, "lat_deg")


@pytest.mark.parametrize(
    "text",
    ["-3.5, -60.25", "-3.5,-60.25", "-3,5; -60,25", "-3,5 -60,25", "-3,5, -60,25", "-3,5,-60,25", "(-3.5, -60.25)",
     "3°30'S 60°15'W", "3°30'00.0\"S, 60°15'00.0\"O", "S 3.5 W 60.25", "60.25W 3.5S", "3,5000° S  60,2500° O"],
)  # fmt: skip
def test_spellings_of_a_pair(text):
    assert parse_pair(text) == (-3.5, -60.25)


@pytest.mark.parametrize("text", ["-15,78", "-15.78", "1,2,3", "95, 10", "3 30 10 15"])
def test_a_doubtful_pair_is_refused(text):
    with pytest.raises(InputError):
        parse_pair(text)


@given(st.text() | st.text("0123456789.,;-+−°'\" NSEWLOe", max_size=24))
def test_any_text_gives_degrees_in_range_or_a_clear_error(text):
    for parse in (lambda: (parse_coordinate(text, "lat_deg"), 0), lambda: parse_pair(text)):
        try:
            lat, lon = parse()
        except InputError as error:
            assert len(str(error).splitlines()) == 1
        else:
            assert abs(lat) <= 90 and abs(lon) <= 360


@given(st.integers(0, 89), st.integers(0, 59), st.integers(0, 599), st.sampled_from("NS"))
def test_degrees_minutes_and_seconds(degrees, minutes, tenths, letter):
    expected = (degrees + minutes / 60 + tenths / 36_000) * (1 if letter == "N" else -1)
    assert parse_coordinate(f"{degrees}°{minutes}'{tenths / 10}\"{letter}", "lat_deg") == pytest.approx(
        expected, abs=1e-9
    )
