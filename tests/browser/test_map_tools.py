"""Finding one's way on the map, picking from it, and presenting it."""

import io
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import pixel_of, serving_dashboard

HOSTILE = "<img src=x onerror=alert(1)> :red[x] ![a](http://127.0.0.1:9/a.png)"
LIST = f"Nome;lat;lon;INEP\nEscola Ipê;-3,1;-60;13000001\nTapajós;-2,5;-54,9;15000002\n{HOSTILE};-5,4;-49,1;15000003\n"
MAGENTA = (255, 0, 255)


def share_of(picture, color):
    return (np.asarray(picture) == color).all(axis=2).mean()


def with_list(visit):
    user = visit("sites")
    user.page.on("dialog", lambda dialog: user.faults.append("a script ran"))
    user.import_list(LIST)
    user.go("Map")
    user.has_dots(3)
    return user


def select(user, kind):
    user.map.get_by_text("Select", exact=True).click()
    user.map.get_by_role("button", name=kind).click()


def test_detail_arrives_only_as_one_zooms_in(visit):
    user = visit()
    container, names = user.map.locator("#map_div"), user.map.locator(".leaflet-labels-pane canvas")
    assert container.get_attribute("data-detail") is None
    user.set_view(-2.44, -54.7, 9)
    user.map.wait_for_function("document.querySelector('#map_div').dataset.detail?.split(' ').length >= 3")
    assert (
        {"water", "towns", "PA"}
        <= set(container.get_attribute("data-detail").split())
        <= {"water", "towns", "PA", "AM", "AP"}
    )
    assert {"Santarém", "Alter do Chão", "Belterra"} <= set(names.get_attribute("aria-label").split(", "))
    expect(user.map.locator(".leaflet-control-scale-line")).to_have_text("30 km")
    expect(container).to_have_attribute("data-tint", "0.25")
    assert share_of(user.picture(), (0xB4, 0xD3, 0xEA)) > 0.03  # the Amazon and the Tapajós
    user.page.reload()
    user.map.wait_for_function("map.getZoom() === 9 && map.getCenter().distanceTo([-2.44, -54.7]) < 1000")


@pytest.fixture
def tile_server():
    Image.new("RGB", (256, 256), MAGENTA).save(png := io.BytesIO(), "PNG")

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            self.wfile.write(png.getvalue())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", png.getvalue()
        server.shutdown()


def test_tiles_are_an_opt_in_with_their_credit(visit, tile_server, monkeypatch, tmp_path):
    monkeypatch.setenv("SGDC_TILE_URL", tile_server[0] + "/{z}/{x}/{y}.png")
    monkeypatch.setenv("SGDC_TILE_CREDIT", "© <b>Our team</b>")
    with serving_dashboard(tmp_path / "log") as base:
        user = visit(base=base)
        expect(user.map.locator(".leaflet-tile")).to_have_count(0)
        user.stand_ins = ("https://tile.openstreetmap.org/", "https://tiles.maps.eox.at/")
        user.page.route(
            lambda url: url.startswith(user.stand_ins), lambda route: route.fulfill(body=tile_server[1])
        )
        for choice, credit in (
            ("Streets", "OpenStreetMap contributors"),
            ("images", "EOX"),
            ("Your team", "© <b>Our team</b>"),
        ):
            user.choose("layers", choice)
            expect(user.map.locator(".credit")).to_contain_text(credit)
            expect(user.map.locator(".leaflet-tile-loaded").first).to_be_attached()
        assert share_of(user.picture(), MAGENTA) > 0.2


def test_a_box_a_beam_and_a_state_pick_the_listed_sites(visit):
    user = with_list(visit)
    select(user, "A box")
    user.page.mouse.move(*pixel_of(user.page, 0, -63))
    user.page.mouse.down()
    user.page.mouse.move(*pixel_of(user.page, -4, -53), steps=5)
    user.page.mouse.up()
    expect(user.scope).to_have_text("Escola Ipê, Tapajós")
    expect(user.map.locator("#map_div")).to_have_attribute("data-picked", "2")
    expect(user.title).to_have_text("Brasília, DF")
    select(user, "A beam")
    user.click_at(-3.1, -60.5)
    expect(user.scope).to_contain_text("beam 14, around Manaus")
    select(user, "A state")
    user.click_at(-7, -53)
    expect(user.scope).to_contain_text("Tapajós, <img")
    assert user.brief()["INEP"].tolist() == ["15000002", "15000003"]
    user.go("Sites")
    user.has_sites("Tapajós", HOSTILE)


def test_my_location(visit):
    user = visit(geolocation={"latitude": -10.6516, "longitude": -68.4969}, permissions=[])
    user.map.get_by_role("button", name="My location").click()
    expect(user.map.locator(".message")).to_contain_text("did not give your location")
    user.page.context.grant_permissions(["geolocation"])
    user.map.get_by_role("button", name="My location").click()
    expect(user.title).to_have_text("Xapuri, AC")


def test_a_hostile_name_stays_text_in_labels_links_and_the_picture(visit):
    user = with_list(visit)
    user.hover_at(-5.4, -49.1)
    expect(user.map.locator(".tip")).to_contain_text(HOSTILE)
    user.search("onerror")
    choice = user.page.locator(".st-key-found-0 button")
    expect(choice).to_contain_text("<img src=x onerror=alert(1)>")
    assert choice.locator("img, a").count() == 0
    choice.click()
    expect(user.title).to_have_text(HOSTILE)
    user.settle()
    picture = user.picture()
    assert picture.width > 1900 and share_of(picture, (0x00, 0x72, 0xB2)) > 0
    receiver = visit(user.copied_link())
    expect(receiver.title).to_have_text(HOSTILE)
    assert receiver.page.locator("img[src=x]").count() == user.map.locator("img[src=x]").count() == 0


def test_saved_pictures_carry_their_caption_under_names_in_the_users_language(visit):
    watch = """window.written = [];
    const {fillText} = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (...all) { written.push(all[0]); fillText.apply(this, all) }"""
    user = visit("?lang=pt&date=2001-01-15", before=watch, color_scheme="dark")
    user.page.locator(".st-key-cases").hover()
    with user.page.expect_download() as started:
        user.page.locator(".st-key-cases .modebar-btn").click()
    assert started.value.suggested_filename.startswith("sgdc-tres-casos-teoricos")
    assert share_of(Image.open(started.value.path()).convert("RGB"), (255, 255, 255)) > 0.6
    user.press("Adicionar à lista")
    with user.page.expect_download() as started:
        user.map.get_by_role("button", name="Imagem").click()
    assert started.value.suggested_filename.startswith("sgdc-mapa-a-lista-inteira-1-local-80cm-")
    for frame, own in ((user.page, "Brasília, DF"), (user.map, "Seu feixe, o 24")):
        written = " ".join(frame.evaluate("written"))
        assert all(
            words in written for words in (own, "SGDC-1", "99,5%", "são um modelo", "GeoNames (CC BY 4.0)")
        )
        assert "15/01/2001" not in written  # that date is for the sun outages
