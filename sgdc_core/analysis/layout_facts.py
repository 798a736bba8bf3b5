"""How much of a selection's answer depends on the guessed beams."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sgdc_core.planning.layouts import layout_groups
from sgdc_core.selection.selection import Selection


class LayoutFacts(NamedTuple):
    """A selection's counts over all the bundled layouts."""

    layouts: int
    low: int  # the fewest sites that any layout serves
    high: int
    sure: int  # the served sites that nearly all the layouts serve
    uncertain: int
    never: int
    by_state: pd.DataFrame  # `low` and `high` for each state that has a site


def layout_facts(selection: Selection) -> LayoutFacts | None:
    """The selection's counts over the layouts; None unless its plan was run on them."""
    plan = selection.plan
    if plan.served_by_layout is None or plan.layouts_pct is None:
        return None
    state = plan.listing.state
    counts = np.array(
        [
            np.bincount(state.codes[served & selection.mask], minlength=len(state.categories))
            for served in plan.served_by_layout
        ]
    )
    totals = counts.sum(axis=1)
    by_state = pd.DataFrame({"low": counts.min(axis=0), "high": counts.max(axis=0)}, state.categories)
    groups = layout_groups(plan.layouts_pct[selection.rows], selection.is_served[selection.rows])
    return LayoutFacts(
        layouts=len(counts),
        low=int(totals.min()),
        high=int(totals.max()),
        sure=int(groups["sure"].sum()),
        uncertain=int(groups["uncertain"].sum()),
        never=int(groups["never"].sum()),
        by_state=by_state.loc[selection.by_state().index],
    )
