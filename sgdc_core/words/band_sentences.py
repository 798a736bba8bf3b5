"""How the frequency bands compare at one place, in plain words."""

import pandas as pd

from sgdc_core.language import Message


def bands_sentence(bands: pd.DataFrame, availability_pct: float) -> Message:
    """A sentence on the margins that SGDC-1's two bands need, from a table of `compare_bands`."""
    margin_db = bands["margin_db"]
    return Message(
        "bands.verdict",
        target=availability_pct,
        ka_down=margin_db["Ka", "down"],
        ka_up=margin_db["Ka", "up"],
        x_down=margin_db["X", "down"],
        x_up=margin_db["X", "up"],
    )
