"""What is said of a selection is true of it, and the same wherever it is said."""

import html
import io
import re

import numpy as np
import pytest
from pptx import Presentation

from sgdc_core import Scenario
from sgdc_core.analysis.facts import Facts
from sgdc_core.cli.documents import plan_document
from sgdc_core.cli.printing import print_plan
from sgdc_core.geo.places import cities
from sgdc_core.report.page import render_report
from sgdc_core.report.placing import spread_out
from sgdc_core.report.slides.deck import render_slides
from sgdc_core.report.story import Story
from sgdc_core.selection.criteria import Filters
from sgdc_core.selection.filtering import select
from sgdc_core.sites.listing import only_states
from sgdc_core.words import plan_sentences
from sgdc_core.words.layout_sentences import layout_sentence
from sgdc_core.words.money_sentences import cost_sentences
from sgdc_core.words.remedy_sentences import remedy_sentence
from sgdc_core.words.selection_names import state_name
from tests.helpers import planned, sites_in, whole
from tests.report.decks import is_well_made, overflows, table_of_sites, titles_of, words_of
from tests.report.selections import NAMES, selection


def numbers(text):
    return [int(each.replace(",", "")) for each in re.findall(r"\d[\d,]*", text)]


def one_line(text):
    return " ".join(text.split())


@pytest.fixture(scope="module", params=NAMES)
def story(request):
    chosen = selection(request.param)
    assert len(chosen)
    return Story(Facts(chosen), "en")


@pytest.fixture(scope="module")
def deck(story):
    return Presentation(io.BytesIO(render_slides(story)))


def test_the_count_lies_within_its_range(story):
    if story.facts.range is not None:
        low, high = story.facts.range.ends()
        assert 0 <= low <= story.selection.served <= high <= len(story.selection)
    else:
        assert story.selection.served == 0
    # Within a budget, a smaller share frees money for sites further down the queue.
    bound = story.selection.served
    if story.facts.plan.setup.scenario.budget_brl:
        bound = story.facts.plan.allocation.connected.sum()
    assert story.facts.served_in_government_share <= bound


def test_each_site_is_in_a_municipality_of_the_state_that_it_is_counted_in(story):
    counted_in = story.selection.any_outcome.by_state().index
    in_those_states = cities()[cities()["uf"].isin(counted_in)]
    assert set(story.facts.by_municipality.index) <= set(in_those_states.index)
    found = story.facts.fairness
    assert found.municipalities + found.municipalities_unreached <= len(in_those_states)


def test_the_parts_add_up_to_the_whole(story):
    facts, chosen = story.facts, story.selection
    assert sum(facts.outcomes.values()) == len(chosen) == chosen.by_state()["sites"].sum()
    assert sum(facts.causes.values()) == len(chosen) - chosen.served
    assert facts.full_beams["left_out"].sum() == chosen.counts["beam_full"]
    assert facts.beams["connected"].sum() == chosen.served == sum(chosen.dishes.values())


def test_one_quantity_has_one_value(story, deck):
    chosen = story.selection
    report = one_line(html.unescape(re.sub("<[^>]*>", " ", render_report(story, appendix=False).decode())))
    print_plan(chosen, "en", True, terminal := io.StringIO())
    places = report, one_line(terminal.getvalue()), one_line(" ".join(map(words_of, deck.slides)))
    notes = one_line(deck.slides[1].notes_slide.notes_text_frame.text)
    said = [plan_sentences.headline(chosen), *plan_sentences.government_share(story.facts)]
    said += plan_sentences.range_sentence(story.facts) if len(chosen) > 8 else []
    said += layout_sentence(story.facts)
    for sentence in story.lines(*said):
        assert all(one_line(sentence).removesuffix(".") in text for text in places)
    for cost in story.lines(*cost_sentences(story.facts)):
        assert all(one_line(cost) in text for text in (*places[:2], notes))
    assert len(set(re.findall(r"room for ([\d,]+) more", report))) <= 1 or len(chosen) > 1
    document = plan_document(chosen, ranges=True)
    assert document["outcomes"] == chosen.counts
    assert document["connected_low"] <= chosen.served <= document["connected_high"]


