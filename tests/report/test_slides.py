"""Decks, reopened: the same counts as `sgdc plan --json`, and parts that PowerPoint can edit."""

import io
import json
import zipfile

import openpyxl
import pandas as pd
import pytest
from PIL import Image
from pptx import Presentation

from sgdc_core.language import CORE_TEXTS, number
from tests.helpers import FIXTURES, schools
from tests.report.decks import charts_of, is_well_made, table_of_sites, tables_on, titles_of, words_of

TIGHT = (
    "--set",
    "plan_mbps=100",
    "--set",
    "contention=4",
    "--first",
    "is:Localização=Rural",
    "--count",
    "Matrículas",
)


@pytest.fixture
def listed(sgdc, tmp_path):
    (tmp_path / "list.csv").write_text(schools(2500), encoding="utf-8")


def deck_of(sgdc, *options):
    sgdc("report", "list.csv", "-o", "deck.pptx", "--date", "2027-01-15", *options)
    return Presentation("deck.pptx")


def document_of(sgdc, *options):
    return json.loads(sgdc("plan", "list.csv", "--json", *options).out)


@pytest.mark.parametrize("lang", ["en", "pt"])
@pytest.mark.parametrize("where", [(), ("--where", "uf=MG", "--where", "uf=PA")])
def test_a_deck_has_the_plans_counts(sgdc, listed, lang, where):
    deck, document = deck_of(sgdc, *TIGHT, *where, "--lang", lang), document_of(sgdc, *TIGHT, *where)
    shared = document_of(sgdc, *TIGHT, *where, "--set", "capacity_share_pct=42")
    ranged = document_of(sgdc, *TIGHT, *where, "--ranges", "--layouts")
    assert is_well_made(deck)

    def said(value):
        return number(value, ",", lang)

    answer, served = deck.slides[1], document["outcomes"]["connected"]
    assert answer.shapes.title.text.startswith(
        f"{said(served)} {'of' if lang == 'en' else 'de'} {said(document['sites'])}"
    )
    for value in (shared["outcomes"]["connected"], document["counted"]["connected"]):
        assert said(value) in words_of(answer)
    bar, states, remedies, sureness = charts_of(deck)
    assert bar.series[0].values == (served,)
    assert sum(series.values[0] for series in bar.series) == document["sites"]
    labels = {CORE_TEXTS.text(f"outcome.{name}", lang): name for name in document["outcomes"]}
    assert {labels[series.name]: sum(series.values) for series in states.series} == {
        name: n for name, n in document["outcomes"].items() if n
    }
    for series in states.series:
        assert sorted(series.values) == sorted(state[labels[series.name]] for state in document["states"])
    assert sum(sureness.series[0].values) == served
    assert all(said(ranged[end]) in words_of(deck.slides[5]) for end in ("connected_low", "connected_high"))
    (dishes,) = (each for each in document["remedies"] if each["setting"] == "max_dish_m")
    assert said(dishes["added"]) in words_of(deck.slides[4])
    assert remedies.series[0].values[0] == served and served + dishes["added"] in remedies.series[0].values
    assert remedies.series[1].values[0] == document["sites"] - served
    assert ("model" in deck.slides[-1].shapes.title.text) and ("2027" in words_of(deck.slides[0]))
    assert ("Pará" in words_of(deck.slides[0])) == bool(where)


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_a_deck_of_one_site_shows_the_place(sgdc, listed, lang):
    deck = deck_of(sgdc, "--where", "name=Escola 7", "--lang", lang)
    sgdc("plan", "list.csv", "--where", "name=Escola 7", "-o", "one.geojson")
    with open("one.geojson", encoding="utf-8") as file:  # noqa: PTH123
        (site,) = (each["properties"] for each in json.load(file)["features"])
    assert is_well_made(deck)
    row = [value for _, value in table_of_sites(deck)]
    assert row[1] == CORE_TEXTS.text(f"outcome.{site['plan_outcome']}", lang)
    assert row[2:5] == [number(site[name], ".1f", lang) for name in ("elevation_deg", "fspl_db", "rain_db")]
    assert charts_of(deck)[0].series[0].values == tuple(round(site[f"case{n}_mbps"]) for n in (1, 2, 3))


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_a_baseline_is_the_same_list_under_its_own_settings_and_rules(sgdc, listed, tmp_path, lang):
    (tmp_path / "before.toml").write_text("plan_mbps = 100\ncontention = 4\n")
    now = (*TIGHT, "--set", "max_dish_m=1.2")
    before, after = document_of(sgdc, "--scenario", "before.toml"), document_of(sgdc, *now)
    deck = deck_of(sgdc, *now, "--baseline", "before.toml", "--lang", lang)
    assert is_well_made(deck, comparisons=1)
    old, new = (each["outcomes"]["connected"] for each in (before, after))
    finding = CORE_TEXTS.text("change.more", lang, count=new - old, old=old, new=new)
    (slide,) = (each for each in deck.slides if each.shapes.title.text == finding)
    assert all(
        words in words_of(slide) for words in (number(1.2, ".1f", lang), "Localização = Rural", "Matrículas")
    )
    rows = [
        [int(cell.replace(",", "").replace(".", "")) for cell in row[1:]] for row in tables_on(slide)[1][1:]
    ]
    pairs = [[a["connected"], b["connected"]] for a, b in zip(before["states"], after["states"], strict=True)]
    assert rows and all(
        [was, is_now] in pairs and is_now - was == gained - lost for was, is_now, gained, lost in rows
    )
    sgdc("report", "list.csv", *now, "--baseline", "before.toml", "--lang", lang, "-o", "r.html")
    assert finding in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_the_cover_has_the_map_and_the_decision_its_key_figures(sgdc, listed):
    options = *TIGHT, "--set", "budget_brl=10M"
    deck, document = deck_of(sgdc, *options), document_of(sgdc, *options)
    (picture,) = (shape for shape in deck.slides[0].shapes if hasattr(shape, "image"))
    assert picture.height == deck.slide_height and not picture.crop_left and not picture.crop_top
    ((figures,),) = tables_on(deck.slides[1])
    served, people, cost, _ = (cell.replace("\xa0", " ").splitlines()[0] for cell in figures)
    assert served == f"{document['outcomes']['connected']:,}"
    assert people == f"{document['counted']['connected']:,.0f}"
    assert cost == f"R$ {document['cost_brl'] / 1e6:.3g} million"
    assert "Most sites: " in deck.slides[1].notes_slide.notes_text_frame.text


