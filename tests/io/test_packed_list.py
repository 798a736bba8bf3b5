import gzip
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError, evaluate_sites
from sgdc_core.io.packed_list import pack_sites, unpack_sites
from sgdc_core.search.links import is_link, point_in_link
from tests.helpers import DATE, FIXTURES, sites_in

SITES = sites_in((FIXTURES / "release-1.0/sites.csv").read_bytes())
DOCUMENT = json.loads(gzip.decompress(pack_sites(SITES)))
anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=5) | st.dictionaries(st.sampled_from(["flag", "note", "en", "x"]), inner)
    ),
)


@pytest.mark.parametrize("rows", [5, 0])
def test_a_list_comes_back_whole(rows):
    again = unpack_sites(pack_sites(SITES[:rows]))
    pd.testing.assert_frame_equal(evaluate_sites(again, date=DATE), evaluate_sites(SITES[:rows], date=DATE))


@given(st.sampled_from(sorted(DOCUMENT)), anything)
def test_any_damage_gives_a_list_or_a_clear_error(key, value):
    try:
        sites = unpack_sites(gzip.compress(json.dumps(DOCUMENT | {key: value}).encode()))
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert len(evaluate_sites(sites)) == len(SITES)


def test_a_list_that_unpacks_past_the_limit_is_refused(monkeypatch):
    packed = pack_sites(SITES)
    monkeypatch.setattr("sgdc_core.io.packed_list.MAX_UNPACKED_MB", 0)
    with pytest.raises(InputError, match="unpacks to more"):
        unpack_sites(packed)
    with pytest.raises(InputError, match="unpacks to more"):  # so that none is saved that cannot come back
        pack_sites(SITES)


@pytest.mark.parametrize(
    "link",
    [
        "https://www.google.com/maps/@-2.5,-54.75,14z",
        "https://www.google.com.br/maps/place/Escola+12/@-2.4,-54.7,12z/data=!4m6!3m5!8m2!3d-2.5!4d-54.75",
        "google.com/maps/place/2%C2%B030'00.0%22S+54%C2%B045'00.0%22W/@-2.4,-54.7,17z",
        "https://maps.google.com/?q=-2.5,-54.75&z=17",
        "https://www.google.com/maps/search/?api=1&query=-2.5%2C-54.75",
        "https://www.google.com/maps/search/-2.5,+-54.75?entry=tts",
        "https://maps.google.com/maps?q=Escola&ll=-2.5,-54.75",
        "https://www.google.com/maps/dir/-3.1,-60.0/-2.5,-54.75/@-3.2,-62.3,8z",
        "https://www.google.com/maps/dir//-2.5,-54.75",
        "https://www.google.com/maps/dir/?api=1&origin=-3.1,-60&destination=-2.5,-54.75",
        "https://www.google.com/maps/dir/A/B/@-3.2,-62.3,8z/data=!2m2!1d-60.0!2d-3.1!2m2!1d-54.75!2d-2.5!3e0",
    ],
)
def test_the_point_in_a_map_link(link):
    assert is_link(link)
    assert point_in_link(link) == (-2.5, -54.75)


def test_a_route_whose_end_has_no_coordinates_is_refused():
    with pytest.raises(InputError, match="coordinates"):
        point_in_link("https://www.google.com/maps/dir/-3.1,-60.0/Tefé/@-3.2,-62.3,8z")
