"""Choosing sites and getting exactly those, by the buttons that a newcomer would press."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

from sgdc_core import Scenario, plan_sites
from tests.helpers import schools, sites_in

PLACES = [(-3.1, -60.0), (-9.9, -67.8), (-5.8, -36.0)]


def test_three_places_from_the_first_click_to_the_comparison_and_its_file(visit):
    user, shown = visit(), []
    for place in PLACES:
        user.click_at(*place)
        shown.append(user.figures.nth(2).inner_text())
        user.press("Add to list")
    user.has_dots(3)
    user.press("Compare 3")
    expect(user.page.locator(".barlayer .point")).to_have_count(9)
    table = user.brief()
    assert (table["Rain fade (dB)"].astype(float).map("{:.1f} dB".format).tolist(), user.clicks) == (shown, 8)
    assert user.file_name == "sgdc-table-the-whole-list-3-sites.csv"


def test_a_state_an_outcome_and_two_ticks_across_two_searches(visit):
    """$SGDC_BENCH_LIST gives a real national list in place of the made-up one."""
    path = os.environ.get("SGDC_BENCH_LIST")
    content = Path(path).read_bytes() if path else schools(3000).encode()
    table = plan_sites(sites := sites_in(content), Scenario(availability_pct=99.6))
    code, in_para = ("CNES", sites["IBGE"].str.startswith("15")) if path else ("name", sites["UF"] == "PA")
    served = table[in_para & (table["plan_outcome"] == "connected")][code].tolist()
    column = code if path else "Local"
    assert 2 < len(served) < in_para.sum()

    user = visit("sites?lang=pt&availability_pct=99.6")
    user.import_list(content)
    with user.within("filter-menu"):
        user.select("Estado", "Pará", typed=True)
        user.select("Resultado", "Pode ser atendido")
    expect(user.chips).to_have_text(["Pará", "podem ser atendidos"])
    assert user.brief()[column].tolist() == served
    for wanted in served[-2:]:
        user.type("Buscar na lista", wanted)
        user.tick(0)
    user.go("Mapa")
    expect(user.map.locator("#map_div")).to_have_attribute("data-picked", "2")
    user.page.reload()
    expect(user.scope).to_have_text(", ".join(served[-2:]) if not path else re.compile(".+, .+"))
    user.arrive()
    assert user.brief()[column].tolist() == served[-2:]


def test_rural_first_the_share_a_step_of_the_curve_undo_and_a_reload(visit):
    user, listed = visit("sites?contention=5"), schools(3000)

    def all_agree(contention):
        scenario = Scenario(contention=contention, capacity_share_pct=42)
        fits = (
            plan_sites(sites_in(listed), scenario, first=["is:Localização=Rural"])["plan_outcome"]
            == "connected"
        )
        expect(user.verdict).to_contain_text(headline := f"{fits.sum():,} of 3,000 sites can be served")
        assert (user.brief()["Outcome"] == "Can be served").tolist() == fits.tolist()
        assert headline.encode() in user.from_the_menu("Report")

    user.import_list(listed)
    with user.within("term-order"):
        user.select("Who goes first", "Localização = Rural")
    with user.within("term-share"):
        user.sees("Money Times")
        user.type("Satellite share (%)", "42")
    user.press("What would help")
    expect(user.page.locator(".st-key-curve .textpoint")).to_have_count(3)
    with user.running():
        user.page.locator(".st-key-apply-contention-10 button").click()
    all_agree(10)
    user.press("Undo: Contention, 10")
    user.has_saved(3000)
    user.page.reload()
    user.arrive()
    all_agree(5)
