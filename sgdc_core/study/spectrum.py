"""A site's attenuation across the satellite bands."""

import numpy as np
import pandas as pd

from sgdc_core.geo.geometry import free_space_loss_db
from sgdc_core.propagation.path import SlantPath, slant_path
from sgdc_core.scenario import outage_pct
from sgdc_core.sites.chain import Trace

# Downlink and uplink, in GHz. X is SGDC's military band: its payload is not public, so only propagation is.
BANDS_GHZ = {
    "C": ((3.7, 4.2), (5.9, 6.4)),
    "X": ((7.315, 7.357), (7.965, 8.025)),
    "Ku": ((10.7, 12.7), (13.75, 14.5)),
    "Ka": ((17.7, 20.2), (27.0, 30.0)),
}


def _path_at(site: Trace, freq_ghz: float) -> SlantPath:
    scenario = site.link.scenario
    return slant_path(
        site.climate, freq_ghz, site.look.elevation_deg, scenario.dish_m, scenario.dish_efficiency
    )


def compare_bands(site: Trace) -> pd.DataFrame:
    """One site's `freq_ghz`, `path_loss_db` and `margin_db`, indexed by band and by "down" or "up".

    The frequency is the top of the band's range. The margin is the attenuation at the scenario's
    availability, less that of clear sky.
    """
    rows = {}
    for band, spans in BANDS_GHZ.items():
        for direction, (_, freq_ghz) in zip(("down", "up"), spans, strict=True):
            path = _path_at(site, freq_ghz)
            fade = path.exceeded(outage_pct(site.link.scenario))
            rows[band, direction] = {
                "freq_ghz": freq_ghz,
                "path_loss_db": free_space_loss_db(site.link.range_km, freq_ghz).item(),
                "margin_db": (fade.total_db - path.clear.total_db).item(),
            }
    return pd.DataFrame.from_dict(rows, orient="index")


def attenuation_by_frequency(site: Trace) -> pd.DataFrame:
    """Each term and the total for one site, at its scenario's availability, indexed by frequency in GHz."""
    scenario = site.link.scenario
    rows = {}
    for freq_ghz in np.arange(3, 31.1, 0.5).tolist():
        fade = _path_at(site, freq_ghz).exceeded(outage_pct(scenario))
        terms = fade._asdict() | {"atmosphere_db": fade.total_db}
        rows[freq_ghz] = {name: term[0] for name, term in terms.items()}
    return pd.DataFrame.from_dict(rows, orient="index")
