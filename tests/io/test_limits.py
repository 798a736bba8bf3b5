"""What is past a limit is refused before it is parsed."""

import base64
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.work.query_params import work_from
from sgdc_core import InputError
from sgdc_core.io import files, json_size
from sgdc_core.io.packed_list import pack_sites
from sgdc_core.io.scenario_file import load_scenario
from tests.helpers import sites_in

TOO_MANY = files.MAX_ROWS + 1


@pytest.mark.parametrize(
    ("start", "row", "end"),
    [
        ("[", '{"lat":-3,"lon":-60},', "and then no JSON"),
        ('{"result": {"records": [', "[-3,-60],", "and then no JSON"),
        ("", '{"lat":-3}\n', "and then no JSON"),
        ("<kml><<", "<Placemark></Placemark>", ""),
    ],
)
def test_a_long_list_is_refused_before_its_damage_is_met(start, row, end):
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        sites_in(start + row * TOO_MANY + end)


def test_so_is_a_long_scenario():
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        load_scenario(b"no TOML" + b"\n[[sites]]\n" * TOO_MANY)


def longest(value):
    inner = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []
    return max([len(inner), *map(longest, inner)])


AWKWARD = st.text('"\\,[]{}é', max_size=6)


@given(
    st.recursive(
        AWKWARD, lambda inner: st.lists(inner, max_size=6) | st.dictionaries(AWKWARD, inner), max_leaves=20
    ),
    st.integers(1, 9),
)
def test_the_count_is_exact_whatever_the_strings_hold(document, chunk):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(json_size, "_CHUNK", chunk)
        patch.setattr(files, "MAX_ROWS", 3)
        try:
            json_size.check_list_lengths(json.dumps(document))
        except InputError:
            assert longest(document) > 3
        else:
            assert longest(document) <= 3


@pytest.mark.parametrize(
    ("rows", "limit"),
    [(26, "the limit here is 25"), (100_000, "the limit here is 25"), (400_000, "6,000 characters")],
)
def test_a_link_holds_no_more_than_the_product_writes(rows, limit):
    sites = pd.DataFrame({"name": "A", "lat_deg": [-3.0] * rows, "lon_deg": -60.0, "altitude_m": None})
    work = work_from({"sites": base64.urlsafe_b64encode(pack_sites(sites)).decode()}, "en")
    assert limit in str(work.flashes)
    assert len(work.sites) == 4
