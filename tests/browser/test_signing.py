"""A plan that someone could sign: new sites beside those already connected, and within a budget."""

import io

import pytest
from playwright.sync_api import expect
from pptx import Presentation

from sgdc_core import Scenario, plan_sites
from tests.helpers import schools, sites_in

NEW, OLD = schools(3000), schools(1000, seed=1)


def in_portuguese(count):
    return f"{count:,.0f}".replace(",", ".")


def fits_the_top_half(user):
    assert user.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    for part in (".glance", ".st-key-terms", ".st-key-get-brief"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
        box = user.page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 768 / 2, part
    assert user.table.bounding_box()["y"] + 2 * 34 <= 768 / 2  # the headings and the first row


@pytest.mark.filterwarnings("ignore:.*within 100 m")
def test_the_page_the_download_the_slides_and_a_reload_agree(visit):
    plan = plan_sites(sites_in(NEW), Scenario(contention=5, budget_brl=20e6), existing=sites_in(OLD))
    plan = plan.sort_values("plan_rank", kind="stable")
    is_served = plan["plan_outcome"] == "connected"
    assert {"connected", "over_budget", "beam_full"} <= set(plan["plan_outcome"])
    headline = (
        f"{in_portuguese(is_served.sum())} novos locais podem ser atendidos, além de 1.000 já conectados"
    )
    cost = f"R$ {in_portuguese(plan['plan_cost_brl'][is_served].sum())}"

    def all_agree():
        expect(user.verdict).to_contain_text(headline)
        expect(user.verdict).to_contain_text(cost)
        expect(user.term("existing")).to_contain_text("1.\u2060000 já conectados")  # see ui.plain
        expect(user.term("budget")).to_contain_text("Orçamento de R$ 20 milhões")
        expect(user.table.get_by_test_id("glide-cell-1-0")).to_have_text(plan["name"].iloc[0])
        fits_the_top_half(user)
        brief = user.brief()
        assert brief["Local"].tolist() == plan["name"].tolist()
        assert (brief["Resultado"] == "Pode ser atendido").tolist() == is_served.tolist()
        decision = Presentation(io.BytesIO(user.from_the_menu("Slides (PowerPoint)"))).slides[1]
        said = " ".join(decision.element.xpath(".//a:t/text()")).replace("\u00a0", " ")
        assert headline in said and "R$ 20 milhões" in said
        assert cost in decision.notes_slide.notes_text_frame.text.replace("\u00a0", " ")
        user.go("Mapa")
        user.has_dots(3000)
        expect(user.map.locator("#map_div")).to_have_attribute("data-existing", "1000")
        user.go("Locais")

    user = visit("sites?contention=5", locale="pt-BR")
    user.import_list(NEW)
    user.load_existing(OLD)
    notice = user.page.get_by_text("Já conectados: Linhas lidas: 1.000")
    expect(notice).to_be_visible()
    with user.within("term-budget"):
        user.type("Orçamento (R$)", "20 milhões")
    expect(notice).to_have_count(0)
    user.has_stored()
    all_agree()
    user.page.reload()
    user.arrive()
    all_agree()
