"""A site's attenuation across the satellite bands."""

import numpy as np
import pandas as pd

from sgdc_core.propagation.path import slant_path
from sgdc_core.scenario import outage_pct
from sgdc_core.sites.chain import Trace

# Downlink and uplink, in GHz. X is SGDC's military band: its payload is not public, so only propagation is.
BANDS_GHZ = {
    "C": ((3.7, 4.2), (5.9, 6.4)),
    "X": ((7.315, 7.357), (7.965, 8.025)),
    "Ku": ((10.7, 12.7), (13.75, 14.5)),
    "Ka": ((17.7, 20.2), (27.0, 30.0)),
}


def attenuation_by_frequency(site: Trace) -> pd.DataFrame:
    """Each term and the total for one site, at its scenario's availability, indexed by frequency in GHz."""
    scenario = site.link.scenario
    rows = {}
    for freq_ghz in np.arange(3, 31.1, 0.5).tolist():
        path = slant_path(
            site.climate, freq_ghz, site.look.elevation_deg, scenario.dish_m, scenario.dish_efficiency
        )
        fade = path.exceeded(outage_pct(scenario))
        terms = fade._asdict() | {"atmosphere_db": fade.total_db}
        rows[freq_ghz] = {name: term[0] for name, term in terms.items()}
    return pd.DataFrame.from_dict(rows, orient="index")
