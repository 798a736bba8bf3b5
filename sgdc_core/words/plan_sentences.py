"""What a selection comes to, in sentences that a person would say. The figures are from `Facts`."""

from sgdc_core.analysis.facts import Facts
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.errors import excerpt
from sgdc_core.language import Message, and_list, plural
from sgdc_core.planning.plan import SitePlan
from sgdc_core.scenario import guaranteed
from sgdc_core.selection.selection import Selection
from sgdc_core.words.display import amount, speed
from sgdc_core.words.existing_sentences import existing_warnings
from sgdc_core.words.rule_warnings import plan_warnings
from sgdc_core.words.sureness import move_clause


def answer(selection: Selection) -> Message:
    """How many can be served, such as "17,600 of 40,218 sites can be served"."""
    existing = selection.plan.existing
    if len(selection) == 1:
        count = Message("plan.only_site_fits" if selection.served else "plan.only_site_does_not")
    elif existing and not selection.served:
        count = Message("plan.no_new_site")
    else:
        count = plural(
            "plan.new_sites" if existing else "plan.answer", selection.served, total=len(selection)
        )
    if existing is None:
        return count
    if len(selection) == 1 and not selection.served:
        key = "existing.aside"
    else:
        key = "existing.beside_in_all" if selection.is_narrowed else "existing.beside"
    return Message(key, answer=count, existing=plural("existing.connected", len(existing.sites)))


def terms(selection: Selection) -> Message:
    """The speeds that the sites get, such as "on a 20 Mb/s plan with 1 Mb/s guaranteed"."""
    scenario = selection.plan.setup.scenario
    low, high = selection.speed_range_mbps
    speeds = Message(
        "plan.terms" if low == high else "plan.mixed_terms",
        plan=speed(low),
        guaranteed=speed(guaranteed(low, scenario)),
        top_plan=speed(high),
        top_guaranteed=speed(guaranteed(high, scenario)),
    )
    if scenario.upload_mbps:
        return Message("plan.with_upload", terms=speeds, upload=speed(scenario.upload_mbps))
    return speeds


def headline(selection: Selection) -> Message:
    """The main sentence: how many can be served, and on what terms."""
    if not len(selection):
        return Message("choice.empty")
    if selection.counts["invalid"] == len(selection):
        return plural("plan.all_invalid", len(selection))
    return Message("plan.headline", answer=answer(selection), terms=terms(selection))


def count_header(plan: SitePlan) -> str:
    """The header of the column to count, short enough for a sentence."""
    return excerpt(plan.request.count, 40)


def people(selection: Selection) -> list[Message]:
    """The counted column's sum at the served sites and in all; nothing if no column is counted."""
    sums = selection.count_sums
    if not sums or not len(selection):
        return []
    column = count_header(selection.plan)
    return [
        Message(
            "plan.people", column=column, count=amount(sums["connected"]), total=amount(sum(sums.values()))
        )
    ]


def government_share(facts: Facts) -> list[Message]:
    """The list's share, or while that is the whole satellite, the count in the government's share."""
    setup = facts.plan.setup
    served = facts.served_in_government_share
    if served is None:
        return [Message("plan.in_share", share=setup.scenario.capacity_share_pct)]
    if not facts.selection.served or (facts.money_binds and served >= facts.selection.served):
        return []  # less room would only move the money about
    if served == facts.selection.served:
        return [Message("plan.government_same", share=setup.satellite.government_share_pct)]
    return [plural("plan.government", served, share=setup.satellite.government_share_pct)]


def reasons(facts: Facts) -> list[Message]:
    """Why the other sites cannot be served, the commonest cause first."""
    if list(facts.outcomes) == ["invalid"]:  # the headline says so
        return []
    largest_m = max(STOCK_DISHES_M[-1], facts.plan.setup.scenario.dish_m)
    return [plural(f"left.{cause}", count, dish=largest_m) for cause, count in facts.causes.items()]


def at_sea(facts: Facts) -> list[Message]:
    """How many of the served sites are at sea, if any are."""
    return [plural("plan.served_at_sea", facts.served_at_sea)] if facts.served_at_sea else []


def range_sentence(facts: Facts) -> list[Message]:
    """How far the count moves if one assumption is off; nothing if no site has a working beam."""
    if facts.range is None:
        return []
    low, high = facts.range.ends()
    has_budget = facts.money_binds
    if low == high:
        return [Message("sure.only_prices" if has_budget else "sure.total_firm")]
    if len(facts.selection) == 1:
        return [Message("sure.only_site")]
    return [Message("sure.total_at_these_prices" if has_budget else "sure.total", low=low, high=high)]


def range_details(facts: Facts) -> list[Message]:
    """What lowers the count most, the range at the contention that is set, and what is left out."""
    if facts.range is None:
        return []
    low, high = facts.range.ends()
    narrow_low, narrow_high = facts.range.ends(with_contention=False)
    sentences = []
    if low < facts.range.own:
        sentences.append(Message("sure.total_fewest", cause=move_clause(facts.range.worst_move()), low=low))
    if (narrow_low, narrow_high) != (low, high):
        key = "sure.total_set_firm" if narrow_low == narrow_high else "sure.total_set"
        sentences.append(Message(key, low=narrow_low, high=narrow_high))
    if facts.layouts:
        beams = "uneven_beams"
    elif facts.plan.setup.layout.is_a_model:
        beams = "real_beams"
    else:
        beams = "errors_in_beams"
    return [*sentences, Message("sure.not_tried", beams=Message(f"sure.{beams}"))]


def dish_list(dishes: dict[float, int]) -> Message:
    """The dishes to buy, such as "120 × 0.8 m and 3 × 1.2 m"."""
    return and_list([Message("plan.dishes", count=count, dish=dish_m) for dish_m, count in dishes.items()])


def capacity_sentences(facts: Facts) -> list[Message]:
    """How many full beams leave selected sites out and what those lack, then the room in the others."""
    beams = facts.beams
    is_whole = not facts.selection.is_narrowed
    full = len(facts.full_beams)
    room = int(beams["room"].sum())
    sentences = []
    if full:
        key = "plan.full" if is_whole else "plan.full_here"
        sentences.append(plural(key, full, mbps=speed(beams["short_mbps"].sum())))
    elif beams["candidates"].any():
        sentences.append(Message("plan.none_full" if is_whole else "plan.none_left_out"))
    if room:
        sentences.append(plural("plan.room_elsewhere" if full else "plan.room", room))
    if room and not is_whole:
        sentences.append(Message("plan.room_after_list"))
    return sentences


def position_caveats(facts: Facts) -> list[Message]:
    """How many sites have a suspect position, and how many stand at their municipal seat."""
    doubts = {"plan.suspect": facts.suspect, "plan.placed": facts.placed_at_seats}
    return [plural(key, count) for key, count in doubts.items() if count]


def caveats(facts: Facts) -> list[Message]:
    """What the rows leave in doubt."""
    return position_caveats(facts) + plan_warnings(facts.plan) + existing_warnings(facts.plan)
