"""The plan's terms on the Sites page: the budget, the sites already connected, and the filters' chips."""

import io

import pytest
from pptx import Presentation

from dashboard.work import results
from dashboard.work.state import Work
from sgdc_core import plan_sites
from tests.dashboard.test_saving import Browser
from tests.helpers import schools, sites_in

SITE_BRL = 12 * 1861
# Three of these plans fill Brasília's beam.
TIGHT = "plan_mbps=150&contention=1"


def in_brasilia(prefix, count, lat_deg=-15.8):
    return "name,lat,lon,pupils\n" + "".join(
        f"{prefix}{n},{lat_deg},-47.88,{n}0\n" for n in range(1, count + 1)
    )


NEW = in_brasilia("New", 4)
OLD = in_brasilia("Old", 1, -15.81)


def with_list(screen, query=""):
    user = screen(f"sites?{query}")
    user.import_list(NEW)
    return user


@pytest.fixture
def signing(screen):
    """Of four sites, two fit beside the one already connected, and the budget pays for one."""
    user = with_list(screen, TIGHT)
    assert user.verdict.startswith("3 of 4 sites can be served")
    user.load_existing(OLD)
    assert user.verdict.startswith("2 new sites can be served, beside 1 already connected")
    user.type("Budget", "30,000")
    assert user.verdict.startswith("1 new site can be served, beside 1 already connected")
    return user


def existing_names(work):
    return work.existing.sites["name"].tolist()


@pytest.mark.parametrize(
    ("lang", "typed", "budget_brl", "in_the_box", "on_the_button"),
    [
        ("pt", "R$ 1.500.000,00", 1.5e6, "1.500.000,00", "Orçamento de R$ 1,5 milhão"),
        ("pt", "1,5 milhão", 1.5e6, "1.500.000,00", "Orçamento de R$ 1,5 milhão"),
        ("pt", "100M", 1e8, "100.000.000,00", "Orçamento de R$ 100 milhões"),
        ("en", "R$ 1.500.000,00", 1.5e6, "1,500,000.00", "Budget of R$ 1.5 million"),
        ("en", "100M", 1e8, "100,000,000.00", "Budget of R$ 100 million"),
    ],
)
def test_a_typed_amount_is_shown_back(screen, lang, typed, budget_brl, in_the_box, on_the_button):
    user = with_list(screen, f"lang={lang}")
    label = {"pt": "Orçamento", "en": "Budget"}[lang]
    user.type(label, typed)
    assert user.work.scenario.budget_brl == budget_brl
    assert (user.control(label).value, user.terms[3]) == (in_the_box, on_the_button)


@pytest.mark.parametrize("typed", ["-5000", "R$ -1,5 milhão", "plenty", "1.2.3,4,5"])
def test_an_amount_that_will_not_do_gets_a_message_and_the_old_one_stays(screen, typed):
    user = with_list(screen, "budget_brl=50000")
    user.type("Budget", typed)
    (error,) = user.styled("notice error")
    assert error.startswith("Budget must be") and f"“{typed}”" in error
    assert (user.work.scenario.budget_brl, user.control("Budget").value) == (50_000, "50,000.00")
    assert user.verdict.startswith("2 of 4 sites")


def test_an_empty_box_is_no_budget(screen):
    user = with_list(screen, "budget_brl=50000")
    user.type("Budget", "")
    assert (user.terms[3], user.verdict[:6]) == ("No budget", "4 of 4")
    assert "R$" not in user.verdict


