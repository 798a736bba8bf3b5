"""What depends on the guessed beams, in sentences."""

from sgdc_core.analysis.facts import Facts
from sgdc_core.language import Message, plural
from sgdc_core.planning.layouts import NEVER_PCT, SURE_PCT, has_other_layouts
from sgdc_core.planning.plan import SitePlan
from sgdc_core.sites.listing import only_states
from sgdc_core.words.selection_names import state_name


def layout_sentence(facts: Facts) -> list[Message]:
    """How many of the served sites depend on where the real beams fall.

    Nothing unless the plan was run on the other layouts and some site is served.
    """
    served = facts.selection.served
    if facts.layouts is None or not served:
        return []
    depending = served - facts.layouts.sure
    if served == 1:
        return [Message("layouts.only_site_depends" if depending else "layouts.only_site_sure")]
    if not depending:
        return [Message("layouts.all_sure", served=served)]
    return [plural("layouts.depending", depending, served=served)]


def layout_method(facts: Facts) -> list[Message]:
    """How the layouts were counted, and what to do with the groups; nothing unless they were."""
    if facts.layouts is None:
        return []
    return [
        Message("layouts.method", count=facts.layouts.layouts, sure=SURE_PCT, never=NEVER_PCT),
        Message("layouts.use"),
    ]


def widest_state(facts: Facts) -> list[Message]:
    """The state whose count moves most with the layout; nothing if none moves."""
    if facts.layouts is None:
        return []
    ranges = only_states(facts.layouts.by_state)
    widths = ranges["high"] - ranges["low"]
    if not widths.any():
        return []
    state = widths.idxmax()
    key = "layouts.widest_with_budget" if facts.money_binds else "layouts.widest"
    return [Message(key, state=state_name(state), **ranges.loc[state])]


def range_text(low: int, high: int) -> Message:
    """A range of counts, such as "24 to 650"; one number if both ends are the same."""
    return Message("figure.whole", value=low) if low == high else Message("layouts.range", low=low, high=high)


def own_beams_note(plan: SitePlan) -> list[Message]:
    """For someone who asked for the layouts: that their own beams have none; else nothing."""
    return [] if has_other_layouts(plan.setup) else [Message("layouts.own_beams")]