def test_a_full_deck_has_seven_slides_and_a_comparison_adds_one(sgdc, listed, tmp_path):
    (tmp_path / "before.toml").write_text("plan_mbps = 100\ncontention = 2\n")
    alone = titles_of(deck_of(sgdc, *TIGHT))
    compared = titles_of(deck_of(sgdc, *TIGHT, "--baseline", "before.toml"))
    assert (len(alone), len(compared)) == (7, 8)
    assert "The change serves" in compared[-2] and compared[-1] == alone[-1]


def test_one_sites_comparison_has_its_hours_and_its_rate(sgdc, listed, tmp_path):
    (tmp_path / "before.toml").write_text("dish_m = 1.8\n")
    deck = deck_of(sgdc, "--where", "name=Escola 7", "--baseline", "before.toml")
    rows = {label: cells for label, *cells in tables_on(deck.slides[-2])[1]}
    before, after = map(float, rows["Outage (h/year)"])
    assert before < after and any("Mb/s" in label for label in rows)


def test_eight_schools_outcomes_are_whole(sgdc, tmp_path):
    (tmp_path / "list.csv").write_bytes((FIXTURES / "reported" / "eight.csv").read_bytes())
    outcomes = {row[1] for row in table_of_sites(deck_of(sgdc))[1:]}
    assert "Can be served" in outcomes and not any("…" in each for each in outcomes)


def test_the_map_is_sharp_and_described(sgdc, listed):
    _, picture = (shape for shape in deck_of(sgdc).slides[3].shapes if hasattr(shape, "image"))
    assert Image.open(io.BytesIO(picture.image.blob)).width / picture.width.inches > 150
    assert picture.height.pt > 0.9 * 540
    assert "Can be served" in picture._element.xpath(".//p:cNvPr/@descr")[0]


