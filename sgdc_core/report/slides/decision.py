"""The slide that can be signed: the headline, the key figures, and the bar of outcomes."""

from sgdc_core.language import Message, excerpt
from sgdc_core.planning.offer import listed_answer
from sgdc_core.report.slides import cards, charts, parts
from sgdc_core.report.slides.builder import Deck
from sgdc_core.report.slides.places import FEW_SITES
from sgdc_core.report.slides.template import Layout
from sgdc_core.report.story import Story
from sgdc_core.words import plan_sentences
from sgdc_core.words.decision import caveats
from sgdc_core.words.key_figures import key_figures
from sgdc_core.words.layout_sentences import layout_method, layout_sentence
from sgdc_core.words.money_sentences import cost_sentences
from sgdc_core.words.place_sentences import offer_sentences
from sgdc_core.words.remedy_sentences import remedy_sentence

# What the headline, or the sentences on the selection, already say of a lone site.
_SAID_ELSEWHERE = (
    "offer.connected",
    "offer.government",
    "offer.government_beside",
    "offer.government_none",
    "verdict.invalid",
)


def _lone_site_lines(story: Story) -> list[list[str]]:
    """The topics and answers for a selection of one site: its name, its verdict and its first remedy."""
    facts = story.facts
    selection = story.selection
    answer = listed_answer(selection.plan, int(selection.rows[0]), story.lang)
    verdict = [sentence for sentence in offer_sentences(answer) if sentence.key not in _SAID_ELSEWHERE]
    answers = {"site": excerpt(story.labels[0], 120), "link": story.say(*verdict)}
    if answer.offer.outcome == "invalid":
        answers["warning"] = answer.site["note"]
    if not selection.served:  # or these would be key figures
        answers["people"] = story.say(*plan_sentences.people(selection))
        answers["cost"] = story.say(*cost_sentences(facts))
    if facts.remedies:
        answers["would_serve"] = story.say(remedy_sentence(facts.remedies[0]))
    answers["beams"] = story.say(*layout_sentence(facts))
    answers["caveats"] = story.say(*caveats(facts))
    return [[story.text(f"decision.{topic}"), text] for topic, text in answers.items() if text]


def _lines(story: Story) -> list[list[str]]:
    """The topics and answers for one site, or for several of which none is served."""
    if len(story.selection) == 1:
        return _lone_site_lines(story)
    lines = list(story.decision)
    if story.warnings:
        lines.insert(0, story.lines(Message("decision.warning"), story.warnings[0]))
    if not lines:  # as when no row has a position, which the title says
        lines.append(story.lines(Message("decision.left_out"), Message("decision.mend_positions")))
    return lines


def add_decision(deck: Deck) -> None:
    """Add the slide of the decision. Its notes have every line in full."""
    story = deck.story
    facts = story.facts
    notes = (
        *map(": ".join, story.decision),
        story.basis,
        story.say(*story.warnings),
        story.prices,
        story.say(*plan_sentences.range_details(facts)),
        story.say(*layout_method(facts)),
        story.text("report.share_source"),
        story.say(*plan_sentences.caveats(facts)),
    )
    title = story.say(plan_sentences.headline(story.selection))
    figures = [cards.Card(*story.lines(each.figure, each.caption)) for each in key_figures(facts)]
    if not figures:
        (table,) = deck.add_slide(Layout.WHOLE, title, *notes)
        parts.add_answers(table, _lines(story))
        return
    band, below = deck.add_slide(Layout.BANDED, title, *notes)
    cards.add_row(band, figures)
    if len(story.selection) == 1:
        parts.add_answers(below, _lines(story))
        return
    rests_on = [*story.warnings[:1], *caveats(facts), *plan_sentences.at_sea(facts)]
    if len(story.selection) <= FEW_SITES:  # which have no slide on how sure they are
        rests_on += layout_sentence(facts)
    charts.add_outcomes(below, story, story.say(*rests_on))
