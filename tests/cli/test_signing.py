"""Existing sites, money and layouts on the command line."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pptx import Presentation

from sgdc_core import Scenario, read_sites
from sgdc_core.analysis.facts import Facts
from sgdc_core.io.scenario_file import dump_scenario
from sgdc_core.language import paragraph
from sgdc_core.planning.layouts import with_layouts
from sgdc_core.selection.criteria import Filters
from sgdc_core.selection.filtering import select
from sgdc_core.sites.setup import Setup
from sgdc_core.words.layout_sentences import layout_sentence
from tests.helpers import planned, schools, sites_in
from tests.report.decks import words_of

TIGHT = "--set", "plan_mbps=300", "--set", "contention=8"
ALL = "--existing", "old.csv", "--set", "budget_brl=R$ 1,5 milhão", *TIGHT


@pytest.fixture(autouse=True)
def lists(sgdc):
    Path("new.csv").write_text(schools(400, seed=1), encoding="utf-8")
    Path("old.csv").write_text(schools(120, seed=2) + "Sem posição;95;-50;PI;Rural;10\n", encoding="utf-8")


def test_new_keys_and_columns_appear_only_when_in_use_and_come_last(sgdc):
    plain = json.loads(sgdc("plan", "new.csv", "--json", "-o", "plain.csv", *TIGHT).out)
    result = sgdc("plan", "new.csv", "--json", "--layouts", "-o", "full.csv", *ALL)
    full = json.loads(result.out)
    assert list(full) == [*plain, "cost_brl", "existing", "layouts"]
    assert set(full["outcomes"]) - set(plain["outcomes"]) == {"over_budget", "already_connected"}
    assert full["outcomes"]["connected"] == 1_500_000 // 22_332 == 67
    assert full["cost_brl"] == 67 * 22_332
    assert (full["existing"]["sites"], full["remedies"][0]["setting"]) == (121, "budget_brl")
    assert all(s["layouts_low"] <= s["connected"] <= s["layouts_high"] for s in full["states"])
    assert "Already connected: Rows read: 121." in result.err and "Invalid: 1." in result.err
    before, after = (list(pd.read_csv(name))[:-2] for name in ("plain.csv", "full.csv"))
    assert after[: len(before)] == before
    assert after[len(before) :][:4] == [
        "plan_rank",
        "plan_cost_brl",
        "plan_cumulative_brl",
        "plan_layouts_pct",
    ]
    assert "R$" not in sgdc("plan", "new.csv", "-o", "plain.csv").out


@pytest.mark.parametrize("options", [(), ("--brief",), ("--workbook",)])
def test_a_file_with_the_new_columns_reads_back_as_the_list(sgdc, options):
    sgdc("plan", "new.csv", "--layouts", "-o", "out.xlsx", *options, *ALL)
    again, sites = read_sites("out.xlsx"), read_sites("new.csv")
    assert list(again) == list(sites)
    assert sorted(again["name"]) == sorted(sites["name"])


def test_the_brief_table_is_in_rank_order_with_a_running_total(sgdc):
    table = pd.read_csv(
        io.StringIO(sgdc("plan", "new.csv", "--brief", "--first", "most:Matrículas", *ALL).out)
    )
    ranked = table.dropna(subset="Rank")
    assert ranked["Rank"].tolist() == list(range(1, len(ranked) + 1)) == (ranked.index + 1).tolist()
    assert ranked["Matrículas"].is_monotonic_decreasing
    assert ranked["Running total (R$)"].tolist() == ranked["Cost (R$)"].cumsum().tolist()
    assert ranked["Outcome"].tolist() == ["Can be served"] * 67 + ["Over budget"] * (len(ranked) - 67)


def test_the_deck_opens_on_the_decision(sgdc):
    sgdc("report", "new.csv", "-o", "deck.pptx", "--count", "Matrículas", *ALL)
    slide = Presentation("deck.pptx").slides[1]
    decision = " ".join(words_of(slide).split())
    for words in (
        "67 new sites can be served, beside 121 already connected",
        "Matrículas at the sites",
        "R$ 1.5 million over 12 months, within a budget of R$ 1.5 million",
        "6 states get none: mostly the budget",
        "over budget",
    ):
        assert words in decision
    notes = " ".join(slide.notes_slide.notes_text_frame.text.split())
    assert all(words in notes for words in ("R$ 1,496,244", "67 × 0.8 m", "municipalities", "to the budget"))


def test_a_scenario_file_alone_gives_the_same_answer(sgdc):
    setup = Setup(Scenario(plan_mbps=300, contention=8, budget_brl=1.5e6))
    Path("all.toml").write_bytes(dump_scenario(setup, read_sites("new.csv"), existing=read_sites("old.csv")))
    assert sgdc("plan", "all.toml", "--json").out == sgdc("plan", "new.csv", "--json", *ALL).out
    loads = pd.DataFrame(json.loads(sgdc("network", "--scenario", "all.toml", "--json").out)["beams"])
    assert loads["sites"].sum() == 0 < loads["load"].sum()
    assert b"brl" not in dump_scenario(Setup())


def test_an_output_never_overwrites_the_existing_sites_and_a_bad_file_is_named(sgdc):
    before = Path("old.csv").read_bytes()
    assert "old.csv" in sgdc("plan", "new.csv", "--existing", "old.csv", "-o", "old.csv", code=2).err
    assert Path("old.csv").read_bytes() == before
    Path("bad.csv").write_text("a,b\n1,2\n")
    assert "bad.csv" in sgdc("plan", "new.csv", "--existing", "bad.csv", code=2).err
    assert "an amount" in sgdc("plan", "new.csv", "--set", "budget_brl=-1", code=2).err


def test_the_new_columns_can_be_selected_by_once_they_exist(sgdc):
    assert json.loads(sgdc("plan", "new.csv", "--json", "--where", "plan_rank<=10", *ALL).out)["sites"] == 10
    assert "--layouts" in sgdc("plan", "new.csv", "--where", "plan_layouts_pct>=90", code=2).err


def test_a_scenario_file_gives_its_connected_sites_and_those_that_its_plan_serves(sgdc):
    Path("saved.toml").write_bytes(
        dump_scenario(Setup(), read_sites("new.csv"), existing=read_sites("old.csv"))
    )
    result = sgdc("plan", "new.csv", "--json", "--existing", "saved.toml")
    served = json.loads(sgdc("plan", "saved.toml", "--json").out)["outcomes"]["connected"]
    assert json.loads(result.out)["existing"]["sites"] == 121 + served > 121
    assert "The scenario's own connected sites count too" in result.err


def test_existing_sites_with_no_valid_row_are_refused(sgdc):
    Path("bad.csv").write_text("name,lat,lon\nA,95,10\nB,96,10\n")
    assert (
        "No row of the file has a usable position"
        in sgdc("plan", "new.csv", "--existing", "bad.csv", code=2).err
    )


@pytest.mark.parametrize(
    ("prices", "monthly_brl"),
    [
        (("1.861", "R$ 2.500", "950"), 5311),
        (('"1,861"', "950", "950"), 3761),
        (("1.125", "99.5", "950"), 2174.5),
    ],
)
def test_a_price_has_no_third_decimal(sgdc, prices, monthly_brl):
    rows = [f"{n},-15.8,-47.88,{price}" for n, price in enumerate(prices)]
    Path("priced.csv").write_text("\n".join(["name,lat,lon,monthly_brl", *rows]))
    result = sgdc("plan", "priced.csv", "--json")
    assert json.loads(result.out)["cost_brl"] == pytest.approx(12 * monthly_brl)
    assert "two ways" in result.err


def test_a_likely_price_or_dish_is_not_passed_over_in_silence(sgdc):
    Path("more.csv").write_text("name,lat,lon,Mensalidade (R$),Antena\nA,-15.8,-47.88,120,120\n")
    notices = sgdc("plan", "more.csv", "--json").err
    assert "monthly price, and were not used: “Mensalidade (R$)”" in notices
    assert "“Antena” looks like dishes" in notices


def test_the_guessed_beams_are_said_of_the_served_sites_and_only_those_are_safe():
    plan = with_layouts(planned(sites_in(schools(3000)), Scenario(plan_mbps=300, contention=8)))
    served = plan.allocation.connected
    safe = select(plan, Filters(layout_groups=("sure",)))
    assert ((plan.layouts_pct >= 90) & ~served).any() and 0 < safe.served == len(safe)
    rows = np.flatnonzero(served & (plan.layouts_pct < 90))

    def said(rows):
        return paragraph(layout_sentence(Facts(select(plan, Filters(), rows))), "en")

    assert said([*rows[:2], safe.rows[0]]) == "Of the 3 served, 2 depend on where the real beams fall."
    assert said(rows[:1]) == "The served site depends on where the real beams fall."
    assert said(np.flatnonzero(~served)) == ""


def test_a_budget_says_whom_its_order_leaves_with_nothing_and_what_more_money_buys(sgdc):
    rows = ["A,-9.97,-67.81", "B,-15.8,-47.88", "C,-15.9,-47.9", "D,-10.9,-37.1"]  # AC, DF, DF and SE
    Path("four.csv").write_text("\n".join(["name,lat,lon", *rows]))
    plan = "plan", "four.csv", "-o", "out.csv", "--set", "budget_brl=30000", "--ranges"
    whole = " ".join(sgdc(*plan).out.split())
    assert "Distrito Federal and Sergipe get none: the budget." in whole
    assert "The budget sets how many sites are served" in whole and "stays the same" not in whole
    last = " ".join(sgdc(*plan, "--where", "name=D").out.split())
    assert f"Add R$ {4 * 22_332 - 30_000:,} to the budget" in last
    assert "This selection takes R$ 22,332; the rest pays for 2 other sites" in last


def test_the_decision_has_something_to_say_of_no_valid_row_and_of_one_site(sgdc):
    Path("bad.csv").write_text("name,lat,lon\nA,95,10\nB,96,10\n")
    sgdc("report", "bad.csv", "--existing", "old.csv", "-o", "bad.pptx")
    assert "Give each its coordinates" in words_of(Presentation("bad.pptx").slides[1])
    sgdc("report", "sites.csv", "--where", "name=Ipê", "-o", "one.pptx")
    assert "no site is connected yet" in words_of(Presentation("one.pptx").slides[1])
