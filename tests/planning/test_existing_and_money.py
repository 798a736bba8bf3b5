import math
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import InputError, Scenario, evaluate_sites, plan_sites
from sgdc_core.analysis.facts import Facts
from sgdc_core.analysis.remedies import remedies
from sgdc_core.columns import MONEY_COLUMNS
from sgdc_core.language import paragraph
from sgdc_core.planning.allocation import FULL
from sgdc_core.planning.existing import ExistingSites
from sgdc_core.planning.offer import answer_for, listed_offer
from sgdc_core.scenario import SETTINGS
from sgdc_core.selection.criteria import NEAR_EXISTING, Filters
from sgdc_core.selection.filtering import select
from sgdc_core.selection.selection import Selection
from sgdc_core.sites.listing import Listing
from sgdc_core.words import plan_sentences
from sgdc_core.words.existing_sentences import existing_sentences, existing_warnings
from sgdc_core.words.money_sentences import cost_sentences
from sgdc_core.words.place_sentences import offer_sentences
from tests.helpers import in_brazil, planned

BRASILIA = -15.8, -47.88
ALEGRETE = -29.79, -55.8
few = settings(max_examples=25)


def sites_at(*points, **columns):
    return pd.DataFrame(points, columns=["lat_deg", "lon_deg"]).assign(**columns)


def rate_at(point, dish_m=0.8):
    return evaluate_sites(sites_at(point), Scenario(dish_m=dish_m))["forward_clear_mbps"].item()


def beside(plan, existing):
    return plan.beside(ExistingSites.of(Listing.of(existing)))


@pytest.mark.filterwarnings("ignore:.*within 100 m")
def test_a_small_case_worked_independently():
    rate, with_large_dish = rate_at(BRASILIA), rate_at(BRASILIA, 1.8)
    assert with_large_dish > rate
    # The existing sites take 0.3 and 0.2 of the beam.
    existing = sites_at(BRASILIA, BRASILIA, plan_mbps=[0.3 * rate, 0.2 * with_large_dish], dish_m=[None, 1.8])
    listed = sites_at(
        *[BRASILIA, ALEGRETE, BRASILIA, BRASILIA, ALEGRETE, ALEGRETE],
        plan_mbps=[0.25 * rate, 10, 0.2 * rate, 0.1 * rate, 10, 10],
        monthly_brl=[100, 200, None, 10, 500, 1],
    )
    scenario = Scenario(contention=1, budget_brl=10_000, monthly_brl=300, install_brl=1000, months=10)
    plan = plan_sites(listed, scenario, existing=existing)
    # 0.5 + 0.25 + 0.2 leaves no room for 0.1. Then 2,000 + 3,000 + 4,000 leaves no money for 6,000, and
    # the last site does not jump the queue.
    assert plan["plan_outcome"].tolist() == [*["connected"] * 3, "beam_full", "over_budget", "over_budget"]
    assert plan["plan_rank"].fillna(0).tolist() == [1, 2, 3, 0, 4, 5]
    assert plan["plan_cost_brl"].fillna(0).tolist() == [2000, 3000, 4000, 0, 6000, 1010]
    assert plan["plan_cumulative_brl"].fillna(0).tolist() == [2000, 5000, 9000, 0, 15_000, 16_010]
    assert plan["plan_beam_demand"][0] == pytest.approx(1.05)
    assert plan["plan_dish_m"].notna().tolist() == [True] * 3 + [False] * 3
    assert list(plan.columns[-3:]) == list(MONEY_COLUMNS)


def test_the_busy_speed_is_shared_with_the_existing_sites_and_not_with_those_over_budget():
    rate = rate_at(BRASILIA)
    scenario = Scenario(plan_mbps=rate, contention=10, budget_brl=1861 * 12)
    plan = plan_sites(sites_at(BRASILIA, BRASILIA), scenario, existing=sites_at(*[(-15.81, -47.88)] * 3))
    assert plan["plan_busy_mbps"][0] == pytest.approx(rate / 4)


def test_no_amount_appears_until_a_budget_or_a_price_is_set():
    sites = sites_at(BRASILIA)
    assert not set(MONEY_COLUMNS) & set(plan_sites(sites, existing=sites_at(ALEGRETE)))
    assert plan_sites(sites, Scenario(install_brl=500))["plan_cost_brl"][0] == 500 + 12 * 1861
    assert plan_sites(sites.assign(monthly_brl="R$ 1.000,50"))["plan_cost_brl"][0] == 12_006


