"""One selection: every page, table and file holds the same sites."""

import io
import random
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.state import Work
from sgdc_core import Scenario, plan_sites
from sgdc_core.io.exports.brief import write_brief
from sgdc_core.planning.rules import parse_rules
from tests.helpers import schools, sites_in

SCHOOLS = sites_in(schools(150))
TIGHT = Scenario(plan_mbps=200, contention=1)
moves = st.one_of(
    st.tuples(st.just("text"), st.sampled_from(["", "escola 1", "2", "nada"])),
    st.tuples(st.just("states"), st.lists(st.sampled_from(["MG", "SP", "BA"]), unique=True)),
    st.tuples(st.just("outcomes"), st.lists(st.sampled_from(["connected", "beam_full"]), unique=True)),
    st.tuples(st.just("values"), st.sampled_from([(), (("Localização", ("Rural",)),)])),
    st.tuples(st.sampled_from(["tick", "tick", "add"]), st.integers(0, 1000)),
    st.tuples(st.just("contention"), st.sampled_from([1, 2, 4])),
    st.tuples(st.just("first"), st.sampled_from([(), ("remote",), ("spread",)])),
    st.tuples(st.sampled_from(["remove", "undo", "clear"]), st.none()),
)


def apply(work, kind, value):
    if kind == "tick" and len(work.sites):
        site = work.site_ids[value % len(work.sites)]
        work.tick([site], site not in work.ticked)
    elif kind == "add":
        work.add_place(Point(-20 + value / 1000, -45, name=f"Novo {work.ids_given}"))
    elif kind == "contention":
        work.change(contention=value)
    elif kind == "first":
        work.set_request("first", parse_rules(value))
    elif kind == "remove" and 0 < len(chosen := results.selection(work)) < len(work.sites):
        work.remove_rows(chosen.rows)
    elif kind in ("undo", "clear"):
        work.undo() if kind == "undo" else work.clear_selection()
    elif kind in vars(work.filters):
        work.narrow(kind, value)


def expected(work, names):
    """From the public function and plain pandas. `names` has every id's."""
    table, filters = plan_sites(work.sites, work.scenario, first=map(str, work.request.first)), work.filters
    if (ticked := table["name"].isin([names[each] for each in work.ticked])).any():
        return table[ticked]
    words = (
        table[["name", "ibge_municipality", "UF", "Localização", "Matrículas"]]
        .fillna("")
        .agg(" ".join, axis=1)
    )
    passes = pd.Series(True, table.index)
    for word in filters.text.split():
        passes &= words.str.lower().str.contains(word)
    passes &= table["UF"].fillna(table["uf"]).isin(filters.states) | (not filters.states)
    passes &= table["plan_outcome"].isin(filters.outcomes) | (not filters.outcomes)
    return table[passes & ((table["Localização"] == "Rural") | (not filters.values))]


@settings(max_examples=30)
@given(st.lists(moves, min_size=3, max_size=12))
def test_after_any_moves_the_selection_is_the_one_defined_and_changes_no_outcome(sequence):
    work, names = Work("en", TIGHT), {}
    work.replace_sites(SCHOOLS)
    work.history.clear()
    for move in sequence:
        names |= dict(zip(work.site_ids, work.sites["name"], strict=True))
        apply(work, *move)
        results.selection(work)  # as a page would, so that a stale result shows
    table = expected(work, names | dict(zip(work.site_ids, work.sites["name"], strict=True)))
    chosen = results.selection(work)
    assert {name: n for name, n in chosen.counts.items() if n} == table[
        "plan_outcome"
    ].value_counts().to_dict()
    write_brief(chosen, out := io.BytesIO(), "csv", "en")
    brief = pd.read_csv(io.BytesIO(out.getvalue()))
    assert brief["Site"].tolist() == table["name"].tolist()
    assert (brief["Outcome"] == "Can be served").tolist() == (table["plan_outcome"] == "connected").tolist()


