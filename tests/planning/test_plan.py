import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import InputError, Scenario, evaluate_sites, plan_sites
from sgdc_core.analysis.facts import Facts
from sgdc_core.analysis.remedies import remedies
from sgdc_core.columns import PLAN_COLUMNS
from sgdc_core.io.joining import joined
from sgdc_core.language import paragraph
from sgdc_core.planning.offer import answer_for, listed_offer
from sgdc_core.sites.listing import Listing
from sgdc_core.words import plan_sentences
from sgdc_core.words.place_sentences import offer_sentences
from sgdc_core.words.selection_names import beam_name
from tests.helpers import DATE, at, in_brazil, planned, sites_in, whole

BRASILIA, ALEGRETE, BELEM, SEA = (-15.8, -47.88), (-29.79, -55.8), (-1.4554, -48.4898), (-30, -30)
STOCK = (0.8, 1.0, 1.2, 1.5, 1.8)
SITES = in_brazil(600)
few = settings(max_examples=15)
scenarios = st.builds(
    Scenario,
    plan_mbps=st.floats(20, 700),
    contention=st.floats(1, 12),
    availability_pct=st.sampled_from([99, 99.5, 99.8]),
    max_dish_m=st.sampled_from(STOCK),
)


def listing(*points, **columns):
    return pd.DataFrame(points, columns=["lat_deg", "lon_deg"]).assign(**columns)


def test_a_small_plan_worked_by_hand():
    """At Brasília the beam carries 4 × 62.5 Msym/s × 1.980636 bits × 0.93 = 460.498 Mb/s."""
    sites = listing(
        *[BRASILIA] * 5, BELEM, SEA, (99, 0), ALEGRETE,
        plan_mbps=[400, 400, 20, 400, 600, 20, 20, 20, 20],
        priority=[None, 2, None, 1, 1, 1, 1, 1, None],
    )  # fmt: skip
    table = plan_sites(sites, Scenario(contention=2, availability_pct=99.6))
    # The queue is rows 3, 1, 0, 2. Two of 200 Mb/s fit and the third does not; the small one may not jump it.
    assert table["plan_outcome"].tolist() == [
        *("beam_full", "connected", "beam_full", "connected", "plan_too_fast"),
        *("below_target", "no_coverage", "invalid", "connected"),
    ]
    assert table.loc[1, list(PLAN_COLUMNS[1:])].tolist() == pytest.approx(
        [0.8, 200, 460.498 / 2, 610 / 460.498, "Brasília", 5300108]
    )
    assert table.loc[8, ["plan_guaranteed_mbps", "plan_busy_mbps"]].tolist() == [10, 20]
    assert table.loc[table["plan_outcome"] != "connected", list(PLAN_COLUMNS[1:4])].isna().all(axis=None)


def test_only_as_many_dishes_are_enlarged_as_the_load_needs():
    small, large = (at(*BRASILIA, dish_m=dish)["forward_clear_mbps"] for dish in (0.8, 1.8))
    count = int(small / 10) + 3
    table = plan_sites(listing(*[BRASILIA] * count), Scenario(plan_mbps=200, max_dish_m=1.8))
    assert (table["plan_outcome"] == "connected").all()
    assert (table["plan_dish_m"] > 0.8).sum() == np.ceil((count * 10 / small - 1) / (10 / small - 10 / large))


def test_a_load_of_exactly_one_fits():
    scenario = Scenario(plan_mbps=at(*BRASILIA)["forward_clear_mbps"], contention=49)
    assert plan_sites(listing(*[BRASILIA] * 50), scenario)["plan_outcome"].tolist() == ["connected"] * 49 + [
        "beam_full"
    ]


@few
@given(scenarios)
def test_no_beams_load_passes_one_and_every_dish_does_its_job(scenario):
    table = plan_sites(SITES, scenario).query("plan_outcome == 'connected'")
    table["air_time"] = np.nan
    for dish, rows in table.groupby("plan_dish_m"):
        link = evaluate_sites(rows[["lat_deg", "lon_deg"]], scenario.replace(dish_m=dish))
        assert dish <= scenario.max_dish_m
        assert (link["link_availability_pct"] >= scenario.availability_pct - 1e-4).all()
        assert (link["forward_clear_mbps"] >= scenario.plan_mbps).all()
        table.loc[rows.index, "air_time"] = rows["plan_guaranteed_mbps"] / link["forward_clear_mbps"]
    load = table.groupby("beam_id")["air_time"].transform("sum")
    assert (load <= 1 + 1e-8).all()
    busy = np.minimum(table["plan_guaranteed_mbps"] / load, scenario.plan_mbps)
    assert table["plan_busy_mbps"].tolist() == pytest.approx(busy.tolist())


