"""The slides about a selection. Each title is a finding, and a slide that would have none is left out."""

from itertools import cycle

from sgdc_core.analysis.change import Change
from sgdc_core.analysis.remedies import Remedy
from sgdc_core.language import Message, plural
from sgdc_core.report.map import change_map, outcome_map
from sgdc_core.report.slides import cards, charts, parts, places
from sgdc_core.report.slides.builder import COVER_MAP_SIZE, MAP_SIZE, Deck
from sgdc_core.report.slides.cards import Card
from sgdc_core.report.slides.decision import add_decision
from sgdc_core.report.slides.template import GRID, Layout
from sgdc_core.report.story import Story
from sgdc_core.words import palette
from sgdc_core.words.change_sentences import change_effects, change_headline, gains_and_losses, what_changed
from sgdc_core.words.order_sentences import order_matters, order_sentence
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import wider_scope_note

_MOST_SLIDES = 10
_MOST_ROWS = 11
_LEAST_VISIBLE = 0.005  # of a bar's length
_CHANGE_COLUMNS = 5  # of the table of changes by state; the notes have them all
# The order in force comes first.
_ORDER_COLORS = (palette.ACCENT, palette.CASES["case3"], palette.OUTCOMES["invalid"], palette.CASES["case1"])


def _add_cover(deck: Deck) -> None:
    story = deck.story
    are_few = len(story.selection) <= places.FEW_SITES
    drawing = outcome_map(story, COVER_MAP_SIZE, numbered=are_few, all_brazil=are_few)
    alternative = story.text("slide.cover_alt")
    lines = [story.scope, story.date]
    if story.is_of_villages:
        lines.append(story.text("report.villages_source"))
    deck.add_cover(lines, drawing, alternative, story.text("report.method"))


def _add_order(deck: Deck) -> None:
    """Add a slide that sets today's order beside the other plain ones, if they differ for these sites."""
    story = deck.story
    if not story.order_effects or not story.orders_differ:
        return
    header, *rows = story.orders
    first = 0  # of the groups of bars
    if story.facts.fairness.municipalities_without:
        title, *effects = story.order_effects
        if len({selection.served for selection, _ in story.facts.orders}) == 1:
            first = 1  # equal counts of sites would only dwarf what the title is about
    else:
        title = order_matters(story.facts)
        effects = story.order_effects
    notes = story.text("slide.notes_order"), *map("; ".join, story.orders)
    text, chart = deck.add_slide(Layout.TWO_PARTS, story.say(title), *notes)
    who_is_first = Card(header[0], story.say(order_sentence(story.selection.plan)))
    cards.add_column(text, [who_is_first, Card(story.text("slide.card_left_out"), story.say(*effects))])
    series = []
    for row, color, (selection, fairness) in zip(rows, cycle(_ORDER_COLORS), story.facts.orders):
        counts = [selection.served, fairness.municipalities_without, fairness.remote_left_out]
        series.append(charts.Series(row[0], color, counts[first:]))
    charts.add_groups(chart, story, header[1 + first :], series)


def _remedy_cards(story: Story, remedies: list[Remedy]) -> list[Card]:
    """A card for each remedy, under the heading of its gain."""
    return [Card(*story.lines(remedy_gain(remedy), remedy_sentence(remedy))) for remedy in remedies]


def _add_remedies(deck: Deck) -> None:
    """Add a slide of the remedies that keep the guaranteed speed, with a bar for the sites each serves.

    It is left out if their gains would not show in a bar, and the next slide has a better remedy.
    """
    story = deck.story
    remedies = [remedy for remedy in story.facts.remedies if remedy.setting != "contention"]
    if not remedies:
        return
    counted_over = story.selection.any_outcome
    best = max(remedies, key=lambda remedy: remedy.added)
    has_better = any(remedy.added > best.added for remedy in story.facts.remedies)
    if has_better and best.added < _LEAST_VISIBLE * len(counted_over):
        return
    title = Message(f"slide.help_{best.setting}", sites=plural("slide.more_sites", best.added))
    gains = _remedy_cards(story, remedies)
    scope_note = story.say(*wider_scope_note(story.selection))
    notes = story.text("plan.each_alone"), *map(". ".join, gains), scope_note
    band, chart = deck.add_slide(Layout.BANDED, story.say(title), *notes, about=counted_over)
    cards.add_row(band, gains)
    labels = [story.text("axis.today"), *(story.text(f"slide.with_{each.setting}") for each in remedies)]
    counts = [counted_over.served, *(remedy.result.served for remedy in remedies)]
    served = charts.Series(story.text("axis.served"), palette.OUTCOMES["connected"], counts)
    left_out = charts.Series(story.text("slide.not_served"), GRID, [len(counted_over) - n for n in counts])
    charts.add_shares(chart, story, labels, served, left_out, scope_note)


