"""What a program may reasonably pass gets a result, or a message that names the cause."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sgdc_core import InputError, Scenario, evaluate_sites, plan_sites, read_beams, read_sites
from sgdc_core.arrays import sin_and_cos
from tests.helpers import gxt

SITES = pd.DataFrame({"lat_deg": [-15.8] * 3, "lon_deg": -47.88})


def test_an_open_file_is_read_like_a_path():
    assert read_sites(io.BytesIO(b"name,lat,lon\nA,-3.1,-60\n"))["lat_deg"].tolist() == [-3.1]
    assert len(read_beams(io.BytesIO(gxt().encode())).beams) == 1
    for wrong in (io.StringIO("lat,lon"), b"lat,lon", None, 3):
        with pytest.raises(InputError, match="as a path, or opened in binary mode"):
            read_sites(wrong)


def test_none_is_no_rule_and_no_gateway():
    assert plan_sites(SITES, first=None, gateways_down=None).equals(plan_sites(SITES))


def test_a_number_given_as_text_is_told_so():
    with pytest.raises(InputError, match="is given as text"):
        Scenario(dish_m="1.2")


def test_an_altitude_with_two_readings_is_not_guessed():
    table = evaluate_sites(SITES.assign(altitude_m=["1.100", "1100", 1.125]))
    assert table["status"].tolist() == ["invalid", "covered", "covered"]
    assert "decimals or thousands" in table["note"][0] and table["altitude_m"][1:].tolist() == [1100, 1.125]


@given(st.floats(-720, 720))
def test_the_quick_sine_and_cosine_are_numpys(angle_deg):
    angle = np.radians(angle_deg)
    assert sin_and_cos(angle_deg) == pytest.approx((np.sin(angle), np.cos(angle)), abs=1e-14)
