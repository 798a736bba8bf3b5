"""The study's textbook relations: bit errors, back-off, reliability and the system's dimensioning."""

import numpy as np
from scipy.special import erfc

from sgdc_core.arrays import FloatArray, Floats, from_db, to_db

BITS_PER_SYMBOL = {"QPSK": 2, "8PSK": 3, "16QAM": 4}
TARGET_BER = 1e-7
# The study's band at each gateway, in GHz, and its spectral efficiency, in bit/s/Hz.
STUDY_DIMENSIONING = {"forward": (2.25, 2.5), "return": (1.5, 1.6)}


def bit_error_rate(ebn0_db: Floats, modulation: str) -> FloatArray:
    """The bit error rate of an uncoded, Gray-mapped signal in white noise.

    It is exact for QPSK. For the others it counts only the nearest neighbours.
    """
    bits = BITS_PER_SYMBOL[modulation]
    points = 2**bits
    esn0 = bits * from_db(ebn0_db)
    if modulation.endswith("QAM"):
        return 2 * (1 - points**-0.5) / bits * erfc(np.sqrt(1.5 * esn0 / (points - 1)))
    return erfc(np.sqrt(esn0) * np.sin(np.pi / points)) / bits


def ebn0_db(cn_db: Floats, bits_per_hz: Floats) -> FloatArray:
    """The energy per bit over the noise density, from C/N = Eb/N0 + 10·log(Rb/B)."""
    return cn_db - to_db(bits_per_hz)


def input_back_off_db(saturation_flux_dbw_m2: Floats, flux_dbw_m2: Floats) -> FloatArray:
    """How far the flux at the satellite is under the flux that saturates its amplifier."""
    return np.subtract(saturation_flux_dbw_m2, flux_dbw_m2)


def output_back_off_db(input_db: Floats, slope: float, offset_db: float) -> FloatArray:
    """The output back-off, as slope × input back-off + offset, and never beyond saturation."""
    return np.maximum(slope * input_db + offset_db, 0)


def reliability(years: Floats, mttf_years: float) -> FloatArray:
    """The chance of no failure so far, e^(−λt), with λ = 1/MTTF. The chance of failure is the rest."""
    return np.exp(-years / mttf_years)


def linear_reliability(years: Floats, mttf_years: float) -> FloatArray:
    """The reliability approximated as 1 − λt, which is close while it is above 90%."""
    return np.maximum(1 - years / mttf_years, 0)


def dimensioned_gbps(band_ghz: float, bits_per_hz: float, gateways: int = 4, polarisations: int = 2) -> float:
    """The throughput of feeder links that each use the whole band in every polarisation."""
    return band_ghz * polarisations * gateways * bits_per_hz
