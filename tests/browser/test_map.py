import pytest
from playwright.sync_api import expect

from benchmarks.harness import pixel_of
from tests.helpers import figures_for

BRASILIA, MANAUS, RIO = (-15.78, -47.93), (-3.119, -60.021), (-22.9129, -43.2003)
COUNT_SENT = """window.sent = 0;
const {send} = WebSocket.prototype;
WebSocket.prototype.send = function (data) { sent += 1; send.call(this, data) }"""
PAINTED = """canvas => {
    const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, n) => n % 4 === 3 && value).length / (data.length / 4);
}"""


def shown_for(user, **settings):
    return figures_for(float(user.parameters["lat"]), float(user.parameters["lon"]), **settings)


def has_land_and_borders(user):
    assert user.map.locator(".leaflet-land-pane canvas").evaluate(PAINTED) > 0.2
    assert user.map.locator(".leaflet-beams-pane canvas").evaluate(PAINTED) > 0.005


def test_it_opens_on_brasilia_with_land_and_borders_and_fits_the_screen(visit):
    user = visit()
    has_land_and_borders(user)
    expect(user.title).to_have_text("Brasília, DF")
    expect(user.figures).to_have_text(shown_for(user))
    expect(user.map.locator(".legend")).to_contain_text("modelled")
    labels = user.labels()
    assert {*map(str, range(1, 67)), "Salvador (backup)", "Florianópolis", "Campo Grande"} <= set(labels)
    user.map.wait_for_function("[...document.fonts].some(face => face.family.includes('Source Sans'))")
    user.page.mouse.move(*labels["Salvador (backup)"], steps=3)
    expect(user.map.locator(".tip")).to_contain_text("The backup for")
    with user.running():
        user.page.mouse.click(*labels["Fortaleza"])
    expect(user.title).to_have_text("Fortaleza, CE")
    user.go("Network")
    has_land_and_borders(user)


def test_the_answer_is_never_a_click_late_and_the_view_stays_through_it_and_a_new_dish(visit):
    user = visit("?lat=-20&lon=-50")
    user.click_at(*BRASILIA)
    expect(user.title).to_contain_text("Brasília")
    user.set_view(-4, -61, 7)
    view = user.view()
    user.click_at(*MANAUS)
    expect(user.title).to_contain_text("Manaus")
    expect(user.figures).to_have_text(shown_for(user))
    user.choose("term-dish_m", "1.2 m")
    expect(user.figures).to_have_text(shown_for(user, dish_m=1.2))
    assert user.view() == view


def test_panning_and_zooming_ask_nothing_of_the_server_and_a_click_goes_through_a_heat_layer(visit):
    user = visit(before=COUNT_SENT)
    user.choose("layers", "Smallest dish")
    expect(user.map.locator(".legend")).to_contain_text("Smallest dish for 99.5%")
    image = user.picture()
    user.click_at(*MANAUS)
    expect(user.title).to_contain_text("Manaus")
    user.choose("term-availability_pct", "99.9%")
    expect(user.map.locator(".legend")).to_contain_text("Smallest dish for 99.9%")
    assert user.picture().getpixel((600, 500)) != image.getpixel((600, 500))  # in Amazonas

    user.has_stored()
    start, mouse = user.view(), user.page.mouse
    sent = user.page.evaluate("sent")
    for step in range(5):
        mouse.move(400, 400)
        mouse.down()
        mouse.move(415, 390, steps=4)
        mouse.up()
        zoom = user.view()[2]
        mouse.wheel(0, 60 if step % 3 == 0 else -60)
        user.map.wait_for_function("zoom => map.getZoom() !== zoom && !map._animatingZoom", arg=zoom)
    assert user.view() != start
    assert user.page.evaluate("sent") == sent > 0


def test_a_search_a_gateway_and_the_keyboard_pick_a_place_and_again_the_second_time(visit):
    user = visit()
    for _ in range(2):
        user.search("manaus")
        user.map.wait_for_function("at => map.getCenter().distanceTo(at) < 20000", arg=MANAUS)
        expect(user.title).to_have_text("Manaus, AM")
        user.set_view(-25, -50, 6)
    for _ in range(2):
        user.set_view(-22, -44, 6)
        user.click_at(*RIO)
        expect(user.title).to_have_text("Rio de Janeiro, RJ")
        user.search("Juiz de Fora")
        expect(user.title).to_have_text("Juiz de Fora, MG")
    user.search("alter do chao")
    user.map.wait_for_function("map.getZoom() >= 10 && map.getZoom() <= 12")
    user.set_view(*MANAUS, 8)
    user.map.locator("#map_div").press("Enter")
    expect(user.title).to_contain_text("Manaus")
    user.search("Paraná")
    expect(user.title).to_have_text("Paraná")
    user.map.wait_for_function("map.getZoom() >= 6 && map.getZoom() <= 8")