def test_cents_add_up_exactly():
    plan = plan_sites(sites_at(*[BRASILIA] * 4), Scenario(monthly_brl=0.1, months=1, budget_brl=0.3))
    assert plan["plan_outcome"].tolist() == ["connected"] * 3 + ["over_budget"]


SITES = in_brazil(500, seed=4).assign(monthly_brl=np.random.default_rng(4).integers(500, 4000, 500))
EXISTING = in_brazil(250, seed=5).assign(dish_m=[0.8, 1.2] * 125)
scenarios = st.fixed_dictionaries(
    {
        "plan_mbps": st.sampled_from([100, 300]),
        "contention": st.sampled_from([1, 2, 5]),
        "capacity_share_pct": st.sampled_from([42, 100]),
        "max_dish_m": st.sampled_from([0.8, 1.8]),
        "budget_brl": st.sampled_from([0, 1000]) | st.integers(10_000, 10_000_000),
    }
)
rules = st.sampled_from([(), ("remote",), ("spread",), ("least:monthly_brl",)])


@cache
def _base(first):
    return beside(planned(SITES, first=first), EXISTING)


@few
@given(scenarios, rules, st.integers(1, 3_000_000))
def test_the_cost_never_passes_the_budget_and_more_money_never_drops_a_site(values, first, more):
    plan = _base(first).with_settings(**values)
    served = plan.allocation.connected
    cost = 12 * SITES["monthly_brl"][served].sum()
    assert Selection.whole(plan).cost_brl == cost <= (values["budget_brl"] or math.inf)
    richer = plan.with_settings(budget_brl=values["budget_brl"] and values["budget_brl"] + more)
    assert (richer.allocation.connected >= served).all()
    assert (richer.allocation.beam_full == plan.allocation.beam_full).all()


def worked_existing_load(plan):
    scenario = plan.setup.scenario
    load = pd.Series(0.0, [beam.beam_id for beam in plan.setup.layout.beams])
    for links in _existing_links():
        air_time = scenario.plan_mbps / scenario.contention / links["forward_clear_mbps"]
        load = load.add(air_time.groupby(links["beam_id"]).sum(), fill_value=0)
    return load.to_numpy() * 100 / scenario.capacity_share_pct


@cache
def _existing_links():
    return [evaluate_sites(sites, Scenario(dish_m=dish_m)) for dish_m, sites in EXISTING.groupby("dish_m")]


@few
@given(scenarios, rules)
def test_no_rule_or_remedy_displaces_an_existing_site_or_takes_a_beam_past_its_share(values, first):
    selection = Selection.whole(_base(first).with_settings(**values))
    for plan in [selection.plan, *(remedy.result.plan for remedy in remedies(selection))]:
        taken = worked_existing_load(plan)
        new_load = plan.sum_by_beam(plan.allocation.air_time)
        assert plan.beams["load"].to_numpy() == pytest.approx(taken + new_load)
        assert (taken + new_load <= FULL + 1e-9)[new_load > 0].all()


@settings(max_examples=10)
@given(scenarios, rules)
def test_every_point_on_the_curve_equals_the_plan_at_that_setting(values, first):
    plan = _base(first).with_settings(**values)
    facts = Facts(select(plan, Filters(states=("PA", "AM", "BA"))))
    for contention, served in facts.curve["sites"].items():
        assert facts.selection.under(plan.with_settings(contention=contention)).served == served
    if values["capacity_share_pct"] == 100:
        assert (
            facts.served_in_government_share
            == facts.selection.under(plan.with_settings(capacity_share_pct=42)).served
        )


@settings(max_examples=10)
@given(scenarios, st.integers(0, 499))
def test_a_click_gets_what_it_would_as_the_last_row(values, row):
    place = SITES[["lat_deg", "lon_deg"]][row : row + 1]
    longer = beside(planned(pd.concat([SITES, place]), Scenario(**values)), EXISTING)
    offer = answer_for(_base(()).with_settings(**values), Listing.of(place), "en").offer
    assert offer[:7] == listed_offer(longer, len(SITES))[:7]


def test_where_the_budget_binds_the_first_remedy_is_the_money_for_the_rest():
    facts = Facts(Selection.whole(_base(()).with_settings(budget_brl=1e6)))
    remedy = facts.remedies[0]
    assert (remedy.setting, remedy.added) == ("budget_brl", facts.outcomes["over_budget"])
    assert remedy.added_budget_brl == remedy.result.cost_brl - 1e6
    assert facts.best_remedy == remedy