def test_users_text_stays_text_and_long_text_is_fitted(sgdc, tmp_path):
    names = ["=1+1", "<b>&amp;\x07", "Escola " + "Municipal de Ensino " * 30]
    (tmp_path / "list.csv").write_text(
        "name,lat,lon\n" + "".join(f"{name},-1{n},-50\n" for n, name in enumerate(names))
    )
    title = "=cmd|<x> " + "Conectividade das escolas " * 11
    deck = deck_of(sgdc, "--title", title)
    assert is_well_made(deck)
    assert deck.slides[0].shapes.title.text.startswith("=cmd|<x> Conectividade")
    shown = [row[0] for row in table_of_sites(deck)[1:]]
    assert shown[0] == "1. =1+1" and shown[1].startswith("2. <b>&amp;") and shown[2].endswith("…")
    deck_of(sgdc, "--where", "name==1+1")
    with zipfile.ZipFile("deck.pptx") as archive:
        books = [
            openpyxl.load_workbook(archive.open(name))
            for name in archive.namelist()
            if name.endswith(".xlsx")
        ]
    kinds = {cell.data_type for book in books for row in book.active for cell in row}
    assert books and "f" not in kinds


def test_one_states_deck_goes_by_its_municipalities(sgdc, listed):
    options = *TIGHT, "--set", "contention=1", "--where", "uf=MG"
    deck = deck_of(sgdc, *options)
    table = pd.read_csv(io.StringIO(sgdc("plan", "list.csv", *options).out))
    left_out = table[table["plan_outcome"] != "connected"]["ibge_municipality"].value_counts()
    (finding,) = (title for slide in deck.slides if "has the most" in (title := slide.shapes.title.text))
    assert is_well_made(deck)
    assert f"has the most sites left out: {left_out.max()} of" in finding
    assert left_out[finding.partition(" has ")[0]] == left_out.max()


def test_one_towns_deck_has_no_chart_of_one_bar_and_a_long_word_is_broken(sgdc, tmp_path):
    rows = "".join(f"Escola {n},-15.8,-47.88\n" for n in range(12))
    (tmp_path / "list.csv").write_text(f"name,lat,lon\n{rows}")
    deck = deck_of(sgdc, "--set", "plan_mbps=5000", "--title", "W" * 300)
    assert is_well_made(deck)
    assert deck.slides[2].shapes.title.text == "12 sites ask for more speed than their beam has"
    assert all(len(chart.series[0].values) > 1 for chart in charts_of(deck))


def test_the_maps_title_has_the_count_of_its_legend(sgdc, listed):
    options = "--set", "availability_pct=99.8", "--set", "contention=100"
    unstable = document_of(sgdc, *options)["outcomes"]["below_target"]
    _, answer, _, on_the_map, *_ = deck_of(sgdc, *options).slides
    assert "down too often" in words_of(answer)
    assert "in need of a larger dish" in words_of(answer)
    assert on_the_map.shapes.title.text == f"{unstable:,} sites would be down too often"


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_names_that_begin_alike_stay_apart(sgdc, tmp_path, lang):
    (tmp_path / "list.csv").write_bytes((FIXTURES / "reported" / "eight.csv").read_bytes())
    deck = deck_of(sgdc, "--lang", lang)
    in_table = [row[0] for row in table_of_sites(deck)[1:]]
    (cases,) = (chart for chart in charts_of(deck) if len(chart.series) == 3)
    for names in (in_table, list(cases.plots[0].categories)):
        assert "Tiradentes" in names[0] and "Castro" in names[1] and "Monteiro" in names[7]


def test_sites_without_a_name_are_told_by_their_code(sgdc, tmp_path):
    (tmp_path / "list.csv").write_text("CNES,lat,lon\n0033820,-15.8,-47.88\n0033821,-15.8,-47.88\n")
    names = [row[0] for row in table_of_sites(deck_of(sgdc))[1:]]
    assert names == ["1. CNES 0033820 · Brasília, DF", "2. CNES 0033821 · Brasília, DF"]


def test_the_notes_master_is_listed_where_the_schema_wants_it(sgdc, listed):
    deck = deck_of(sgdc)
    first, second, *_ = deck.element
    assert [each.tag.rpartition("}")[2] for each in (first, second)] == ["sldMasterIdLst", "notesMasterIdLst"]
    (relation,) = second[0].attrib.values()
    assert deck.part.related_part(relation) is deck.notes_master.part


def test_a_charts_labels_axis_and_colours_follow_its_data_and_the_theme(sgdc, listed):
    charts = charts_of(deck_of(sgdc, *TIGHT))
    assert len(charts) == 4
    for chart in charts:
        assert chart.value_axis.maximum_scale is None
        assert not chart.element.xpath(".//c:dLbl//c:rich | .//a:srgbClr")


def test_a_number_is_never_parted_from_its_unit(sgdc, listed):
    titles = [slide.shapes.title.text for slide in deck_of(sgdc).slides]
    assert "20\xa0Mb/s" in titles[1]
