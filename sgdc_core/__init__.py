"""What the SGDC-1 satellite delivers at a place.

The names exported here, and `sgdc_core.propagation.rain_attenuation_db`, are the public API. The modules
behind them may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sgdc_core.errors import InputError
    from sgdc_core.io.footprints.reader import read_beams
    from sgdc_core.io.site_lists.reader import read_sites
    from sgdc_core.public import plan_sites
    from sgdc_core.scenario import Scenario
    from sgdc_core.sites.curves import cases_across_beam, compare_terminals, speeds_in_rain
    from sgdc_core.sites.evaluate import evaluate_sites

__all__ = [
    "InputError",
    "Scenario",
    "cases_across_beam",
    "compare_terminals",
    "evaluate_sites",
    "plan_sites",
    "read_beams",
    "read_sites",
    "speeds_in_rain",
]
# Each is imported on first use, so that a command loads only what it needs.
_HOMES = {
    "InputError": ".errors",
    "Scenario": ".scenario",
    "evaluate_sites": ".sites.evaluate",
    "cases_across_beam": ".sites.curves",
    "compare_terminals": ".sites.curves",
    "speeds_in_rain": ".sites.curves",
    "plan_sites": ".public",
    "read_beams": ".io.footprints.reader",
    "read_sites": ".io.site_lists.reader",
    "propagation": ".propagation",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = import_module(_HOMES[name], __name__)
    return module if name == "propagation" else getattr(module, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})