def _add_curve(deck: Deck) -> None:
    """Add a slide of the sites that a lower guarantee would serve, if it would serve more."""
    story = deck.story
    steps = [remedy for remedy in story.facts.remedies if remedy.setting == "contention"]
    if not steps:
        return
    first = steps[0]
    contention = first.result.plan.setup.scenario.contention
    more_sites = plural("slide.more_sites", first.added)
    title = Message("slide.help_contention", contention=contention, sites=more_sites)
    gains = _remedy_cards(story, steps)
    gains.append(Card(story.text("decision.caveats"), story.say(*wider_scope_note(story.selection))))
    notes = story.text("slide.notes_help"), *(". ".join(card) for card in gains if card.text)
    counted_over = story.selection.any_outcome
    text, chart = deck.add_slide(Layout.TWO_PARTS, story.say(title), *notes, about=counted_over)
    cards.add_column(text, gains)
    charts.add_curve(chart, story)


def _add_change(deck: Deck, change: Change) -> None:
    """Add a slide on what changed since the baseline, and a map of it if any state changed."""
    story = deck.story
    method = story.text("slide.notes_change")
    header, *states = story.changed_states(change)
    changed = story.say(*what_changed(change))
    effects = story.say(*change_effects(change), *wider_scope_note(story.selection))
    table_lines = ["; ".join(row) for row in [header, *states]]
    notes = method, changed, effects, *table_lines
    if len(states) > _MOST_ROWS:
        effects += " " + story.text("slide.top_states", count=_MOST_ROWS)
    cause = Card(story.text("slide.card_changed"), changed)
    effect = Card(story.text("slide.card_effect"), effects.strip())
    layout = Layout.TWO_PARTS if states else Layout.WHOLE
    text, *beside = deck.add_slide(layout, story.say(change_headline(change)), *notes, about=change.after)
    cards.add_column(text, [cause, effect])
    if states:
        top_rows = [header, *states[:_MOST_ROWS]]
        parts.add_table(beside[0], [row[:_CHANGE_COLUMNS] for row in top_rows], first_share=0.34)
        title = story.say(gains_and_losses(change))
        deck.add_map_slide(title, change_map(story, change, MAP_SIZE), method, about=change.after)


def _settings_that_fit(story: Story) -> list[tuple[str, str, str]]:
    """The settings that the slide has room for.

    Any that was changed stays in sight, if need be at the cost of the last usual ones.
    """
    changed = story.text("source.changed")
    usual = [(label, value, origin) for label, value, origin in story.settings if origin != changed]
    excess = len(story.settings) - _MOST_ROWS
    dropped = usual[-excess:] if excess > 0 else []
    kept = [row for row in story.settings if row not in dropped]
    return kept[:_MOST_ROWS]


def _caveat_cards(story: Story) -> list[Card]:
    """The three caveats that matter most. The last is on the prices, while money is in use."""
    beams = f"{story.footprints} {story.text('slide.real_may_differ')}"
    method = story.text("slide.prediction")
    if story.prices:
        last = Card(story.text("slide.card_prices"), story.prices)
    else:
        last = Card(story.text("slide.card_share"), story.text("report.share_source"))
    return [Card(story.text("slide.card_beams"), beams), Card(story.text("slide.card_count"), method), last]


def _add_assumptions(deck: Deck) -> None:
    """Add the last slide, with the caveats and the table of settings."""
    story = deck.story
    layout = story.selection.plan.setup.layout
    title = story.text("slide.modelled" if layout.is_a_model else "slide.predicted")
    notes = (
        story.text("report.method"),
        story.prices,
        story.text("report.share_source"),
        *map("; ".join, story.settings),
        story.say(*layout.notices),
        story.text("report.credits"),
    )
    text, table = deck.add_slide(Layout.TWO_PARTS, title, *notes)
    cards.add_column(text, _caveat_cards(story))
    header = [story.text(key) for key in ("export.setting", "export.value", "slide.origin")]
    parts.add_table(table, [header, *_settings_that_fit(story)], first_share=0.42, last_share=0.33)


def render_slides(story: Story, change: Change | None = None) -> bytes:
    """The deck as a .pptx file. Raises `InputError` if the selection is empty."""
    story.check_not_empty()
    deck = Deck(story)
    _add_cover(deck)
    add_decision(deck)
    places.add_map(deck)
    if len(story.selection) <= places.FEW_SITES:
        places.add_sites(deck)
    else:
        places.add_states(deck)
        places.add_state_ranges(deck)
        _add_order(deck)
    if len(story.selection) > 1:  # a lone site's remedy is on its first slide
        _add_remedies(deck)
        slides_to_come = 3 if change else 1
        if deck.slide_count + slides_to_come < _MOST_SLIDES:
            _add_curve(deck)
    if change:
        _add_change(deck, change)
    _add_assumptions(deck)
    return deck.finish()