def test_a_budget_too_small_for_one_site_says_so():
    facts = Facts(Selection.whole(planned(sites_at(BRASILIA), Scenario(budget_brl=5000))))
    assert paragraph(cost_sentences(facts), "en").replace("\xa0", " ") == (
        "The budget of R$ 5,000 is too small even for the first site in the queue, which costs R$ 22,332."
    )


def test_overfilled_beams_and_the_contention_at_which_all_would_fit():
    scenario = Scenario(plan_mbps=rate_at(BRASILIA), contention=2)
    plan = beside(planned(sites_at((-15.7, -47.9), ALEGRETE), scenario), sites_at(*[BRASILIA] * 5))
    facts = Facts(Selection.whole(plan))
    assert (
        plan_sentences.answer(facts.selection)
        .text("en")
        .endswith("can be served, beside 5 already connected")
    )
    assert "overfill one beam, and would all fit at a contention of 1:5" in str(
        existing_sentences(facts.existing)
    )
    assert plan.allocation.beam_full[0]
    assert not plan.with_settings(contention=5).existing_load.max() > FULL
    sentences = offer_sentences(answer_for(plan, Listing.of(sites_at(BRASILIA)), "en"))
    assert "The 5 sites already connected fill this beam." in paragraph(sentences, "en")


def test_an_existing_site_counts_though_it_misses_the_target_and_those_that_do_not_count_are_named():
    existing = sites_at(BRASILIA, (95, 0), (-30, -30), ALEGRETE, dish_m=["120 cm", "", "", "grande"])
    plan = beside(planned(sites_at((-10, -40)), Scenario(availability_pct=99.999)), existing)
    assert plan.beams["existing"].sum() == 2
    assert plan.existing.sites.own_dish_m[0] == pytest.approx(1.2)
    assert list(map(str, existing_warnings(plan))) == [
        "2 of the sites already connected take no room in any beam: 1 has no valid position and 1 is outside every beam.",
        "Already connected: 1 site has no valid dish in metres, and was given the usual one: site 4 of the list.",
    ]


def test_listed_sites_within_100_m_of_an_existing_one_are_named_and_can_be_selected():
    plan = beside(planned(sites_at((-15.8008, -47.88), (-15.801, -47.88), ALEGRETE)), sites_at(BRASILIA))
    assert select(plan, Filters(outcomes=(NEAR_EXISTING,))).rows.tolist() == [0]  # 88 m, and not 111 m
    assert "1 listed site is within 100 m" in str(existing_warnings(plan))
    assert Selection.whole(plan).served == 3


def test_sites_that_only_share_a_municipal_seat_are_not_taken_for_the_same():
    from tests.helpers import sites_in

    at_seat = sites_in("nome,municipio,uf\nA,Tefé,AM\n")
    assert not beside(planned(at_seat), at_seat).is_near_existing.any()


def test_a_column_of_dishes_in_the_list_to_plan_is_said_to_be_unused():
    with pytest.warns(UserWarning, match="“Antena \\(m\\)” looks like dishes, and is not used"):
        plan = plan_sites(sites_at(BRASILIA).assign(**{"Antena (m)": "1,8"}))
    assert plan["plan_dish_m"][0] == 0.8


def test_a_bad_table_of_existing_sites_is_named():
    with pytest.raises(InputError, match=r"existing.*lat_deg"):
        plan_sites(sites_at(BRASILIA), existing=pd.DataFrame({"x": [1]}))


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("R$ 1.500.000,00", 1_500_000),
        ("1,5 milhão", 1_500_000),
        ("100M", 1e8),
        ("100 milhões de reais", 1e8),
        ("1.5 million", 1_500_000),
        ("2 bi", 2e9),
        ("800 mil", 800_000),
        ("1,500,000.50", 1_500_000.5),
        ("1.861", 1861),
        ("1,861", 1861),
        ("1861,5", 1861.5),
        ("1e8", 1e8),
        ("100000000.0", 1e8),
        ("R$ 1 500", 1500),
        ("0", 0),
        ("500 reais", 500),
        ("1,250 bilhão", 1.25e9),
    ],
)
def test_amounts_as_people_type_them(text, amount):
    assert SETTINGS["budget_brl"].parse("budget_brl", text, "pt") == amount


@pytest.mark.parametrize("text", ["-5", "R$ -1 milhão", "muito", "1,2,3", "5 maçãs", "", "nan", "9000 bi"])
def test_a_negative_or_unreadable_amount_is_refused(text):
    with pytest.raises(InputError, match="an amount from 0"):
        SETTINGS["budget_brl"].parse("budget_brl", text)
