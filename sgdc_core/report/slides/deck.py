"""The slides about a selection. Each title is a finding, and a slide that would have none is left out."""

from sgdc_core.analysis.change import Change
from sgdc_core.analysis.remedies import Remedy
from sgdc_core.language import Message, excerpt, plural
from sgdc_core.planning.offer import listed_answer
from sgdc_core.report.map import change_map
from sgdc_core.report.slides import charts, parts, places
from sgdc_core.report.slides.builder import MAP_SIZE, Deck
from sgdc_core.report.slides.template import Layout
from sgdc_core.report.story import Story
from sgdc_core.satellite.beams import MODELLED
from sgdc_core.words import palette, plan_sentences
from sgdc_core.words.change_sentences import change_effects, change_headline, what_changed
from sgdc_core.words.layout_sentences import layout_method, layout_sentence
from sgdc_core.words.money_sentences import cost_sentences
from sgdc_core.words.order_sentences import order_matters, order_sentence
from sgdc_core.words.place_sentences import offer_sentences
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import wider_scope_note

_MOST_ROWS = 11
_CHANGE_COLUMNS = 5  # of the table of changes by state; the notes have them all
# What the headline, or the sentences on the selection, already say of a lone site.
_SAID_ELSEWHERE = (
    "offer.connected",
    "offer.government",
    "offer.government_beside",
    "offer.government_none",
    "verdict.invalid",
)


def _add_cover(deck: Deck) -> None:
    story = deck.story
    (holder,) = deck.add_slide(Layout.COVER, story.title, story.title, story.text("report.method"))
    parts.write(holder, [story.scope, story.date])


def _lone_site_points(story: Story) -> list[str]:
    """The bullet points for a selection of one site: its name, its verdict and its first remedy."""
    selection = story.selection
    answer = listed_answer(selection.plan, int(selection.rows[0]), story.lang)
    sentences = [sentence for sentence in offer_sentences(answer) if sentence.key not in _SAID_ELSEWHERE]
    sentences += plan_sentences.people(selection)
    sentences += cost_sentences(story.facts)
    sentences += layout_sentence(story.facts)
    sentences += plan_sentences.government_share(story.facts)
    if story.facts.remedies:
        remedy = remedy_sentence(story.facts.remedies[0])
        sentences.append(Message("slide.would_help", remedy=remedy))
    points = [excerpt(story.labels[0], 120)]
    if answer.offer.outcome == "invalid":
        points.append(answer.site["note"])
    return points + story.lines(*sentences)


def _add_decision(deck: Deck) -> None:
    """Add the slide that can be signed: the headline over the lines of the decision."""
    story = deck.story
    facts = story.facts
    notes = (
        story.basis,
        story.say(*story.warnings),
        story.prices,
        story.say(*plan_sentences.range_details(facts)),
        story.say(*layout_method(facts)),
        story.text("report.share_source"),
        story.say(*plan_sentences.caveats(facts)),
    )
    title = story.say(plan_sentences.headline(story.selection))
    (holder,) = deck.add_slide(Layout.WHOLE, title, *notes)
    if len(story.selection) == 1:
        parts.write(holder, _lone_site_points(story))
    elif story.warnings:
        parts.add_answers(
            holder, [[story.text("decision.warning"), story.say(story.warnings[0])], *story.decision]
        )
    else:
        parts.add_answers(holder, story.decision)


def _add_order(deck: Deck) -> None:
    """Add a slide that sets today's order beside the other plain ones, if they differ for these sites."""
    story = deck.story
    if not story.order_effects:
        return
    figures = [row[1:] for row in story.orders[1:]]
    if all(row == figures[0] for row in figures):
        return
    if story.facts.fairness.municipalities_without:
        title, *effects = story.order_effects
    else:
        title = order_matters(story.facts)
        effects = story.order_effects
    text, table = deck.add_slide(Layout.TWO_PARTS, story.say(title), story.text("slide.notes_order"))
    parts.write(text, story.lines(order_sentence(story.selection.plan), *effects))
    parts.add_table(table, story.orders, first_share=0.34)


def _remedy_lines(story: Story, remedies: list[Remedy]) -> list[str]:
    """A line for each remedy, and a note if their gains are counted over more sites than are selected."""
    lines = []
    for remedy in remedies:
        gain = story.say(remedy_gain(remedy))
        sentence = story.say(remedy_sentence(remedy))
        lines.append(f"{gain}. {sentence}")
    return lines + story.lines(*wider_scope_note(story.selection))