def test_a_budget_too_small_for_one_site_says_so(screen):
    user = with_list(screen)
    user.type("Budget", str(SITE_BRL - 1))
    assert user.verdict.startswith("0 of 4 sites")
    assert (
        "R$ 22,331 is too small even for the first site in the queue, which costs R$ 22,332" in user.verdict
    )
    user.type("Budget", str(SITE_BRL))
    assert user.verdict.startswith("1 of 4 sites") and "too small" not in user.verdict


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.4", "This is a PDF file"),
        ("colour,size\nred,3\n", "Found no columns"),
        ("name,lat,lon\nBad,95,-47\n", "No row of the file has a usable position"),
    ],
)
def test_a_bad_file_of_existing_sites_changes_nothing(signing, content, cause):
    work = signing.work
    before = signing.verdict, work.existing, len(work.history)
    signing.load_existing(content)
    (error,) = signing.styled("notice error")
    assert cause in error and error.endswith("The sites already connected are unchanged.")
    assert (signing.verdict, work.existing, len(work.history)) == before


def test_invalid_rows_of_existing_sites_are_counted_in_a_notice_that_goes_with_the_next_change(screen):
    user = with_list(screen, TIGHT)
    user.load_existing(OLD + "Bad,95,-47,0\nWorse,x,y,0\n")
    (notice,) = user.styled("notice warning")
    assert notice.startswith("Already connected: Rows read: 3.") and "Invalid: 2." in notice
    assert user.verdict.startswith("2 new sites can be served")
    user.type("Budget", "100M")
    assert user.styled("notice") == []
    assert "2 have no valid position" in user.text("found")


def test_the_selection_can_be_marked_as_already_connected_and_undo_takes_it_back(signing):
    before = signing.verdict
    assert "These are already connected" not in signing.text()  # or one click would take the whole list
    signing.tick(1)
    signing.press("These are already connected")
    assert (signing.names, existing_names(signing.work)) == (["New1", "New3", "New4"], ["Old1", "New2"])
    assert (signing.terms[2], signing.scope) == ("2 already connected", "The whole list · 3 sites")
    signing.press("Undo: marking sites as connected")
    assert (signing.names, existing_names(signing.work)) == (["New1", "New2", "New3", "New4"], ["Old1"])
    assert signing.ticks == [1]
    signing.press("Clear")
    assert signing.verdict == before


def test_existing_sites_and_the_budget_survive_a_scenario_file(screen, signing):
    receiver = screen("settings")
    receiver.upload("plan.toml", signing.download("Scenario"))
    receiver.go("sites")
    assert (existing_names(receiver.work), receiver.work.scenario.budget_brl) == (["Old1"], 30_000)
    assert (receiver.verdict, receiver.terms) == (signing.verdict, signing.terms)


def test_existing_sites_and_the_budget_survive_the_browsers_record(signing):
    autosave = Browser(signing.work).give_back(work := Work("en"))
    assert (existing_names(work), work.scenario.budget_brl) == (["Old1"], 30_000)
    assert results.selection(work).counts == results.selection(signing.work).counts
    assert (autosave.snapshot.version, autosave.damaged_record) == (0, None)


@pytest.mark.parametrize("budget", ["100M", "0"])
def test_a_comparison_with_another_budget_keeps_the_existing_sites(signing, budget):
    signing.work.view_state.comparison.fields = ["budget_brl"]
    signing.compare()
    signing.type("After: Budget", budget)
    finding = "The change serves 1 more site, from 1 to 2"  # an empty satellite would hold 3
    signing.sees(finding)
    assert finding.encode() in signing.download("Report")
    deck = Presentation(io.BytesIO(signing.download("Slides")))
    assert finding in [slide.shapes.title.text for slide in deck.slides]
    assert (existing_names(signing.work), signing.work.scenario.budget_brl) == (["Old1"], 30_000)


def test_a_click_on_the_map_starts_from_the_existing_load(screen):
    user = screen(f"?lat=-15.7&lon=-47.9&{TIGHT}")
    assert len(user.styled("verdict connected")) == 1
    user.go("sites")
    user.with_examples()
    user.load_existing(in_brasilia("Old", 3))
    user.go("map")
    user.click(lat=-15.75, lon=-47.9)
    assert len(user.styled("verdict beam_full")) == 1
    user.press("Beam")
    user.sees("The 3 sites already connected fill this beam")
    assert "Already connected: 3" in [key["label"] for key in user.scene["legend"]["keys"]]


