"""The work outlasts a reload, a closed tab and a restarted server, and travels in links."""

import base64
import gzip
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import serving_dashboard
from sgdc_core.io.scenario_file import load_scenario
from tests.helpers import gxt, in_brazil

ACRE = "Nome;Município;UF;INEP\nIpê;Xapuri;AC;001\nSeringal;Feijó;AC;002\n"
BAHIA = "Nome;lat;lon\nCaatinga;-10;-40\n"
SPOIL_FILES = """() => new Promise(done => {
    indexedDB.open("sgdc").onsuccess = ({target}) => {
        const writing = target.result.transaction("files", "readwrite"), files = writing.objectStore("files");
        files.getAllKeys().onsuccess = ({target}) => target.result.forEach(key => files.put(new Blob(["spoilt"]), key));
        writing.oncomplete = done;
    };
})"""
SET_ASIDE = """() => new Promise(done => {
    indexedDB.open("sgdc").onsuccess = ({target}) => {
        const files = target.result.transaction("files").objectStore("files");
        files.getAll(IDBKeyRange.bound("aside-", "aside.")).onsuccess = ({target}) =>
            done(Promise.all(target.result.map(file => new Blob([file]).text())));
    };
})"""


def with_work(visit, content=ACRE, count=2, **options):
    user = visit("settings", **options)
    user.upload("telebras.gxt", gxt("K7").encode(), which=1)
    user.type("Dish diameter (m)", "1.2")
    user.go("Sites")
    user.import_list(content)
    user.has_saved(count)
    return user


def has_the_work(user):
    user.sees("Footprints from telebras.gxt")
    user.sees("Dish diameter: 1.2 m")
    user.has_sites("Ipê", "Seringal")


def test_each_tab_keeps_its_work_through_a_reload_and_its_closing_until_it_is_forgotten(visit):
    first = with_work(visit)
    second = visit("sites", beside=first)
    has_the_work(second)
    second.import_list(BAHIA)
    second.has_saved(1)
    first.page.reload()
    has_the_work(first)
    first.page.close()
    second.page.reload()
    second.has_sites("Caatinga")
    second.page.close()

    third = visit("settings", beside=first)
    third.sees("With the list (rows: 1)")
    expect(third.page.locator(".st-key-earlier-work li").first).to_contain_text("sites: 2 · Ipê")
    third.page.locator(".st-key-earlier-work").get_by_role("button", name="Open").first.click()
    third.sees("With the list (rows: 2)")
    third.go("Sites")
    has_the_work(third)
    assert b"Xapuri,AC,001" in third.download("Download")
    third.go("Settings")
    third.open_panel("Forget all")
    third.page.get_by_role("button", name="Yes, erase").click()
    third.sees("Nothing is saved in this browser now")
    fourth = visit("sites", beside=first)
    fourth.has_no_list()
    fourth.with_examples().sees("The beams are modelled")


def test_work_of_over_20_mb_outlasts_a_reload_and_a_restarted_server(visit, tmp_path):
    noise = np.random.default_rng(0).bytes
    notes = [base64.b64encode(noise(30_000), b"_.").decode() for _ in range(900)]
    content = in_brazil(900).assign(name=[f"Escola {n}" for n in range(900)], obs=notes).to_csv(index=False)
    assert len(gzip.compress(content.encode(), 1)) > 26e6

    def has_it_whole(user):
        user.sees("of 900 sites")
        user.sees("Footprints from telebras.gxt")
        user.sees("Dish diameter: 1.2 m")
        assert user.brief()["obs"].tolist() == notes

    with serving_dashboard(tmp_path / "first.log") as base:
        user = with_work(visit, content, 900, base=base)
        user.page.reload()
        has_it_whole(user)
        user.open_panel("Import")
        user.upload("acre.csv", ACRE.encode())
        before = user.has_stored()
    with serving_dashboard(tmp_path / "second.log", int(base.rpartition(":")[2])):
        user.outlasts_restart(before)
        has_it_whole(user)
        user.sees("Choose the file again")
        expect(user.page.get_by_test_id("stFileChip")).to_have_count(0)
        user.import_list(ACRE)
        user.has_saved(2)
        visit("sites", base=base, beside=user).has_sites("Ipê", "Seringal")
    assert "Traceback" not in (tmp_path / "second.log").read_text()


