"""FUNAI's indigenous villages as a ready list."""

from functools import cache

import pandas as pd

from sgdc_core.geo.places import INDIGENOUS_VILLAGES_FILE
from sgdc_core.io.site_lists.reader import read_sites
from sgdc_core.language import Message


@cache
def village_list() -> tuple[pd.DataFrame, tuple[Message, ...]]:
    """The villages, read as any imported file is, and the findings on their source. Shared: do not modify."""
    sites = read_sites(INDIGENOUS_VILLAGES_FILE)
    remarked = int(sites["observacao"].str.len().gt(0).sum())
    return sites, (Message("funai.source"), Message("funai.other_municipality", count=remarked))
