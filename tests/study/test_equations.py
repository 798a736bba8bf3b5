import numpy as np
import pytest
from scipy.special import jv

from sgdc_core.satellite import antenna
from sgdc_core.study import equations


@pytest.mark.parametrize(("modulation", "ebn0_db"), [("QPSK", 5), ("8PSK", 8), ("16QAM", 9)])
def test_bit_error_rates_against_a_simulation(modulation, ebn0_db):
    bits = equations.BITS_PER_SYMBOL[modulation]
    index = np.arange(2**bits)
    if modulation == "16QAM":
        points = ((2 * (index // 4) - 3) + 1j * (2 * (index % 4) - 3)) / np.sqrt(10)
        labels = ((index // 4) ^ (index // 8)) * 4 + ((index % 4) ^ (index % 4 // 2))
    else:
        points, labels = np.exp(2j * np.pi * index / len(index)), index ^ (index // 2)
    rng = np.random.default_rng(0)
    sent = rng.integers(len(index), size=400_000)
    noise = rng.normal(size=(len(sent), 2)) @ [1, 1j] / np.sqrt(2 * bits * 10 ** (ebn0_db / 10))
    heard = np.abs((points[sent] + noise)[:, None] - points).argmin(axis=1)
    measured = np.bitwise_count(labels[sent] ^ labels[heard]).mean() / bits
    assert equations.bit_error_rate(ebn0_db, modulation) == pytest.approx(measured, rel=0.05)


def test_ebn0_from_cn():
    assert equations.ebn0_db(10, 2) == pytest.approx(6.99, abs=0.01)


def test_doubling_a_dish_adds_6_db():
    gain = antenna.dish_gain_dbi(np.array([1.0, 2.0]), 30, 0.65)
    assert antenna.eirp_dbw(10, gain, 1) == pytest.approx([57.08, 63.10], abs=0.01)
    assert antenna.figure_of_merit_db_k(gain, 100, 1) == pytest.approx([27.08, 33.10], abs=0.01)


def test_the_pattern_has_its_textbook_points():
    assert 10 * np.log10(antenna.aperture_gain(np.array([0, 1.6163, 5.1356]))) == pytest.approx(
        [0, -3.01, -17.57], abs=0.01
    )


def test_the_pattern_against_scipy_within_its_table_and_beyond():
    ends = [1e-6, antenna.LAST_TABLED_U, np.nextafter(antenna.LAST_TABLED_U, np.inf), 1e6, np.nan]
    u = np.append(np.random.default_rng(0).uniform(0, 150, 20_000), ends)
    np.testing.assert_allclose(np.sqrt(antenna.aperture_gain(u)), np.abs(2 * jv(1, u) / u), rtol=0, atol=1e-9)


def test_back_off():
    input_db = equations.input_back_off_db(-90, np.array([-100, -91]))
    assert input_db.tolist() == [10, 1]
    assert equations.output_back_off_db(input_db, 0.8, -3).tolist() == [5, 0]


def test_reliability():
    assert equations.reliability(100, 100) == pytest.approx(1 / np.e)
    assert equations.linear_reliability(10, 100) == pytest.approx(equations.reliability(10, 100), abs=0.005)


def test_the_studys_dimensioning():
    gbps = [equations.dimensioned_gbps(*figures) for figures in equations.STUDY_DIMENSIONING.values()]
    assert [*gbps, sum(gbps)] == pytest.approx([45, 19.2, 64.2])