def test_a_record_that_cannot_be_opened_is_set_aside_and_blocks_nothing(visit):
    user = visit("sites")
    user.import_list(ACRE)
    user.has_saved(2)
    user.page.evaluate(SPOIL_FILES)
    user.page.reload()
    user.sees("is set aside")
    user.has_no_list()
    user.import_list(ACRE)  # the same list, and so the same digest
    user.has_saved(2)
    assert user.page.evaluate(SET_ASIDE) == ["spoilt"]
    user.page.reload()
    user.has_sites("Ipê", "Seringal")
    expect(user.page.get_by_text("is set aside")).to_have_count(0)
    user.go("Settings")
    user.sees("could not be opened")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (
            "indexedDB.open = window.BroadcastChannel = function () { throw new DOMException('', 'SecurityError') }",
            "SecurityError",
        ),
        (
            "IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError') }",
            "its storage is full",
        ),
    ],
)
def test_a_browser_that_cannot_save_says_so_and_offers_the_download(visit, fault, cause):
    user = visit("sites", before=fault)
    expect(user.page.get_by_text("cannot be saved")).to_have_count(0)
    user.import_list(ACRE)
    user.sees(f"cannot be saved in this browser ({cause}")
    assert load_scenario(user.download("Download my work")).sites["name"].tolist() == ["Ipê", "Seringal"]


def test_a_link_holds_the_view_and_a_short_list(visit):
    sender = visit("sites")
    sender.import_list(ACRE)
    sender.go("Map")
    sender.set_view(-9.5, -69, 7)
    link = sender.copied_link()
    assert "view=-9.5,-69,7" in link
    receiver = visit(link)
    receiver.has_dots(2)
    assert receiver.view() == pytest.approx([-9.5, -69, 7], abs=0.02)
    receiver.has_saved(2)
    receiver.page.reload()
    receiver.arrive()
    assert receiver.view() == pytest.approx([-9.5, -69, 7], abs=0.02)
    expect(receiver.page.get_by_text("Back to my work")).to_have_count(0)
    receiver.go("Sites")
    receiver.has_sites("Ipê", "Seringal")
    receiver.page.close()

    sender.go("Sites")
    sender.import_list(in_brazil(26).to_csv(index=False))
    sender.go("Map")
    assert "sites=" not in sender.copied_link()
    expect(sender.map.locator(".message")).to_contain_text("without the list: 26 sites")


def test_back_and_forward_step_through_the_places(visit):
    user, places = visit(), {}
    for town, dish in (("Manaus", "1.2 m"), ("Xapuri", "1.5 m"), ("Recife", "1.8 m")):
        user.search(town)
        expect(user.title).to_contain_text(town)
        user.settle()
        user.choose("term-dish_m", dish)
        places[town] = [float(user.parameters[name]) for name in ("lat", "lon")]
    for step, town in (
        (user.page.go_back, "Xapuri"),
        (user.page.go_back, "Manaus"),
        (user.page.go_forward, "Xapuri"),
        (user.page.go_forward, "Recife"),
    ):
        step()
        expect(user.title).to_contain_text(town)
        user.settle()
        place = [float(user.parameters[name]) for name in ("lat", "lon")]
        assert place == pytest.approx(places[town])
        user.map.wait_for_function("at => map.getBounds().contains(at)", arg=place)


def test_back_and_forward_across_pages(visit):
    user = visit()
    user.search("Xapuri")
    expect(user.title).to_have_text("Xapuri, AC")
    user.go("Sites")
    user.with_examples()
    for _ in range(3):
        user.page.go_back()
        expect(user.title).to_have_text("Xapuri, AC")
        user.settle()
        user.page.go_forward()
        user.sees("4 of 4 sites can be served")
        user.settle()
    user.page.go_back()
    user.page.go_back()
    expect(user.title).to_have_text("Brasília, DF")


def test_a_list_that_a_region_replaced_can_be_brought_back_even_after_a_reload(visit):
    user = visit("sites")
    user.import_list(ACRE)
    user.has_saved(2)

    def load_the_south():
        user.open_panel("Import")
        user.press(re.compile("^South$"))

    for _ in range(2):
        load_the_south()
        user.has_saved(1191)
        user.press("Undo: change of list")
        user.has_sites("Ipê", "Seringal")
    load_the_south()
    user.has_saved(1191)
    visit("settings", beside=user).sees("sites: 2 · Ipê")
