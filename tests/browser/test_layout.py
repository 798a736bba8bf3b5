from playwright.sync_api import expect

from tests.helpers import schools


def test_the_whole_answer_fits_the_screen_in_portuguese(visit):
    def fits():
        expect(user.page.locator(".st-key-cases .ytick")).to_have_count(5)
        for part in ("iframe", ".st-key-answer", "[class*=st-key-viewstate-detail-]"):
            expect(user.page.locator(part)).to_be_in_viewport(ratio=1)

    user = visit("?lang=pt")
    fits()
    user.search("-31.7, -55.98")
    fits()
    user.search("-1.4554, -48.4898")  # Belém
    fits()
    user.search("Manaus")
    user.select("Diâmetro da antena", "1,2 m")
    fits()


def test_the_budget_keeps_its_name_in_sight(visit):
    user = visit(reduced_motion="no-preference")
    user.press("Link budget")
    user.page.get_by_text("Round-trip delay").scroll_into_view_if_needed()
    expect(user.page.locator(".st-key-detail-title")).to_be_in_viewport()
    user.page.get_by_test_id("stMain").evaluate(
        "main => main.scrollTo(0, 88)"
    )  # the dish is under the top bar
    user.select("Dish diameter", "1.2 m")
    expect(user.page.locator(".st-key-detail-title")).to_contain_text("1.2 m")


def test_the_first_screen_of_sites_has_the_sentence_the_filters_the_button_and_rows(visit):
    user = visit("sites?lang=pt&contention=2&first=is:Localização%3DRural|spread&count=Matrículas")
    user.import_list(schools(3000))
    with user.within("filter-menu"):
        user.select("Filtrar por coluna", "Localização")
        expect(user.page.locator(".st-key-filters")).to_be_in_viewport(ratio=1)
    assert user.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
    for part in (".sgdc.verdict", ".st-key-terms", ".st-key-filter-menu", ".st-key-get-brief"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
    assert user.table.bounding_box()["y"] + 6 * 34 < 768
    expect(user.page.get_by_test_id("stBaseButton-primary")).to_have_count(1)