def _add_remedies(deck: Deck) -> None:
    """Add a slide of the remedies that keep the guaranteed speed, with a bar for the sites each serves."""
    story = deck.story
    remedies = [remedy for remedy in story.facts.remedies if remedy.setting != "contention"]
    if not remedies:
        return
    counted_over = story.selection.any_outcome
    best = max(remedies, key=lambda remedy: remedy.added)
    title = Message(f"slide.help_{best.setting}", sites=plural("slide.more_sites", best.added))
    lines = _remedy_lines(story, remedies)
    notes = story.text("plan.each_alone"), *lines
    text, chart = deck.add_slide(Layout.TWO_PARTS, story.say(title), *notes, about=counted_over)
    parts.write(text, lines)
    bars = [charts.Bar(story.text("slide.served_today"), palette.ACCENT, counted_over.served)]
    for remedy in remedies:
        label = story.text(f"slide.with_{remedy.setting}")
        bars.append(charts.Bar(label, palette.OUTCOMES["connected"], remedy.result.served))
    charts.add_bars(chart, story, story.text("axis.served"), bars)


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
    lines = _remedy_lines(story, steps)
    notes = story.text("slide.notes_help"), *lines
    counted_over = story.selection.any_outcome
    text, chart = deck.add_slide(Layout.TWO_PARTS, story.say(title), *notes, about=counted_over)
    parts.write(text, lines)
    charts.add_curve(chart, story)


def _add_change(deck: Deck, change: Change) -> None:
    """Add a slide on what changed since the baseline, and a map of it if any state changed."""
    story = deck.story
    method = story.text("slide.notes_change")
    header, *states = story.changed_states(change)
    points = story.lines(*what_changed(change), *change_effects(change), *wider_scope_note(story.selection))
    table_lines = ["; ".join(row) for row in [header, *states]]
    notes = method, *points, *table_lines
    layout = Layout.TWO_PARTS if states else Layout.WHOLE
    text, *beside = deck.add_slide(layout, story.say(change_headline(change)), *notes, about=change.after)
    if len(states) > _MOST_ROWS:
        points.append(story.text("slide.top_states", count=_MOST_ROWS))
    parts.write(text, points)
    if states:
        top_rows = [header, *states[:_MOST_ROWS]]
        parts.add_table(beside[0], [row[:_CHANGE_COLUMNS] for row in top_rows], first_share=0.34)
        title = story.text("slide.change_map", gained=int(change.gained.sum()), lost=int(change.lost.sum()))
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


def _add_assumptions(deck: Deck) -> None:
    """Add the last slide, with the caveats and the table of settings."""
    story = deck.story
    layout = story.selection.plan.setup.layout
    title = story.text("slide.modelled" if layout.source == MODELLED else "slide.predicted")
    notes = (
        story.text("report.method"),
        *map("; ".join, story.settings),
        story.say(*layout.notices),
        story.text("report.credits"),
    )
    text, table = deck.add_slide(Layout.TWO_PARTS, title, *notes)
    caveat = f"{story.footprints} {story.text('slide.real_may_differ')}"
    others = [story.text(key) for key in ("slide.prediction", "plan.overhead", "report.share_source")]
    parts.write(text, [caveat, story.prices, *others])
    header = [story.text(key) for key in ("export.setting", "export.value", "slide.origin")]
    parts.add_table(table, [header, *_settings_that_fit(story)], first_share=0.42)


def render_slides(story: Story, change: Change | None = None) -> bytes:
    """The deck as a .pptx file. Raises `InputError` if the selection is empty."""
    story.check_not_empty()
    deck = Deck(story)
    _add_cover(deck)
    _add_decision(deck)
    places.add_map(deck)
    if len(story.selection) <= places.FEW_SITES:
        places.add_sites(deck)
    else:
        places.add_states(deck)
        places.add_state_ranges(deck)
        _add_order(deck)
    if len(story.selection) > 1:  # a lone site's remedy is on its first slide
        _add_remedies(deck)
        _add_curve(deck)
    if change:
        _add_change(deck, change)
    _add_assumptions(deck)
    return deck.finish()
