"""The columns of a result, in order. Their meanings are in texts/glossary.toml."""

from collections.abc import Iterable, Sequence
from enum import IntEnum

GROUPS = {
    "site": ("name", "lat_deg", "lon_deg", "altitude_m", "uf", "nearest_city", "status", "note"),
    "geometry": ("elevation_deg", "azimuth_deg", "range_km", "fspl_db"),
    "beam": ("beam_id", "gateway", "bandwidth_mhz", "beam_offset_db", "ci_db"),
    "atmosphere": ("r001_mm_h", "rain_db", "gas_db", "cloud_db", "scintillation_db", "atmosphere_db"),
    "study": (
        "study_cn_db",
        *(f"case{number}_{quantity}" for number in (1, 2, 3) for quantity in ("cnir_db", "mbps")),
    ),
    "forward": tuple(
        f"forward_{sky}_{quantity}"
        for sky in ("clear", "faded")
        for quantity in ("cnir_db", "modcod", "mbps")
    ),
    "return": ("return_clear_mbps", "return_faded_mbps"),
    "service": ("link_availability_pct", "min_dish_m", "magnetic_azimuth_deg"),
}
RESULT_COLUMNS = tuple(column for group in GROUPS.values() for column in group)

# The columns that describe a site on the way in. `REMARK` holds a reader's `Remark` about the row.
INPUT_COLUMNS = ("name", "lat_deg", "lon_deg", "altitude_m")
REMARK = "reader_remark"
# A site's own plan and its place in the queue. They pass through like any column of the user's.
SPEED = "plan_mbps"
PRIORITY = "priority"
PRICE = "monthly_brl"  # a site's own price
DISH = "dish_m"  # the dish that a connected site has
MEASURED = "measured_db"  # the forward Es/N0 that a connected site's modem reads in clear sky
OWN_ROLES = (SPEED, PRIORITY, PRICE, DISH, MEASURED)
# What a connected site keeps of the plan that served it, besides its speed and dish.
CONTENTION = "contention"
REPEATS = "repeats"  # "separate" for a row that was served as a site of its own, though it looks like another

RANGE_COLUMNS = (
    "availability_low_pct",
    "availability_high_pct",
    "forward_low_mbps",
    "forward_high_mbps",
    "verdict_firm",
)
DETAIL_COLUMNS = (
    *("local_case1_ci_db", "local_case2_ci_db", "local_case1_mbps", "local_case2_mbps", "local_case3_mbps"),
    *("shannon_mbps", "weaker_link", "spare_db", "gateway_availability_pct"),
    *("fades_over_1min", "fades_over_5min"),
)
PLAN_COLUMNS = (
    *("plan_outcome", "plan_dish_m", "plan_guaranteed_mbps", "plan_busy_mbps", "plan_beam_demand"),
    *("ibge_municipality", "ibge_municipality_code"),
)
MONEY_COLUMNS = ("plan_rank", "plan_cost_brl", "plan_cumulative_brl")  # with a budget or a price
LAYOUTS_COLUMN = "plan_layouts_pct"  # once the plan has been run on every bundled layout


class Outcome(IntEnum):
    """What a plan does with a site. It is the first of these that applies."""

    INVALID = 0
    REPEATED = 1  # a further row of a site, which counts nowhere
    ALREADY_CONNECTED = 2
    OUTSIDE_BRAZIL = 3
    NO_COVERAGE = 4
    GATEWAY_DOWN = 5
    BELOW_TARGET = 6
    PLAN_TOO_FAST = 7
    BEAM_FULL = 8
    OVER_BUDGET = 9
    CONNECTED = 10


OUTCOMES = tuple(outcome.name.lower() for outcome in Outcome)  # as `plan_outcome` has them
# A site below the target has one of the last three causes if its feed alone misses it, if a stock dish cures
# it, or if it has no link even in clear sky.
CAUSES = (*OUTCOMES, "gateway_rain", "larger_dish", "no_link")

# A user's column gives way to one of the first release, and any later column gives way to the user's.
CLASH_SUFFIX = "_input"
YIELDING_SUFFIX = "_sgdc"


def added_columns(ranges: bool = False, detail: bool = False) -> tuple[str, ...]:
    """The columns that these options add to the usual ones."""
    return RANGE_COLUMNS * bool(ranges) + DETAIL_COLUMNS * bool(detail)


def hidden_header(header: str) -> str:
    """The header of a column that a workbook hides and a plan needs. Such a column is in no export."""
    return f"⟦{header}⟧"


def is_hidden(header: object) -> bool:
    """Whether `hidden_header` made this header."""
    return str(header).startswith("⟦")


def free_names(wanted: Sequence[str], taken: Iterable[str], suffix: str = CLASH_SUFFIX) -> list[str]:
    """The wanted names, with a suffix on any that is taken or repeated."""
    used = set(taken)
    names = []
    for name in wanted:
        if name in used:
            while name in used or name in wanted:
                name = f"{name}{suffix}"
        used.add(name)
        names.append(name)
    return names
