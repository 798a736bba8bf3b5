"""What an installer needs, in sentences."""

import datetime as dt

import pandas as pd

from sgdc_core.budget.sun import next_sun_outages
from sgdc_core.language import Message
from sgdc_core.sites.setup import Setup


def _day(date: dt.date) -> Message:
    return Message("report.date", date=date)


def sun_sentences(site: pd.Series, setup: Setup) -> list[Message]:
    """A sentence on the site's next sun outages, or none if it has none."""
    outages = next_sun_outages(site["lat_deg"], site["lon_deg"], setup.scenario, setup.date)
    if not outages:
        return []
    longest = max(outages, key=lambda outage: outage.end - outage.start)
    minutes = (longest.end - longest.start).total_seconds() / 60
    first = _day(outages[0].peak)
    last = _day(outages[-1].peak)
    return [Message("report.sun", first=first, last=last, time=longest.peak, minutes=minutes)]


def installer_sentences(site: pd.Series, setup: Setup) -> list[Message]:
    """Where to point the dish, and the next sun outages; nothing where the satellite is out of sight."""
    if pd.isna(site["azimuth_deg"]):
        return []
    angles = site[["azimuth_deg", "magnetic_azimuth_deg", "elevation_deg"]].to_dict()
    return [Message("report.aim", **angles), *sun_sentences(site, setup)]
