"""The sites with their readings and predictions, as CSV."""

from typing import BinaryIO

import pandas as pd

from sgdc_core.analysis.readings import Comparison
from sgdc_core.columns import YIELDING_SUFFIX, free_names
from sgdc_core.io.exports.delimited import write_delimited
from sgdc_core.io.exports.own_numbers import stored_as_text
from sgdc_core.sites.chain import Progress


def write_readings(
    comparison: Comparison, out: BinaryIO, brazilian: bool = False, progress: Progress | None = None
) -> None:
    """Write every row: its name and position, the user's columns, `predicted_db` and `difference_db`."""
    listing = comparison.readings.sites.listing
    header = ["name", "lat_deg", "lon_deg", *listing.shown.columns]
    header += free_names(("predicted_db", "difference_db"), header, YIELDING_SUFFIX)
    columns = [
        listing.names,
        pd.Series(listing.checked.lat_deg),
        pd.Series(listing.checked.lon_deg),
        *(stored_as_text(cells, brazilian) for _, cells in listing.shown.items()),
        pd.Series(comparison.predicted_db).round(4),
        pd.Series(comparison.readings.row_db - comparison.predicted_db).round(4),
    ]
    write_delimited(pd.concat(columns, axis=1).set_axis(header, axis=1), out, brazilian, progress)
