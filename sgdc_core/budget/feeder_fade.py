"""How often rain takes a gateway's uplink down, alone and with the backup as its diversity site."""

import numpy as np
import pandas as pd
from pyproj import Geod

from sgdc_core.propagation.p618 import MIN_PERCENT
from sgdc_core.propagation.p618_diversity import FIT_PERCENTAGES, Station, joint_outage_pct
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.scenario import Scenario

GATEWAY_TARGET_PCT = 99.8


def gateway_availability(scenario: Scenario, satellite: Satellite) -> pd.DataFrame:
    """Each gateway's fade and availability. Availabilities are NaN under 95%, and stop at 99.999%.

    The margin is spent on the fade beyond the clear sky. The diversity method knows rain alone, so each
    station's threshold is the rain attenuation at the moment that its whole margin runs out.
    """
    table = satellite.gateway_table()
    look, path = satellite.feeders(scenario)
    fade_db = path.exceeded(100 - GATEWAY_TARGET_PCT).total_db
    outage = path.outage_pct(lambda fade: scenario.gateway_margin_db - (fade.total_db - path.clear.gas_db))
    outage[np.isinf(outage)] = np.nan
    curves = path.rain.exceeded_db(FIT_PERCENTAGES[:, None]).T
    stations = list(map(Station, table["rain_probability_pct"], curves, path.rain.exceeded_db(outage)))

    backup = table.index.get_loc(satellite.backup_gateway)
    lon_deg, lat_deg = table["lon_deg"].to_numpy(), table["lat_deg"].to_numpy()
    paired = np.full(len(table), np.nan)
    for row, station in enumerate(stations):
        if row != backup and np.isfinite(outage[[row, backup]]).all():
            metres = Geod(ellps="WGS84").inv(lon_deg[row], lat_deg[row], lon_deg[backup], lat_deg[backup])[2]
            paired[row] = joint_outage_pct(station, stations[backup], metres / 1000)
    return pd.DataFrame(
        {
            "elevation_deg": look.elevation_deg,
            "fade_db": fade_db,
            "needed_margin_db": fade_db - path.clear.gas_db,
            "alone_pct": 100 - outage,
            "with_backup_pct": 100 - np.maximum(paired, MIN_PERCENT),
        },
        index=table.index,
    )
