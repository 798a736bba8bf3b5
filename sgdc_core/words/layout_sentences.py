"""What depends on the guessed beams, in sentences."""

from sgdc_core.analysis.facts import Facts
from sgdc_core.analysis.layout_facts import LayoutFacts
from sgdc_core.language import Message, plural
from sgdc_core.planning.layouts import LAYOUT_GROUPS, NEVER_PCT, SURE_PCT, has_other_layouts
from sgdc_core.planning.plan import SitePlan
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import only_states
from sgdc_core.words.selection_names import state_name


def _unusual_grid(selection: Selection, found: LayoutFacts) -> list[Message]:
    """That our grid is the exception, where the groups' counts would contradict its own; else nothing."""
    is_lone = len(selection) == 1
    if selection.served < found.sure:
        key = "layouts.ours_worse_for_site" if is_lone else "layouts.ours_worse"
        return [Message(key, count=found.sure)]
    if selection.served > found.sure + found.uncertain:
        key = "layouts.ours_better_for_site" if is_lone else "layouts.ours_better"
        return [Message(key, count=found.never)]
    return []


def layout_sentence(facts: Facts) -> list[Message]:
    """How many sites are served wherever the beams fall, and how many depend on the real ones.

    Nothing unless the plan was run on the other layouts and some site has a position.
    """
    found = facts.layouts
    if found is None or not found.sure + found.uncertain + found.never:
        return []
    unusual = _unusual_grid(facts.selection, found)
    if unusual:
        return unusual
    if len(facts.selection) == 1:
        group = max(LAYOUT_GROUPS, key=lambda name: getattr(found, name))
        return [Message(f"layouts.only_site_{group}")]
    if not found.sure and not found.uncertain:
        return [Message("layouts.all_never")]
    sure = plural("layouts.sure", found.sure) if found.sure else Message("layouts.none_sure")
    if not found.uncertain:
        return [Message("layouts.all_known", sure=sure)]
    return [Message("layouts.both", sure=sure, uncertain=plural("layouts.uncertain", found.uncertain))]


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
    key = "layouts.widest_with_budget" if "over_budget" in facts.outcomes else "layouts.widest"
    return [Message(key, state=state_name(state), **ranges.loc[state])]


def range_text(low: int, high: int) -> Message:
    """A range of counts, such as "24 to 650"; one number if both ends are the same."""
    return Message("figure.whole", value=low) if low == high else Message("layouts.range", low=low, high=high)


def own_beams_note(plan: SitePlan) -> list[Message]:
    """For someone who asked for the layouts: that their own beams have none; else nothing."""
    return [] if has_other_layouts(plan.setup) else [Message("layouts.own_beams")]
