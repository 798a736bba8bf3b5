"""The slides about a selection. Each title is a finding, and a slide that would have none is left out."""

from sgdc_core.analysis.change import Change
from sgdc_core.language import plural
from sgdc_core.report.map import outcome_map
from sgdc_core.report.slides import cards, charts, parts, places
from sgdc_core.report.slides.builder import COVER_MAP_SIZE, Deck
from sgdc_core.report.slides.cards import Card
from sgdc_core.report.slides.decision import add_decision
from sgdc_core.report.slides.template import GRID, Layout
from sgdc_core.report.story import Story
from sgdc_core.words import palette, plan_sentences
from sgdc_core.words.change_sentences import change_effects, change_headline, what_changed
from sgdc_core.words.layout_sentences import layout_method, layout_sentence, widest_state
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import count_of_states, wider_scope_note

_MOST_REMEDIES = 3
_MOST_ROWS = 11
_CHANGE_COLUMNS = 5  # of the table of changes by state; the notes have them all


def _add_cover(deck: Deck) -> None:
    story = deck.story
    are_few = len(story.selection) <= places.FEW_SITES
    drawing = outcome_map(story, COVER_MAP_SIZE, numbered=are_few, all_brazil=are_few)
    alternative = story.text("slide.cover_alt")
    lines = [story.scope, story.date]
    if story.is_of_villages:
        lines.append(story.text("report.villages_source"))
    deck.add_cover(lines, drawing, alternative, story.text("report.method"))


def _add_remedies(deck: Deck) -> None:
    """Add a slide of what would help most, with a bar for the sites that each remedy serves."""
    story = deck.story
    best = story.facts.best_remedy
    if best is None:
        return
    shown = {best.setting: best}
    for remedy in sorted(story.facts.remedies, key=lambda each: not each.reached_states):
        shown.setdefault(remedy.setting, remedy)
    remedies = list(shown.values())[:_MOST_REMEDIES]
    gain = (
        count_of_states(best.reached_states)
        if best.reached_states
        else plural("slide.more_sites", best.added)
    )
    contention = best.result.plan.setup.scenario.contention
    title = story.text(f"slide.help_{best.setting}", sites=gain, contention=contention)
    counted_over = story.selection.any_outcome
    scope_note = story.say(*wider_scope_note(story.selection))
    in_full = [
        ". ".join(story.lines(remedy_gain(each), remedy_sentence(each))) for each in story.facts.remedies
    ]
    notes = story.text("plan.each_alone"), *in_full, scope_note
    text, chart = deck.add_slide(Layout.TWO_PARTS, title, *notes, about=counted_over)
    gains = [
        Card(*story.lines(remedy_gain(each, with_count=False), remedy_sentence(each))) for each in remedies
    ]
    cards.add_column(text, gains)
    labels = [story.text("axis.today"), *(story.text(f"slide.with_{each.setting}") for each in remedies)]
    counts = [counted_over.served, *(remedy.result.served for remedy in remedies)]
    served = charts.Series(story.text("axis.served"), palette.OUTCOMES["connected"], counts)
    left_out = charts.Series(story.text("slide.not_served"), GRID, [len(counted_over) - n for n in counts])
    charts.add_shares(chart, story, labels, served, left_out, scope_note)


def _add_sureness(deck: Deck) -> None:
    """Add a slide on how sure the count is: by the guessed beams, and by the other assumptions."""
    story, facts = deck.story, deck.story.facts
    if facts.range is None or not story.selection.served:
        return
    on_beams = story.say(*layout_sentence(facts))
    on_range = story.say(*plan_sentences.range_sentence(facts))
    details = story.say(*plan_sentences.range_details(facts))
    notes = on_beams, on_range, details, story.say(*layout_method(facts)), *map("; ".join, story.state_ranges)
    text, chart = deck.add_slide(Layout.TWO_PARTS, on_beams or story.text("decision.beams"), *notes)
    beams = Card(story.text("slide.card_beams"), story.say(*widest_state(facts), *layout_method(facts)[1:]))
    cards.add_column(text, [beams, Card(story.text("slide.card_assumptions"), on_range)])
    served, green = story.selection.served, palette.OUTCOMES["connected"]
    if facts.layouts:
        sure = facts.layouts.sure
        counts = [("layout_group.sure", green, sure), ("slide.depend", palette.ACCENT, served - sure)]
    else:
        low, high = facts.range.ends()
        counts = [
            ("slide.at_worst", palette.ACCENT, low),
            ("axis.today", green, served),
            ("slide.at_best", palette.ACCENT, high),
        ]
    bars = [charts.Bar(story.text(key), color, count) for key, color, count in counts]
    charts.add_bars(chart, story, story.text("axis.served"), bars)


def _add_change(deck: Deck, change: Change) -> None:
    """Add a slide on what changed since the baseline: by state, or in a lone site's figures."""
    story = deck.story
    is_lone = len(change.after) == 1
    header, *rows = places.before_and_after(story, change) if is_lone else story.changed_states(change)
    changed = story.say(*what_changed(change))
    effects = story.say(*change_effects(change), *wider_scope_note(story.selection))
    notes = story.text("slide.notes_change"), changed, effects, *map("; ".join, [header, *rows])
    if len(rows) > _MOST_ROWS:
        effects += " " + story.text("slide.top_states", count=_MOST_ROWS)
    layout = Layout.TWO_PARTS if rows else Layout.WHOLE
    text, *beside = deck.add_slide(layout, story.say(change_headline(change)), *notes, about=change.after)
    cause = Card(story.text("slide.card_changed"), changed)
    cards.add_column(text, [cause, Card(story.text("slide.card_effect"), effects)])
    if rows:
        top_rows = [row[:_CHANGE_COLUMNS] for row in [header, *rows[:_MOST_ROWS]]]
        parts.add_table(beside[0], top_rows, first_share=0.4 if is_lone else 0.34)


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
    parts.add_table(table, [header, *_settings_that_fit(story)], first_share=0.42)


def render_slides(story: Story, change: Change | None = None) -> bytes:
    """The deck as a .pptx file. Raises `InputError` if the selection is empty."""
    story.check_not_empty()
    deck = Deck(story)
    _add_cover(deck)
    add_decision(deck)
    are_few = len(story.selection) <= places.FEW_SITES
    if not are_few:
        places.add_states(deck)
    places.add_map(deck)
    if are_few:
        places.add_sites(deck)
    if len(story.selection) > 1:  # a lone site's remedy is on its first slide
        _add_remedies(deck)
    if not are_few:
        _add_sureness(deck)
    if change:
        _add_change(deck, change)
    _add_assumptions(deck)
    return deck.finish()