@pytest.mark.parametrize("seed", range(3))
def test_the_summary_the_table_the_download_and_the_report_hold_the_same_sites(screen, seed):
    user, dice = screen("sites?plan_mbps=200&contention=1"), random.Random(seed)
    user.import_list(schools(45))

    def tick():
        if user.app.dataframe:
            user.tick(dice.randrange(len(user.names)))

    def press(label):
        return lambda: label in user.text() and user.press(label)

    options = [
        *[tick] * 3,
        lambda: user.type("Search the list", dice.choice(["", "1", "escola 2"])),
        lambda: user.work.filters.outcomes or user.select("Outcome", "Can be served"),
        lambda: user.type("Contention", dice.choice("124")),
        lambda: len(user.work.ticked_rows) and user.press("Remove"),
        lambda: len(user.work.history) > 1 and user.press("Undo"),
        press("Clear"),
    ]
    for step in range(12):
        dice.choice(options)()
        if step % 4 == 3 and "No site is in" not in user.verdict:
            names = user.brief()["Site"].tolist()
            ticked = user.work.sites["name"].iloc[user.work.ticked_rows].tolist()
            assert sorted(ticked or user.names) == sorted(names)
            assert re.findall(r"<h3>.*?(Escola \d+)", user.download("Report").decode()) == names
            assert f"{len(names)} site" in user.scope or [user.scope] == names
            assert len(names) == 1 or f"of {len(names)} sites" in user.verdict


def test_ticks_outlast_searches_pages_languages_settings_and_removals(screen):
    user = screen("sites")
    user.import_list(schools(250))
    user.press("Next")
    user.tick(30)
    user.type("Search the list", "escola 249")
    user.tick(0)
    assert (user.names, user.scope) == (["Escola 249"], "2 sites ticked")
    user.sees("Outside the filters: 1")
    user.work.remove_rows(np.array([0, 1]))
    user.type("Contention", "5")
    for page in ("sites", "map"):
        user.go(page)
        assert user.brief()["Site"].tolist() == ["Escola 130", "Escola 249"]
    assert user.file_name == "sgdc-table-2-sites-ticked.csv"
    user.press("PT")
    assert user.brief()["Local"].tolist() == ["Escola 130", "Escola 249"]
    user.press("Limpar")
    user.go("sites")
    assert user.scope == "A lista inteira · 248 locais"
    user.press("Desfazer: limpeza das marcações")
    assert len(user.brief()) == 2


def test_a_heading_sorts_every_page_and_numbers_follow_the_language(screen):
    user = screen("sites?lang=pt")
    user.import_list(listed := schools(250))
    user.tick(0)
    for _ in range(2):
        user.sort("own-2")
    assert user.table.value["own-2"][0] == str(sites_in(listed)["Matrículas"].astype(int).max())
    assert user.scope == "Escola 0"
    user.sort("rain_db")
    fades = [float(each.replace(",", ".")) for each in user.table.value["rain_db"] if "," in each]
    assert fades == sorted(fades) and len(fades) == 100


def test_an_empty_selection_says_why_and_offers_no_file(screen):
    user = screen("sites")
    user.import_list("Nome;Município;UF\nIpê;Xapuri;AC\nPampa;Alegrete;RS\n")
    user.select("State", "Acre")
    user.type("Search the list", "xyz")
    assert "No site of the list matches this filter: “xyz”" in user.verdict
    user.type("Search the list", "pampa")
    for page in ("sites", "map"):
        user.go(page)
        user.sees("no site passes all of them together")
        assert "Download" not in user.text() and "Slides" not in user.text()


def test_the_examples_never_reach_a_users_own_download(screen):
    user = screen("?lat=-29.79&lon=-55.8")
    assert "Download" not in user.text()
    user.press("Add to list")
    assert (len(user.brief()), len(user.work.sites)) == (1, 1)

    mixed = Work("en")  # as release 1.1 could save it
    user.work.load_sites(pd.concat([mixed.sites, user.work.sites]))
    user.go("sites")
    assert (len(user.brief()), len(user.names)) == (1, 1)
    user.press("Remove the examples")
    assert len(user.work.sites) == 1


def test_all_that_match_have_a_button_and_no_click_in_the_table_reaches_beyond_its_page(screen):
    user = screen("sites")
    user.import_list(schools(101))
    user.tick_only(range(100))
    assert user.scope == "100 sites ticked"
    user.press("Tick all 101")
    user.press("Next")
    user.tick(0)
    assert len(user.brief()) == 100
    user.type("Search the list", "escola 99")
    matching = len(user.ticks)
    user.tick_only([])
    assert 0 < matching < 5 and user.scope == f"{100 - matching} sites ticked"


def test_a_scenario_keeps_the_notes_on_its_list(screen):
    user = screen("sites")
    user.import_list(b"sep=;\nname;lat;lon;UF\nIp\xea;-10;-50;MT\nB;;;\nC;-50;-10;MT\n")
    receiver = screen("settings")
    receiver.upload("plan.toml", user.download("Scenario"))
    assert user.work.findings
    assert [each.text("en") for each in receiver.work.findings] == [
        each.text("en") for each in user.work.findings
    ]