def test_the_network_page_starts_from_the_existing_load(screen):
    def busiest_beam():
        user.go("network")
        user.choose("details", "All the beams")
        return user.app.dataframe[0].value.iloc[0]

    user = screen(f"sites?{TIGHT}")
    user.import_list(in_brasilia("New", 1))
    alone = busiest_beam()
    user.load_existing(in_brasilia("Old", 2))
    assert user.verdict.startswith("The site can be served, beside 2 already connected")
    beside = busiest_beam()
    assert (beside["beam_id"], beside["existing"], beside["connected"]) == (alone["beam_id"], 2, 1)
    assert beside["load"] == pytest.approx(3 * alone["load"])
    assert (alone["room"], beside["room"]) == (2, 0)


def test_the_links_message_says_that_it_leaves_the_existing_sites_out(signing):
    left_out = "The sites already connected are not in the link"
    signing.go("map")
    assert left_out in signing.scene["link"]["said"]
    assert float(signing.parameters["budget_brl"]) == 30_000
    signing.go("sites")
    signing.press("Count with none connected")
    signing.go("map")
    assert left_out not in signing.scene["link"]["said"]


def test_each_chip_removes_only_its_own_filter(screen):
    listed = schools(300)
    table = plan_sites(sites_in(listed))
    passes = {
        "Minas Gerais": table["UF"] == "MG",
        "Rural": table["Localização"] == "Rural",
        "Matrículas ≥ 400": table["Matrículas"].astype(int) >= 400,
        "“escola”": table["name"].str.startswith("Escola"),
        "can be served": table["plan_outcome"] == "connected",
    }
    user = screen("sites")
    user.import_list(listed)
    user.select("State", "Minas Gerais")
    user.select("Filter by column", "Localização")
    user.select("Value", "Rural")
    user.select("Filter by column", "Matrículas")
    user.type("At least", "400")
    user.type("Search the list", "escola")
    user.select("Outcome", "Can be served")
    assert sorted(user.chips) == sorted(passes)
    every_filter = user.work.filters
    for removed in passes:
        user.work.filters = every_filter
        user.rerun()
        user.press(removed, within="scope")
        others = sorted(passes.keys() - {removed})
        left = table
        for name in others:
            left = left[passes[name][left.index]]
        assert (sorted(user.chips), user.names) == (others, left["name"].tolist())


def test_the_table_and_the_download_are_in_rank_order(signing):
    signing.select("Who goes first", "The most pupils")
    in_order = ["New4", "New3", "New1", "New2"]  # the last two have no room, and so no rank
    brief = signing.brief()
    assert signing.names == brief["Site"].tolist() == in_order
    assert signing.table.value["plan_rank"].tolist() == ["1", "2", "—", "—"]
    assert signing.table.value["plan_cumulative_brl"].tolist() == ["22,332", "44,664", "—", "—"]
    assert brief["Outcome"].tolist() == ["Can be served", "Over budget", "Beam full", "Beam full"]
    signing.sort("name")
    assert signing.names == signing.brief()["Site"].tolist() == sorted(in_order)


def test_connected_sites_that_leave_a_choice_are_reviewed_with_their_columns_and_a_filter(screen):
    rows = [f"E{n};-9,4{n};-40,5;{'Fibra' if n % 3 else 'Satélite'};{60 + n}" for n in range(6)]
    user = screen("sites")
    user.import_list("Nome;lat;lon\nNova;-9,3;-40,4\n")
    user.load_existing("\n".join(["Nome;lat;lon;Tecnologia;Download", *rows]))
    assert user.work.existing is None
    user.sees("though “Tecnologia” has: Satélite, Fibra")
    user.select("Plan speed", "Download")
    user.select("is one of", "Satélite")
    user.press("These are already connected")
    assert user.work.existing.sites["plan_mbps"].tolist() == ["60", "63"] and len(user.work.sites) == 1
    user.sees("The filter keeps 2 of 6 rows")
