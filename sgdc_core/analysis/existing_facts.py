"""The figures about the sites that are already connected. They are the whole satellite's."""

import math
from typing import NamedTuple

import numpy as np

from sgdc_core.planning.allocation import FULL
from sgdc_core.planning.plan import SitePlan


class ExistingFacts(NamedTuple):
    """How many sites are already connected, and what they do to the beams."""

    sites: int
    not_counted: dict[str, int]  # by cause, for those that occur
    overfull_beams: int  # that they overfill by themselves
    fitting_contention: int  # the least whole one at which they overfill none


def existing_facts(plan: SitePlan) -> ExistingFacts | None:
    """The figures about the plan's existing sites; None if it has none."""
    if plan.existing is None:
        return None
    causes = plan.existing.not_counted(plan.setup)
    return ExistingFacts(
        sites=len(plan.existing.sites),
        not_counted={cause: int(rows.sum()) for cause, rows in causes.items() if rows.any()},
        overfull_beams=int(np.sum(plan.existing_load > FULL)),
        fitting_contention=math.ceil(plan.setup.scenario.contention * plan.existing_load.max() - 1e-9),
    )