def test_another_page_and_back_keeps_everything(visit):
    user = visit()
    size = user.map.evaluate("({...map.getSize()})")
    user.search("Xapuri")
    expect(user.title).to_have_text("Xapuri, AC")
    user.press("Add to list")
    user.choose("term-availability_pct", "99.9%")
    user.go("Study")
    user.go("Map")
    expect(user.title).to_have_text("Xapuri, AC")
    expect(user.verdict).to_contain_text("Not served")
    user.has_dots(1)
    user.map.wait_for_function("size => map.getSize().equals(size)", arg=size)
    assert size["x"] > 700 and size["y"] > 540
    assert user.parameters["availability_pct"] == "99.9"


@pytest.mark.parametrize("width", [1366, 390])
def test_the_map_comes_first_and_then_neither_moves_nor_loses_a_notice(visit, width):
    watch = """window.seen = new Set();
    setInterval(() => {
        const frame = document.querySelector("iframe");
        if (frame?.contentDocument?.querySelector("[data-drawn]")) seen.add(frame.getBoundingClientRect().y);
    }, 10)"""
    user = visit("?dish_m=99", before=watch, viewport={"width": width, "height": 768})
    expect(user.page.locator(".scatterlayer .trace")).to_have_count(5)
    user.sees("dish_m must be")
    assert user.page.evaluate("Math.max(...seen) - Math.min(...seen)") < 2


def test_a_double_click_zooms_and_leaves_the_answer_where_it_was(visit):
    user = visit()
    zoom = user.view()[2]
    with user.running():
        user.page.mouse.dblclick(*pixel_of(user.page, -7, -53), delay=60)
    user.map.wait_for_function(f"map.getZoom() > {zoom}")
    user.settle()
    expect(user.title).to_have_text("Brasília, DF")


def test_present_hides_the_controls_still_takes_clicks_and_ends_with_escape(visit):
    user = visit()
    for page in ("Map", "Brazil", "Network"):
        user.go(page)
        usual_px = user.title.bounding_box()["height"]
        user.press("Present")
        expect(user.page.get_by_test_id("stHeader")).to_be_hidden()
        assert user.page.evaluate("Boolean(document.fullscreenElement)") and user.parameters["present"] == "1"
        assert user.title.bounding_box()["height"] > 1.1 * usual_px
        user.map.wait_for_function("map.getSize().y >= 767")
        before = user.page.locator(".st-key-stage-panel").inner_text()
        user.click_at(-5, -53)
        assert user.page.locator(".st-key-stage-panel").inner_text() != before
        with user.running():
            user.page.keyboard.press("Escape")  # in the map's frame, which has the focus
        expect(user.page.get_by_test_id("stHeader")).to_be_visible()
        assert "present" not in user.parameters


def test_the_keyboard_reaches_the_search_the_terms_and_the_tabs(visit):
    user = visit("?lang=pt")
    expect(user.page.locator("html")).to_have_attribute("lang", "pt-BR")
    keys = user.page.keyboard
    user.search("Manaus")

    def tab_to(selector):
        for _ in range(20):
            keys.press("Tab")
            if user.page.evaluate("each => Boolean(document.activeElement.closest(each))", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    tab_to(".st-key-term-dish_m")
    keys.press("Enter")
    user.page.wait_for_function("document.activeElement.closest('[role=menu]')")
    user.settle()
    keys.press("ArrowDown")
    expect(user.page.get_by_role("menuitem").nth(1)).to_be_focused()
    with user.running():
        keys.press("Enter")
    assert user.parameters["dish_m"] == "1.0"
    expect(user.page.locator(".st-key-term-dish_m button:visible")).to_be_focused()
    tab_to(".st-key-tabs")
    keys.press("ArrowRight")
    with user.running():
        keys.press("Space")
    user.sees("Horas fora do ar em cada mês")
