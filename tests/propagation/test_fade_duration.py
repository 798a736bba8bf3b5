import warnings

import numpy as np
import pytest
from itur.models import itu1623

from sgdc_core.propagation.p1623 import fades_longer_than


# ITU-R Study Group 3's validation examples, revision 8.3: the inputs, and then N.
@pytest.mark.parametrize(
    ("inputs", "fades"),
    [
        ((30, 12.51, 20.33, 30, 315576), 810.190987),
        ((30, 19.03, 20.33, 30, 94672.8), 263.48227),
        ((10, 7.64, 20.33, 14.5, 31557.6), 187.739006),
        ((10, 12.47, 20.33, 14.5, 9467.28), 63.671567),
        ((1, 11.59, 37.63, 39.6, 157788), 3075.07928),
        ((60, 11.59, 37.63, 39.6, 157788), 267.324031),
        ((300, 11.59, 37.63, 39.6, 157788), 97.965854),
        ((3600, 11.59, 37.63, 39.6, 157788), 4.425827),
    ],
)
def test_against_itus_examples(inputs, fades):
    assert fades_longer_than(*inputs) == pytest.approx(fades, rel=1e-6)


def test_against_itur():
    durations_s = np.array([1.0, 60, 300, 2000])
    for inputs in np.random.default_rng(1).uniform([1, 5, 10, 1e3], [40, 89, 50, 1e6], (40, 4)):
        with warnings.catch_warnings(action="ignore"):
            expected = itu1623.fade_duration_number_fades(durations_s, *inputs)
        assert fades_longer_than(durations_s, *inputs) == pytest.approx(np.ravel(expected.value), rel=1e-9)


def test_nothing_is_given_outside_the_methods_frequencies():
    assert np.isnan(fades_longer_than(60, 10, 40, np.array([9.9, 50.1]), 1e5)).all()