def connected(scenario):
    return plan_sites(SITES, scenario)["plan_outcome"] == "connected"


@few
@given(scenarios, st.floats(1, 4))
def test_more_contention_never_connects_fewer(scenario, factor):
    assert (connected(scenario.replace(contention=scenario.contention * factor)) >= connected(scenario)).all()


@few
@given(st.floats(20, 150), st.floats(1, 4), st.sampled_from(STOCK[1:]))
def test_larger_dishes_never_connect_fewer_where_every_site_meets_the_target(plan_mbps, contention, dish):
    scenario = Scenario(availability_pct=99, plan_mbps=plan_mbps, contention=contention)
    assert set(plan_sites(SITES, scenario)["plan_outcome"]) <= {"connected", "beam_full"}
    assert (connected(scenario.replace(max_dish_m=dish)) >= connected(scenario)).all()


@few
@given(scenarios, st.integers(2, 5))
def test_the_sites_of_one_beam_do_not_affect_anothers(scenario, every):
    whole = plan_sites(SITES, scenario, date=DATE)
    some = whole["beam_id"] % every == 0
    pd.testing.assert_frame_equal(plan_sites(SITES[some], scenario, date=DATE), whole[some])


@few
@given(scenarios)
def test_the_counts_add_up_and_each_remedy_adds_what_it_says(scenario):
    sites = pd.concat([SITES, listing(SEA, (99, 0), (-31.7, -55.98))], ignore_index=True)
    plan = whole(sites, scenario, down=["Rio", "Brasília"])
    states = plan.by_state()
    assert states.sum().to_dict() == {"sites": len(sites), **plan.counts}
    assert states["sites"][-3:].to_dict() == {"at_sea": 1, "outside_brazil": 1, "no_position": 1}
    assert sum(plan.dishes.values()) == plan.beams["connected"].sum() == plan.counts["connected"]
    for remedy in remedies(plan):
        setup = remedy.result.plan.setup
        again = plan_sites(sites, setup.scenario, gateways_down=setup.gateways_down)["plan_outcome"]
        assert (again == "connected").sum() - plan.counts["connected"] == remedy.added > 0
        assert remedy.setting not in ("contention", "plan_mbps") or "beam_full" not in set(again)


def test_the_contention_offered_is_the_least_that_works():
    sites = listing(*[BRASILIA] * 1000)
    offered = {remedy.setting: remedy.result.plan.setup.scenario for remedy in remedies(whole(sites))}
    assert (offered["contention"].contention, offered["plan_mbps"].plan_mbps) == (
        44,
        9.2,
    )  # 460.498 ÷ 1000 each
    assert "plan_mbps" not in [remedy.setting for remedy in remedies(whole(sites.assign(plan_mbps=20)))]
    assert remedies(whole(sites[:5])) == []


def test_filling_the_room_gives_a_load_of_one():
    sites = listing(BRASILIA, (-17.5, -48.5), plan_mbps=[20, 60])
    beams = planned(sites).beams
    assert beams.index[beams["room"] > 0].tolist() == [23]
    copies = beams["room"].sum() // 2
    assert planned(pd.concat([sites] * (copies + 1))).beams["load"].max() == pytest.approx(1, abs=0.01)
    assert planned(pd.concat([sites] * (copies + 2))).beams["full"].any()


def test_gateways_that_are_down():
    sites = listing((-3.12, -60.02), BRASILIA)
    assert evaluate_sites(sites)["gateway"].tolist() == ["Brasília", "Rio de Janeiro"]
    table = plan_sites(sites, gateways_down=["rio", "brasilia"])
    assert table[["gateway", "plan_outcome"]].to_numpy().tolist() == [
        ["Brasília", "gateway_down"],
        ["Salvador", "connected"],
    ]
    assert (
        plan_sites(sites, Scenario(availability_pct=99), gateways_down="Brasília")["plan_outcome"]
        == "connected"
    ).all()
    with pytest.raises(InputError, match="Recife"):
        plan_sites(sites, gateways_down=["Recife"])


def test_the_table_is_that_of_evaluate_sites_and_no_column_of_the_users_is_renamed():
    sites = listing(BRASILIA, plan_outcome="mine", code="01").set_axis(["a"])
    table, links = plan_sites(sites, date=DATE), evaluate_sites(sites, date=DATE)
    pd.testing.assert_frame_equal(table[links.columns], links)
    assert table.columns[len(links.columns) :].tolist() == ["plan_outcome_sgdc", *PLAN_COLUMNS[1:]]
    assert plan_sites(sites[:0]).columns.equals(table.columns)


