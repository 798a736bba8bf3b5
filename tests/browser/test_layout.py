import re

import pytest
from playwright.sync_api import expect

from sgdc_core.geo.names import find_city
from sgdc_core.geo.places import cities, seats_as_sites
from tests.helpers import linked, schools

# The panel's texts that are under 13 px, and those of its charts that collide or leave their chart.
FLAWS = """() => {
    const seen = [...document.querySelectorAll(".st-key-stage-side *")].filter(
        part => part.checkVisibility() && [...part.childNodes].some(node => node.nodeValue?.trim()));
    const size = part => parseFloat(getComputedStyle(part).fontSize);
    const flaws = seen.filter(part => size(part) > 0 && size(part) < 13).map(part => part.textContent);
    for (const chart of document.querySelectorAll(".js-plotly-plot")) {
        const frame = chart.getBoundingClientRect();
        const texts = [...chart.querySelectorAll("text")].filter(text => text.textContent.trim())
            .map(text => [text.textContent, text.getBoundingClientRect()]);
        for (const [n, [text, a]] of texts.entries()) {
            if (a.left < frame.left - 1 || a.right > frame.right + 1) flaws.push(`cut: ${text}`);
            for (const [other, b] of texts.slice(n + 1)) {
                const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
                if (across > 0.5 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5)
                    flaws.push(`${text} × ${other}`);
            }
        }
    }
    return flaws;
}"""


@pytest.mark.parametrize("lang", ["pt", "en"])
def test_the_first_screen_has_a_large_map_the_whole_answer_and_few_words(visit, lang):
    def fits():
        expect(user.page.locator(".scatterlayer .trace")).to_have_count(5)
        for part in ("iframe", ".st-key-stage-head", ".st-key-chart-speeds", ".st-key-stage-foot"):
            expect(user.page.locator(part)).to_be_in_viewport(ratio=0.995)
        assert user.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
        assert user.page.evaluate(FLAWS) == []

    user = visit(f"?lang={lang}&availability_pct=99.6")
    fits()
    size = user.page.locator("iframe").bounding_box()
    assert size["width"] >= 780 and size["height"] >= 670
    icons = set(user.page.get_by_test_id("stIconMaterial").all_inner_texts())
    text = " ".join(each.locator("body").inner_text() for each in (user.page, user.map))
    text = text.replace("Skip to main content", "")  # which is for screen readers
    assert len([word for word in text.split() if re.search(r"[^\W\d]{2}", word) and word not in icons]) <= 150
    for place in ("Belém, PA", "Manaus"):  # below the target, and close to it
        user.search(place)
        fits()


def test_no_label_is_small_cut_or_crossed_in_any_tab_or_among_eight_places(visit):
    towns = [
        "Belém, PA",
        "Manaus",
        "Alegrete",
        "Brasília",
        "Campo Grande, MS",
        "Vila Bela da Santíssima Trindade",
    ]
    sites = seats_as_sites(cities().index.isin([find_city(name) for name in (*towns, "Oiapoque", "Natal")]))
    user = visit(f"?lang=pt&lat=-1.4554&lon=-48.4898&sites={linked(sites)}")
    for tab, charts in (("Chuva", 1), ("Terminal", 0), ("Feixe", 0), ("Enlace", 0), ("Incerteza", 2)):
        user.open_tab(tab)
        expect(user.page.locator(".js-plotly-plot .barlayer")).to_have_count(charts)
        assert user.page.evaluate(FLAWS) == [], tab
    user.press("Comparar 8")
    expect(user.page.locator(".barlayer .point")).to_have_count(24)
    assert user.page.evaluate(FLAWS) == []
    assert {"Brasília", "Campo Grande", "Natal"} <= set(user.labels())


def test_the_first_screen_of_sites_has_the_sentence_the_filters_the_button_and_rows(visit):
    user = visit("sites?lang=pt&contention=2&first=is:Localização%3DRural|spread&count=Matrículas")
    user.import_list(schools(3000))
    with user.within("filter-menu"):
        user.select("Filtrar por coluna", "Localização")
        expect(user.page.locator(".st-key-filters")).to_be_in_viewport(ratio=1)
    assert user.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    for part in (".glance", ".st-key-terms", ".st-key-filter-menu", ".st-key-get-brief"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
    assert user.table.bounding_box()["y"] + 6 * 34 < 768
    expect(user.page.get_by_test_id("stBaseButton-primary")).to_have_count(1)
