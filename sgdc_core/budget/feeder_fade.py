"""How often rain takes a gateway's uplink down, alone and with the backup as its diversity site."""

from functools import lru_cache

import numpy as np
import pandas as pd

from sgdc_core.arrays import FloatArray
from sgdc_core.geo.geometry import ground_distance_km
from sgdc_core.propagation.p618 import MAX_PERCENT, MIN_PERCENT
from sgdc_core.propagation.p618_diversity import FIT_PERCENTAGES, Station, joint_outage_pct
from sgdc_core.satellite.gateways import Feeders, Gateway
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.scenario import Scenario, outage_pct

GATEWAY_TARGET_PCT = 99.8


@lru_cache(maxsize=64)
def _outages_pct(
    gateways: tuple[Gateway, ...], feeders: Feeders, margin_db: float
) -> tuple[FloatArray, FloatArray]:
    """Each gateway's outage alone, infinite over 5%; and with the backup, NaN where that is unknown.

    The margin is spent on the fade beyond the clear sky. The diversity method knows rain alone, so each
    station's threshold is the rain attenuation at the moment that its whole margin runs out.
    """
    path = feeders.uplink
    alone_pct = path.outage_pct(lambda fade: margin_db - (fade.total_db - path.clear.gas_db))
    curves_db = path.rain.exceeded_db(FIT_PERCENTAGES[:, None]).T
    thresholds_db = path.rain.exceeded_db(np.where(np.isinf(alone_pct), np.nan, alone_pct))
    stations = list(map(Station, [each.rain_probability_pct for each in gateways], curves_db, thresholds_db))

    backup = [gateway.role for gateway in gateways].index("backup")
    paired_pct = np.full(len(gateways), np.nan)
    for row, gateway in enumerate(gateways):
        if row != backup and np.isfinite(alone_pct[[row, backup]]).all():
            other = gateways[backup]
            apart_km = ground_distance_km(gateway.lat_deg, gateway.lon_deg, other.lat_deg, other.lon_deg)
            paired_pct[row] = joint_outage_pct(stations[row], stations[backup], float(apart_km))
    return alone_pct, paired_pct


def feed_outage_pct(scenario: Scenario, satellite: Satellite) -> FloatArray:
    """For each gateway, the share of the year in which rain cuts the feed of its beams. Infinite over 5%.

    The backup is its diversity site while it is free. A feed at the rain model's ceiling counts as always up.
    """
    alone_pct, paired_pct = _outages_pct(
        satellite.gateways, satellite.feeders(scenario), scenario.gateway_margin_db
    )
    feed_pct = np.fmin(alone_pct, paired_pct) if satellite.backup_is_free else alone_pct
    return np.where(feed_pct <= MIN_PERCENT, 0.0, feed_pct)


def outage_left_pct(scenario: Scenario, feed_pct: FloatArray) -> FloatArray:
    """The share of the year that the target leaves for a terminal's own outage, beside a feed's.

    The terminal must be up for the target ÷ the feed's share. It is NaN where no terminal could be.
    """
    feed_pct = np.minimum(feed_pct, MAX_PERCENT)
    left_pct = (outage_pct(scenario) - feed_pct) / (1 - feed_pct / 100)
    return np.where(left_pct >= MIN_PERCENT, left_pct, np.nan)


def gateway_availability(scenario: Scenario, satellite: Satellite) -> pd.DataFrame:
    """Each gateway's fade and availability. Availabilities are NaN under 95%, and stop at 99.999%."""
    feeders = satellite.feeders(scenario)
    alone_pct, paired_pct = _outages_pct(satellite.gateways, feeders, scenario.gateway_margin_db)
    fade_db = feeders.uplink.exceeded(100 - GATEWAY_TARGET_PCT).total_db
    return pd.DataFrame(
        {
            "elevation_deg": feeders.look.elevation_deg,
            "fade_db": fade_db,
            "needed_margin_db": fade_db - feeders.uplink.clear.gas_db,
            "alone_pct": np.where(np.isinf(alone_pct), np.nan, 100 - alone_pct),
            "with_backup_pct": 100 - np.maximum(paired_pct, MIN_PERCENT),
        },
        index=satellite.gateway_table().index,
    )