@pytest.mark.parametrize(
    "headers", ["Velocidade (Mb/s);Prioridade", "Plano (Mbps);PRIORITY", "plan_mbps;priority"]
)
def test_the_plan_and_the_priority_under_their_other_names(headers):
    sites = sites_in(f"lat;lon;{headers}\n-15,8;-47,88;300;2\n-15,8;-47,88;400 Mbps;1º\n")
    table = plan_sites(sites, Scenario(contention=1))
    assert table["plan_guaranteed_mbps"].fillna(0).tolist() == [0, 400]


def test_lists_that_name_the_plan_differently_keep_their_plans_when_joined():
    lists = [
        sites_in(f"lat;lon;{header}\n-15,8;-47,88;{plan}")
        for header, plan in (("Velocidade (Mb/s)", 40), ("plan_mbps", "2,5"))
    ]
    assert planned(joined(*lists)).sold_mbps.tolist() == [40, 2.5]


def test_an_unusable_value_gets_a_warning_and_the_default():
    sites = listing(
        *[BRASILIA] * 4, plan_mbps=["0,512", "fast", "1.00.0", "-5"], priority=["", "alta", "1", ""]
    )
    with pytest.warns(UserWarning) as caught:
        assert plan_sites(sites, Scenario(contention=1))["plan_guaranteed_mbps"].tolist() == [
            0.512,
            20,
            20,
            20,
        ]
    assert [str(each.message) for each in caught] == [
        "3 sites have no valid speed of their own, and were given the plan's. The first is site 2 of the list.",
        "1 site with no valid priority went to the end of the queue: site 2 of the list.",
    ]


@few
@given(scenarios, st.integers(0, 599), st.sampled_from([(), ["remote"], ["spread"], ["spread", "remote"]]))
def test_a_new_place_is_offered_what_it_would_get_at_the_end_of_the_list(scenario, row, first):
    plan, longer = (
        planned(each, scenario, first=first) for each in (SITES, pd.concat([SITES, SITES[row : row + 1]]))
    )
    assert (
        answer_for(plan, Listing.of(SITES[row : row + 1]), "en").offer[:7]
        == listed_offer(longer, len(SITES))[:7]
    )


@pytest.mark.parametrize(
    ("point", "changes", "listed", "words"),
    [
        (BRASILIA, {}, 0, "Can be served, on a 20 Mb/s plan with 1 Mb/s guaranteed."),
        (
            BRASILIA,
            {},
            0,
            "holds 460 such sites. The government's part (42% of the satellite) would hold 193.",
        ),
        (BRASILIA, {}, 95, "room for 365 more such sites"),
        (BRASILIA, {}, 460, "It is number 461 in the beam's queue, which is served up to number 460"),
        (BRASILIA, {"plan_mbps": 600}, 0, "too fast: the whole beam carries 460 Mb/s"),
        (BRASILIA, {"dish_m": 1.8}, 0, "A 0.8 m dish would meet the target too"),
        (BRASILIA, {"availability_pct": 99.87}, 0, "A 1 m dish would meet the target"),
        (
            BRASILIA,
            {"availability_pct": 99.87, "max_dish_m": 1.8},
            0,
            "With a 1 m dish the link is up 99.88%",
        ),
        (BELEM, {"availability_pct": 99.58}, 0, "A 1 m dish would meet the target"),
        (BELEM, {"availability_pct": 99.9}, 0, "No dish up to 1.8 m"),
        (BRASILIA, {"eirp_dbw": 30}, 0, "too weak even in clear sky"),
        ((-31.7, -55.98), {}, 0, "in another country, where no service is on offer"),
        (SEA, {}, 0, "none of its beams"),
    ],
)
def test_what_a_place_is_told(point, changes, listed, words):
    plan = planned(listing(*[BRASILIA] * listed), Scenario(**changes))
    assert words in paragraph(offer_sentences(answer_for(plan, Listing.of(listing(point)), "en")), "en")


def test_the_headline_and_the_name_of_a_full_beam():
    plan = whole(listing(*[(-1.45, -48.49)] * 1200), Scenario(availability_pct=99))
    assert (
        str(plan_sentences.headline(plan))
        == f"{plan.counts['connected']} of 1,200 sites can be served, on a 20 Mb/s plan with 1 Mb/s guaranteed."
    )
    (full,) = Facts(plan).full_beams.index
    assert str(beam_name(plan.plan.setup, full)) == "beam 9, around Belém"
