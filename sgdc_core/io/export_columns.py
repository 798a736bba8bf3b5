"""The columns that an export adds after the user's own."""

from sgdc_core.scenario import SETTINGS

SETTING_COLUMNS = (*SETTINGS, "footprints", "date")
