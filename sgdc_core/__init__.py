"""What the SGDC-1 satellite delivers at a place.

The names exported here, and `sgdc_core.propagation.rain_attenuation_db`, are the public API. The modules
behind them may change in any release.
"""

from sgdc_core.io.footprints.reader import read_beams
from sgdc_core.io.site_lists.reader import read_sites
from sgdc_core.language import InputError
from sgdc_core.planning.plan import plan_sites
from sgdc_core.scenario import Scenario
from sgdc_core.sites.evaluate import evaluate_sites

__all__ = ["InputError", "Scenario", "evaluate_sites", "plan_sites", "read_beams", "read_sites"]
