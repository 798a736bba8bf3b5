import math

import pytest

from sgdc_core.budget.seasons import outage_rain_mm_h
from sgdc_core.words.place_sentences import rain_in_words

pytestmark = pytest.mark.filterwarnings("ignore:::itur")


@pytest.mark.parametrize(
    ("lat", "lon", "outage_pct"), [(-1.4554, -48.4898, 0.55), (-15.78, -47.93, 0.19), (-29.79, -55.8, 0.02)]
)
def test_the_rain_that_takes_a_link_down_is_iturs(itur, lat, lon, outage_pct):
    theirs = itur.models.itu837.rainfall_rate(lat, lon, outage_pct).value
    assert outage_rain_mm_h(lat, lon, outage_pct) == pytest.approx(float(theirs), rel=0.005)


@pytest.mark.parametrize(
    ("lat", "lon", "outage_pct"),
    [(-3, -60, math.nan), (-3, -60, 100 - 99.999), (-3, -60, 100), (-23.5, -70.2, 1), (40, 0, 0.5)],
    ids=["unknown", "too rare", "never up", "a desert", "off the maps"],
)
def test_no_rain_is_named_where_it_is_unknown_or_not_the_cause(lat, lon, outage_pct):
    assert math.isnan(outage_rain_mm_h(lat, lon, outage_pct))


def test_rain_has_its_plain_name():
    names = [rain_in_words(rate).text("en").removesuffix(" rain") for rate in (2, 3, 9, 10, 49, 50)]
    assert names == ["light", "moderate", "moderate", "heavy", "heavy", "torrential"]
