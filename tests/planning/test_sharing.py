"""Sharing a plan fairly, and saying truly what binds it."""

import io

import numpy as np
import pandas as pd
import pytest
from pptx import Presentation

from sgdc_core import InputError, Scenario, plan_sites
from sgdc_core.analysis.facts import Facts
from sgdc_core.cli.printing import print_plan
from sgdc_core.io.site_lists.named import existing_in
from sgdc_core.language import paragraph
from sgdc_core.report.slides.deck import render_slides
from sgdc_core.report.story import Story
from sgdc_core.selection.criteria import Filters
from sgdc_core.selection.filtering import select
from sgdc_core.selection.selection import Selection
from sgdc_core.words import plan_sentences
from sgdc_core.words.decision import decision_lines
from sgdc_core.words.key_figures import unserved_sentence
from sgdc_core.words.remedy_sentences import remedy_gain, remedy_sentence
from sgdc_core.words.selection_names import count_of_states
from sgdc_core.words.site_tables import site_results
from tests.helpers import planned, schools, sites_in, whole
from tests.report.decks import words_of

BY_STATE = sites_in(schools(2000)).sort_values("UF", ignore_index=True)
BUDGET = Scenario(budget_brl=400 * 22_332)


def queue_of(groups, *first):
    sites = pd.DataFrame({"name": list("abcdefg"), "lat_deg": -15.8, "lon_deg": -47.88})
    sites = sites.assign(group=groups, size=range(7))
    ranks = plan_sites(sites, Scenario(budget_brl=1e9), first=first)["plan_rank"]
    return "".join(sites["name"][np.argsort(ranks)])


def test_groups_advance_in_proportion_and_rows_with_no_value_are_one():
    # The keys are 1/8, 3/8, 5/8 and 7/8 for x; 1/4 and 3/4 for the empty; and 1/2 for y.
    groups = ["x", "X ", "x", "x", "", None, "y"]
    assert queue_of(groups, "share:group") == "aebgcfd"
    assert queue_of(groups, "share:group", "most:size") == "dfcgbea"
    assert queue_of(groups, "most:size", "share:group") == "gfedcba"


def test_a_column_to_share_by_must_exist():
    with pytest.raises(InputError, match="Did you mean “group”"):
        queue_of("x", "share:grup")


def test_each_state_gets_its_share_of_a_budget_to_within_a_site():
    chosen = whole(BY_STATE, BUDGET, first=["share:uf"])
    table = chosen.by_state()
    candidates = table["connected"] + table["over_budget"]
    assert (table["connected"] - candidates * 400 / candidates.sum()).abs().max() <= 1


def test_sharing_is_offered_where_the_order_alone_leaves_a_state_with_nothing():
    facts = Facts(whole(BY_STATE, BUDGET))
    (remedy,) = (each for each in facts.remedies if each.setting == "first")
    assert "SP" in remedy.reached_states and "SP" in facts.unserved_states
    assert str(remedy_gain(remedy)) == f"+{count_of_states(remedy.reached_states)}"
    assert "would lose their place" in str(remedy_sentence(remedy))
    assert paragraph(unserved_sentence(facts), "en").endswith("get none: the budget.")
    assert "first" not in [each.setting for each in Facts(remedy.result).remedies]


def test_spread_counts_the_sites_already_connected_and_goes_by_the_rows_own_municipality():
    listed = sites_in("name,lat,lon\nA,-15.78,-47.93\nB,-16.25,-47.95\n")
    existing = existing_in(sites_in("name,lat,lon\nOld,-15.80,-47.90\n"))
    plan = planned(listed, Scenario(budget_brl=22_332), first=["spread"])
    assert plan.allocation.connected.tolist() == [True, False]
    beside = Facts(Selection.whole(plan.beside(existing)))
    assert beside.plan.allocation.connected.tolist() == [False, True]
    assert beside.fairness.municipalities_without == 0

    named = existing_in(
        sites_in("name,lat,lon,codigo_ibge\nOld,-16.25,-47.95,5300108\n")
    )  # in Brasília, it says
    assert plan.beside(named).allocation.connected.tolist() == [False, True]

    rows = "".join(f"P{n},{-16.68 + 0.12 * n:.2f},-49.25,5208707\n" for n in range(-2, 3))
    goiania = Facts(whole(sites_in(f"name,lat,lon,codigo_ibge\n{rows}")))
    assert len(set(goiania.plan.listing.containing_municipality)) > 1 == goiania.served_municipalities


def test_the_federal_district_is_no_state():
    said = [str(count_of_states(ufs)) for ufs in (["AC", "AM"], ["AC", "DF"], ["DF"])]
    assert said == ["2 states", "1 state and the DF", "Distrito Federal"]


def test_a_spent_budget_is_named_and_a_smaller_share_is_never_said_to_serve_more():
    plan = planned(BY_STATE, Scenario(plan_mbps=300, contention=8, budget_brl=1e9))
    assert not Facts(Selection.whole(plan)).money_binds
    spent = Facts(Selection.whole(plan.with_settings(budget_brl=Selection.whole(plan).cost_brl)))
    assert spent.money_binds and "over_budget" not in spent.outcomes
    assert any("The budget is spent" in str(line.answer) for line in decision_lines(spent))

    # With less room, the states that come first take less of the money, and leave more for the later ones.
    short = plan.with_settings(budget_brl=4e6)
    states = [Facts(select(short, Filters(states=(uf,)))) for uf in BY_STATE["UF"].unique()]
    gaining = [each for each in states if each.served_in_government_share > each.selection.served > 0]
    assert gaining and not any(plan_sentences.government_share(each) for each in gaining)


def test_a_link_that_is_never_up_is_not_blamed_on_rain():
    facts = Facts(whole(BY_STATE[:20], Scenario(eirp_dbw=20)))
    assert facts.causes == {"no_link": 20}
    print_plan(facts.selection, "en", False, terminal := io.StringIO())
    assert "20  No link" in terminal.getvalue() and "too often" not in terminal.getvalue()
    table = site_results(facts.plan, facts.selection.rows, "en")
    assert table["reason"].str.contains("even in clear sky").all() and set(table["plan_outcome"]) == {
        "No link"
    }
    deck = Presentation(io.BytesIO(render_slides(Story(facts, "en"))))
    assert not any("too often" in words_of(slide) for slide in deck.slides)


def test_the_largest_dish_follows_the_dish_unless_it_is_set():
    def dishes(**settings):
        return set(plan_sites(BY_STATE, Scenario(dish_m=0.3, **settings))["plan_dish_m"].dropna())

    assert dishes() <= {0.3} and 0.8 in dishes(max_dish_m=0.8)
