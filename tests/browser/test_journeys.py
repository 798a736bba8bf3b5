"""Four people's work from start to end, in Portuguese. A click is a press, a choice, or a field filled in."""

import io

import pandas as pd
import pytest
from playwright.sync_api import expect
from pptx import Presentation

from benchmarks.harness import pixel_of
from sgdc_core import Scenario, plan_sites
from tests.helpers import at, schools, sites_in

SCHOOLS = schools(3000)


def test_an_analyst_puts_rural_schools_first_and_sends_one_states_list(visit):
    user = visit(locale="pt-BR")
    user.go("Locais")
    user.import_list(SCHOOLS, "escolas.csv")
    with user.within("term-order"):
        user.select("Quem vai primeiro", "Localização = Rural")
        user.select("Contar também", "Matrículas")
    user.set_share(42)
    with user.within("filter-menu"):
        user.select("Estado", "Pará", typed=True)
    sent = user.brief()

    table = plan_sites(sites_in(SCHOOLS), Scenario(capacity_share_pct=42), first=["is:Localização=Rural"])
    table = table[table["UF"] == "PA"].assign(served=lambda rows: rows["plan_outcome"] == "connected")
    assert sent["Local"].tolist() == table["name"].tolist()
    assert (sent["Resultado"] == "Pode ser atendido").tolist() == table["served"].tolist()
    pupils = table["Matrículas"].astype(int)[table["served"]].sum()
    expect(user.verdict).to_contain_text(f"Matrículas nos locais atendidos: {pupils:,}".replace(",", "."))
    assert (user.file_name, user.clicks) == (f"sgdc-tabela-para-{len(table)}-locais.csv", 14)


def test_a_raw_list_becomes_a_fair_and_costed_download(visit):
    user = visit(locale="pt-BR")
    user.go("Locais")
    user.import_list(SCHOOLS, "escolas.csv")
    user.set_share(42)
    with user.within("term-budget"):
        user.type("Orçamento (R$)", "20 milhões")
    with user.within("term-order"):
        user.select("Quem vai primeiro", "estados")
    sent = user.brief()

    scenario = Scenario(capacity_share_pct=42, budget_brl=20e6)
    table = plan_sites(sites_in(SCHOOLS), scenario, first=["share:uf"])
    served = sent[sent["Resultado"] == "Pode ser atendido"]
    assert sorted(served["Local"]) == sorted(table["name"][table["plan_outcome"] == "connected"])
    assert served.filter(like="R$").size and served.filter(like="R$").notna().all(axis=None)
    assert user.clicks == 11


def test_a_presenter_compares_two_dishes_and_leaves_with_slides(visit):
    user = visit("?availability_pct=99.6", locale="pt-BR")
    user.go("Locais")
    user.import_list(SCHOOLS)
    user.press("O que ajudaria")
    with user.running():
        user.click(user.page.get_by_text("Comparar antes e depois"))
    before, after = (
        (
            plan_sites(sites_in(SCHOOLS), Scenario(availability_pct=99.6, dish_m=each))["plan_outcome"]
            == "connected"
        ).sum()
        for each in (0.8, 1.2)
    )
    finding = f"A mudança atende mais {after - before} locais: de {before:,} para {after:,}".replace(",", ".")
    user.sees(finding)
    deck = Presentation(io.BytesIO(user.from_the_menu("Slides (PowerPoint)")))
    assert finding in [slide.shapes.title.text for slide in deck.slides]
    assert (user.file_name, user.clicks) == ("sgdc-slides-a-lista-inteira-3000-locais.pptx", 7)


def test_an_engineer_checks_belems_budget_both_ways_with_two_dishes(visit):
    user, budgets = visit(locale="pt-BR"), {}
    user.search("Belém, PA")
    user.open_tab("Enlace")
    for dish in ("0,8 m", "1,2 m"):
        if budgets:
            user.choose("term-dish_m", dish)
        budgets[dish] = pd.read_csv(io.BytesIO(user.download("Baixar, com as")), sep=";", index_col="line")
    place = float(user.parameters["lat"]), float(user.parameters["lon"])
    small, large = (
        {name: float(cell.replace(",", ".")) for name, cell in each.loc["cnir"].items() if "_" in name}
        for each in budgets.values()
    )
    for cnir, dish_m in ((small, 0.8), (large, 1.2)):
        assert cnir["forward_faded"] == pytest.approx(
            at(*place, dish_m=dish_m)["forward_faded_cnir_db"], abs=0.01
        )
    assert large["return_faded"] - small["return_faded"] == pytest.approx(3.52, abs=0.05)  # 20 log 1.5
    assert (user.file_name, user.clicks) == ("sgdc-calculo-do-enlace-belem-pa-120-cm.csv", 6)


def test_an_installer_on_a_phone_finds_a_village_and_aims_the_dish(visit):
    user = visit(locale="pt-BR", viewport={"width": 390, "height": 800}, has_touch=True)
    frame = user.map.frame_element().bounding_box()
    for corner in (
        (5.2, -60.2),
        (4.3, -51.6),
        (2.0, -69.5),
        (-7.5, -73.9),
        (-2.9, -40.5),
        (-7.1, -34.8),
        (-33.7, -53.4),
    ):
        x, y = pixel_of(user.page, *corner)
        covered = "([x, y]) => Boolean(document.elementFromPoint(x, y).closest('.leaflet-control'))"
        assert not user.map.evaluate(covered, [x - frame["x"], y - frame["y"]]), corner
    user.search("Alter do Chão")
    user.open_tab("Terminal")
    expect(user.page.locator(".st-key-aiming img")).to_have_count(2)
    site = at(float(user.parameters["lat"]), float(user.parameters["lon"]))
    expect(user.page.locator(".st-key-aiming")).to_contain_text(
        f"{site['elevation_deg']:.1f}°".replace(".", ",")
    )
    user.sees("Es/N0 no modem")
    assert user.clicks == 2