def test_each_title_agrees_with_what_is_under_it(story, deck):
    assert is_well_made(deck)
    chosen = story.selection
    for slide, title in zip(deck.slides, titles_of(deck), strict=True):
        charts = [shape.chart for shape in slide.shapes if getattr(shape, "has_chart", False)]
        if "full beam" in title and "none" not in title:
            left_out = chosen.mask & (
                chosen.plan.columns(np.arange(len(chosen.mask)))["plan_outcome"] == "beam_full"
            )
            beams = len(set(chosen.plan.options.beam_index[left_out]))
            assert numbers(title.replace("One ", "1 ")) == [beams, left_out.sum()]
        elif "the most sites left out" in title:
            (chart,) = charts
            columns = {series.name: series.values for series in chart.series}
            totals = list(map(sum, zip(*columns.values(), strict=True)))
            served = columns.get("Can be served", [0] * len(totals))
            assert tuple(numbers(title)) in [
                (total - n, total) for total, n in zip(totals, served, strict=True)
            ]
        elif "would serve" in title:
            today, best, *_ = charts[0].series[0].values
            assert numbers(title)[-1] == best - today
        elif title.startswith("Of the"):
            is_safe = chosen.is_served & (chosen.plan.layouts_pct >= 90)
            assert numbers(title) == [chosen.served, chosen.served - is_safe.sum()]
        elif " none: " in title:
            by_state = only_states(chosen.by_state())
            unserved = by_state.index[by_state["connected"] == 0]
            assert len(unserved) > 3 or all(str(state_name(uf)) in title for uf in unserved)
        assert not re.search(r"\b1 (sites|municipalities|beams)", words_of(slide))


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_no_text_is_cut_or_overflows_its_box(story, deck, lang):
    if lang == "pt":
        deck = Presentation(io.BytesIO(render_slides(Story(story.facts, lang))))
    assert not [words_of(slide) for slide in deck.slides if "…" in words_of(slide)]
    assert not overflows(deck)


def deck_about(name):
    return Presentation(io.BytesIO(render_slides(Story(Facts(selection(name)), "en"))))


def test_an_invalid_row_gets_its_cause_and_no_word_on_beams():
    _, answer, _ = deck_about("invalid row").slides
    assert "no valid position" in words_of(answer) and "95" in words_of(answer)


def test_the_maps_title_is_about_the_commonest_obstacle():
    assert titles_of(deck_about("footprint"))[3].endswith("sites are outside every beam")


def test_a_site_whose_gateway_is_off_has_no_rate():
    figures = dict(table_of_sites(deck_about("gateways off, one site")))
    assert [value for label, value in figures.items() if "Mb/s" in label or "%" in label] == ["0", "0"]


def test_sites_served_at_sea_are_counted_aloud():
    facts = Facts(whole(sites_in("lat,lon\n-5,-33.5\n-15.8,-47.88\n")))
    assert list(map(str, plan_sentences.at_sea(facts))) == ["1 served site is at sea."]


def test_a_remedy_names_the_sites_that_it_displaces():
    chosen = selection("whole")
    (dishes,) = (each for each in Facts(chosen).remedies if each.setting == "max_dish_m")
    lost = (chosen.plan.allocation.connected & ~dishes.result.plan.allocation.connected).sum()
    assert lost > 1
    assert f"{lost} others would lose their place" in str(remedy_sentence(dishes))


def test_one_sites_room_is_the_same_on_its_card_and_in_the_summary():
    plan = planned(sites_in("name,lat,lon\nA,-15.8,-47.88\nBeta,-16.9,-48.9\n"), Scenario())
    report = render_report(Story(Facts(select(plan, Filters(text="Beta"))), "en")).decode()
    summary, card = re.findall(r"room for ([\d,]+) more", report)
    assert summary == card


def test_numbered_marks_never_hide_each_other():
    places = spread_out([(100.0, 100.0)] * 50, 10, (400, 300))
    assert min(abs(complex(*a) - complex(*b)) for a in places for b in places if a is not b) > 20
