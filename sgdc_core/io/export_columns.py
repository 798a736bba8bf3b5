"""The columns that an export adds after the user's own.

The first release's settings, `footprints` and `date` keep their places. Anything newer follows `date`, which
is also how a reader tells it from a user's column of the same name.
"""

from sgdc_core.columns import DETAIL_COLUMNS, LAYOUTS_COLUMN, MONEY_COLUMNS, PLAN_COLUMNS, RANGE_COLUMNS
from sgdc_core.scenario import MONEY_SETTINGS, SETTINGS

_FIRST_SETTINGS = list(SETTINGS).index("contention") + 1
RELEASED_SETTING_COLUMNS = (*list(SETTINGS)[:_FIRST_SETTINGS], "footprints", "date")
# In CSV these end the row, in this order, so that every earlier column keeps its place.
LAST_COLUMNS = (
    *(*MONEY_COLUMNS, LAYOUTS_COLUMN, *MONEY_SETTINGS, "existing_sites"),
    *("overhead_pct", "upload_mbps", "repeats", *DETAIL_COLUMNS),
)
NEWER_COLUMNS = (
    *RANGE_COLUMNS,
    *PLAN_COLUMNS,
    *list(SETTINGS)[_FIRST_SETTINGS:],
    "gateways_down",
    "first",
    *LAST_COLUMNS,
)

# The last columns of the workbook for people, which are headed by their labels.
WORKBOOK_COLUMNS = (
    *("ibge_municipality", "plan_outcome", "plan_dish_m", "sold_mbps"),
    *("plan_guaranteed_mbps", "plan_busy_mbps", "note"),
)
