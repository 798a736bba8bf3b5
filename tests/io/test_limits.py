"""What is past a limit is refused before it is parsed."""

import base64

import pandas as pd
import pytest

from dashboard.work.query_params import work_from
from sgdc_core import InputError
from sgdc_core.io import files
from sgdc_core.io.packed_list import pack_sites
from sgdc_core.io.scenario_file import load_scenario
from tests.helpers import sites_in, zipped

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


@pytest.mark.parametrize(
    ("rows", "limit"),
    [(26, "the limit here is 25"), (100_000, "the limit here is 25"), (400_000, "6,000 characters")],
)
def test_a_link_holds_no_more_than_the_product_writes(rows, limit):
    sites = pd.DataFrame({"name": "A", "lat_deg": [-3.0] * rows, "lon_deg": -60.0, "altitude_m": None})
    work = work_from({"sites": base64.urlsafe_b64encode(pack_sites(sites)).decode()}, "en")
    assert limit in str(work.flashes)
    assert len(work.sites) == 4


def test_so_is_a_long_page_or_workbook_and_a_table_of_too_many_cells():
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        sites_in("<table>" + "<tr><td>1" * (1 + TOO_MANY))
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        sites_in(zipped({"xl/workbook.xml": "", "xl/sheet.xml": "</c></row>" * (1 + TOO_MANY)}))
    with pytest.raises(InputError, match="cells"):
        sites_in("lat,lon" + ",a" * 998 + ("\n" + "," * 999) * 100_001)
