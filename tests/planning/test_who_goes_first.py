"""The share, the rules of the queue, the counted column and the curve."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import InputError, Scenario, evaluate_sites, plan_sites
from sgdc_core.analysis.curve import curve
from sgdc_core.analysis.facts import Facts
from sgdc_core.analysis.fairness import fairness
from sgdc_core.analysis.remedies import what_would_help
from sgdc_core.language import paragraph
from sgdc_core.numerals import numbers_in
from sgdc_core.planning.rules import parse_rules, rules_as_text, rules_from_text
from sgdc_core.selection.selection import Selection
from sgdc_core.words import plan_sentences
from sgdc_core.words.order_sentences import order_effect_sentences
from tests.helpers import planned, schools, sites_in, whole

SCHOOLS = sites_in(schools(1200))
TIGHT = Scenario(plan_mbps=100, contention=2)
RULES = [
    "remote",
    "spread",
    "is:Localização=Rural",
    "most:Matrículas",
    "least:Matrículas",
    "share:uf",
    "share:Localização",
]
rules = st.lists(st.sampled_from(RULES), max_size=3, unique=True)
few = settings(max_examples=20)

# One beam, and three municipalities. The distances to the nearest seat are 0, 21, 6, 0, 1 and 12 km.
QUEUE = sites_in("""Nome;lat;lon;Zona;Alunos
a;-15,7795;-47,9297;urbana;1.200
b;-15,70;-47,75;Rural;35
c;-15,83;-47,91;urbana;
d;-16,2530;-47,9500;urbana;900
e;-16,0765;-47,9160;RURAL;35,5
f;-16,36;-47,94;rural;80
""")


def queue_under(*first, sites=QUEUE):
    place = planned(sites, first=first).allocation.place
    return "".join(sites["name"].iloc[np.argsort(place)])


def test_the_small_queue_is_what_its_comment_says():
    plan = planned(QUEUE)
    assert plan.listing.municipality_names().tolist() == [
        *["Brasília"] * 3,
        "Luziânia",
        "Cidade Ocidental",
        "Luziânia",
    ]
    assert plan.listing.where.city_km.round().tolist() == [0, 21, 6, 0, 1, 12]
    assert len(set(plan.options.beam_index)) == 1


@pytest.mark.parametrize(
    ("first", "order"),
    [
        ((), "abcdef"),
        (["is:zona=rural"], "befacd"),
        (["most:Alunos"], "adfebc"),
        (["least:Alunos"], "befdac"),
        (["is:Zona=Rural", "most:Alunos"], "febadc"),
        (["remote", "least:Alunos"], "bfceda"),
        (["spread"], "adebfc"),  # turns: a, d, e; b, f; c
        (["spread", "is:Zona=Rural"], "befadc"),  # b, e, f; a, d; c
        (["spread", "most:Alunos"], "adefbc"),  # a, d, e; f, b; c
        (["is:Zona=Urbana", "spread"], "adcefb"),  # urban: a, d first and c second; rural: e, f and b third
    ],
)
def test_a_small_queue_worked_by_hand(first, order):
    assert queue_under(*first) == order


def test_the_lists_priority_comes_before_any_rule():
    assert queue_under("most:Alunos", sites=QUEUE.assign(priority=[None, None, 1, None, 2, 2])) == "cfeadb"


def test_a_suspect_position_is_not_remote():
    sites = sites_in("Nome;lat;lon;UF\na;-15,83;-47,91;DF\nb;-15,70;-47,75;AM\n")
    assert queue_under("remote", sites=sites) == "ab"


def test_the_share_scales_the_room():
    """The beam carries 460.498 Mb/s at Brasília, and 42% of that is 193.41 guarantees of 1 Mb/s."""
    sites = pd.DataFrame({"lat_deg": [-15.8] * 600, "lon_deg": -47.88})
    assert whole(sites, Scenario(capacity_share_pct=42)).served == 193
    assert paragraph(plan_sentences.government_share(Facts(whole(sites))), "en").endswith(
        ", 193 sites could be served."
    )


@few
@given(st.floats(1, 100), rules, st.sampled_from([0.8, 1.2]))
def test_no_beam_carries_more_than_the_share(share_pct, first, max_dish_m):
    scenario = TIGHT.replace(capacity_share_pct=share_pct, max_dish_m=max_dish_m, contention=10)
    table = plan_sites(SCHOOLS, scenario, first=first).query("plan_outcome == 'connected'")
    used = pd.Series(0.0, table.index)
    for dish_m, rows in table.groupby("plan_dish_m"):
        links = evaluate_sites(rows[["lat_deg", "lon_deg"]], scenario.replace(dish_m=dish_m))
        used[rows.index] = rows["plan_guaranteed_mbps"] / links["forward_clear_mbps"]
    assert (used.groupby(table["beam_id"]).sum() <= share_pct / 100 + 1e-8).all()


@few
@given(rules, st.sampled_from([0.8, 1.2]))
def test_the_count_at_42_percent_is_the_plans_at_that_share(first, max_dish_m):
    scenario = TIGHT.replace(max_dish_m=max_dish_m)
    (said,) = plan_sentences.government_share(Facts(whole(SCHOOLS, scenario, first=first)))
    assert f", {whole(SCHOOLS, scenario.replace(capacity_share_pct=42), first=first).served} sites" in str(
        said
    )


@few
@given(rules)
def test_a_rule_never_changes_who_is_a_candidate(first):
    plain, ruled = (plan_sites(SCHOOLS, TIGHT, first=each)["plan_outcome"] for each in ((), first))
    assert ruled.replace("beam_full", "connected").equals(plain.replace("beam_full", "connected"))


@few
@given(rules, st.integers(0, 100))
def test_with_no_ties_the_files_order_does_not_matter(first, seed):
    sites, first = SCHOOLS.assign(code=np.arange(len(SCHOOLS))[::-1]), [*first, "least:code"]
    once, again = (
        plan_sites(each, TIGHT.replace(max_dish_m=1.2), first=first)[["plan_outcome", "plan_dish_m"]]
        for each in (sites, sites.sample(frac=1, random_state=seed))
    )
    pd.testing.assert_frame_equal(again.sort_index(), once)


@settings(max_examples=6)
@given(rules, st.sampled_from([0.8, 1.2]), st.floats(20, 100))
def test_every_point_of_the_curve_is_the_plan_at_that_contention(first, max_dish_m, share_pct):
    scenario = Scenario(plan_mbps=150, contention=3, max_dish_m=max_dish_m, capacity_share_pct=share_pct)
    points = curve(whole(SCHOOLS, scenario, first=first))
    assert points["sites"].nunique() > 5
    for contention, (guaranteed_mbps, sites) in points.iterrows():
        table = plan_sites(SCHOOLS, scenario.replace(contention=contention), first=first)
        assert (table["plan_outcome"] == "connected").sum() == sites
        assert table["plan_guaranteed_mbps"].max() == pytest.approx(guaranteed_mbps)


def test_spread_and_remote_each_mend_what_they_are_for():
    plain, spread, remote = (fairness(whole(SCHOOLS, TIGHT, first=each)) for each in ((), "spread", "remote"))
    assert spread.municipalities_without < plain.municipalities_without
    assert remote.remote_left_out < plain.remote_left_out


def test_a_counted_column_is_summed_by_outcome_by_state_and_in_each_remedy():
    chosen, pupils = whole(SCHOOLS, TIGHT, count="matriculas"), SCHOOLS["Matrículas"].astype(int)
    outcome = plan_sites(SCHOOLS, TIGHT)["plan_outcome"]
    assert {name: n for name, n in chosen.count_sums.items() if n} == pupils.groupby(outcome).sum().to_dict()
    by_state = chosen.by_state(chosen.plan.count_values)["connected"]
    assert by_state.to_dict() == (pupils * (outcome == "connected")).groupby(SCHOOLS["UF"]).sum().to_dict()
    for remedy in what_would_help(chosen):
        then = plan_sites(SCHOOLS, remedy.result.plan.setup.scenario)["plan_outcome"] == "connected"
        assert remedy.added_count == pupils[then].sum() - chosen.count_sums["connected"]


def test_only_usual_contentions_are_offered():
    crowded = Selection.whole(planned(pd.DataFrame({"lat_deg": [-15.8] * 4000, "lon_deg": -47.88})))
    offered = [
        (each.setting, each.result.plan.setup.scenario.contention) for each in what_would_help(crowded)
    ]
    assert offered == [("max_dish_m", 20), ("contention", 30), ("contention", 40), ("contention", 60)]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1.234", "56", "7,5", "R$ 1.000,50", "12%"], [1234, 56, 7.5, 1000.5, 12]),
        (["1.234", "0.5", "12.25"], [1.234, 0.5, 12.25]),
        (["", "n/d", "inf", "−3"], [np.nan, np.nan, np.nan, -3]),
    ],
)
def test_numbers_are_read_as_brazilians_write_them(cells, numbers):
    np.testing.assert_array_equal(numbers_in(pd.Series(cells)), numbers)


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("remot", "Did you mean remote"),
        ("is:Zona", "Write COLUMN=VALUE"),
        ("most:Aluno", "no column “Aluno”. Did you mean “Alunos”"),
        ("most:Zona", "“Zona” has no numbers"),
    ],
)
def test_a_bad_rule_is_named(rule, cause):
    with pytest.raises(InputError, match=cause):
        plan_sites(QUEUE, first=[rule])


def test_a_value_that_no_row_has_is_said():
    with pytest.warns(UserWarning, match="No row has “rurais” in the column “Zona”"):
        plan_sites(QUEUE, first=["is:Zona=rurais"])


@given(st.lists(st.text('a|",:= \né', min_size=1).map(lambda value: f"is:c=x{value}x"), max_size=4))
def test_rules_come_back_from_one_cell(texts):
    assert rules_from_text(rules_as_text(parse_rules(texts))) == parse_rules(texts)


def test_municipalities_with_no_good_connection_are_said_apart():
    chosen = whole(sites_in("Município;UF\nJuruá;AM\nXapuri;AC\n"))
    assert paragraph(order_effect_sentences(Facts(chosen)), "en") == (
        "Every municipality with a good signal gets a site. "
        "In 1 other municipality, none of these sites can have a good enough connection."
    )
