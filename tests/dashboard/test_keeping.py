"""The browser's store, with a dictionary in the browser's place; and what a visitor costs after leaving."""

import base64
import gc
import weakref

import pytest

from dashboard.work import results, session_cleanup
from dashboard.work.address import session_from
from dashboard.work.keeping import Keeping
from dashboard.work.state import Apart, Work
from dashboard.work.view_state import Comparison
from sgdc_core.planning.rules import parse_rules
from tests.helpers import gxt, sites_in

ACRE = "Nome;Município;UF;INEP\nIpê;Xapuri;AC;001\nSeringal;Feijó;AC;002\n"
FILES = "sites", "existing", "footprints"


class Browser:
    def __init__(self, work, piece_bytes=100):
        self.files, self.piece_bytes = {}, piece_bytes
        keeping = Keeping.of(work)
        keeping.hear(work, found={})
        self.record = keeping.say(self.serve)["record"] | {"id": "first"}
        for name in FILES:
            self.record[name] = self.record.get(name) and self.record[name]["url"]

    def serve(self, content, purpose):
        self.files[purpose] = content
        return purpose

    def piece(self, digest, offset):
        if digest not in self.files:
            return {"digest": digest, "offset": offset}
        data = base64.b64encode(self.files[digest][offset : offset + self.piece_bytes]).decode()
        return {"digest": digest, "offset": offset, "size": len(self.files[digest]), "data": data}

    def give_back(self, work, meanwhile=None, **changes):
        keeping, record = Keeping.of(work), self.record | changes
        if meanwhile:
            meanwhile()
        first = {name: record[name] and self.piece(record[name], 0) for name in FILES}
        keeping.hear(work, found={"record": record | first})
        while wanted := (said := keeping.say(lambda *_: ""))["wanted"]:
            assert said["record"] is None
            for _ in range(2):  # a piece may come twice
                keeping.hear(work, piece=self.piece(**wanted))
        return said


@pytest.fixture
def browser():
    work = Work("en")
    work.replace_sites(sites_in(ACRE))
    work.change(dish_m=1.2)
    work.use_footprints(gxt("K7").encode(), "telebras.gxt")
    work.set_request("first", parse_rules("spread"))
    work.view_state.comparison = Comparison(True, typed={"dish_m": "1,5"})
    work.narrow("states", ["AC"])
    work.tick(work.site_ids[1:])
    return Browser(work)


def test_work_comes_back_in_pieces_and_is_not_saved_again_until_it_changes(browser):
    said = browser.give_back(work := Work("en"))
    assert (work.sites["INEP"].tolist(), work.scenario.dish_m, work.layout.source) == (
        ["001", "002"],
        1.2,
        "telebras.gxt",
    )
    assert (work.ticked_rows.tolist(), work.filters.states, str(*work.request.first)) == (
        [1],
        ("AC",),
        "spread",
    )
    assert work.view_state.comparison == Comparison(True, typed={"dish_m": "1,5"})
    assert (said["record"], said["unopened"], work.history, dict(work.flashes)) == (None, None, [], {})


def test_a_links_settings_are_shown_with_the_list_and_saved_apart(browser):
    said = browser.give_back(
        work := session_from({"lat": "-3", "lon": "-60", "availability_pct": "99", "dish_m": "99"}, "en")
    )
    assert (work.sites["name"].tolist(), work.scenario.availability_pct, work.scenario.dish_m) == (
        ["Ipê", "Seringal"],
        99,
        0.8,
    )
    assert "dish_m must be" in str(work.flashes)
    assert (said["record"]["apart"], said["record"]["id"] == "first") == (Apart.LINKED_SETTINGS, False)


def test_a_setting_changed_during_a_slow_restore_joins_the_saved_work(browser):
    work = Work("en")
    said = browser.give_back(work, meanwhile=lambda: work.change(contention=7))
    assert (len(work.sites), work.scenario.dish_m, work.scenario.contention) == (2, 1.2, 7)
    assert (said["record"]["id"], said["record"]["apart"]) == ("first", None)


def test_a_list_begun_during_a_slow_restore_is_kept_apart(browser):
    work = Work("en")
    said = browser.give_back(work, meanwhile=lambda: work.replace_sites(sites_in("name,lat,lon\nNew,-9,-50")))
    assert (work.sites["name"].tolist(), said["record"]["apart"]) == (["New"], Apart.STARTED_EARLY)
    assert said["record"]["id"] != "first"


def test_a_record_is_sent_until_the_browser_confirms_that_version():
    keeping = Keeping.of(work := Work("en"))
    work.change(dish_m=1.2)
    assert keeping.say(str)["record"] is None  # the browser has not yet said what it holds
    keeping.hear(work, found={})
    old = keeping.say(str)["version"]
    work.change(dish_m=1.5)
    new = keeping.say(str)["version"]
    keeping.confirm({"version": old})
    assert "dish_m = 1.5" in keeping.say(str)["record"]["settings"] and not keeping.is_saved
    keeping.confirm({"version": new})
    assert keeping.say(str)["record"] is None and keeping.is_saved


def test_a_scenarios_other_beams_are_named_on_every_page_until_that_is_settled(screen):
    user = screen("settings")
    scenario = user.download("Save the scenario")
    user.upload("telebras.gxt", gxt("K7"), which=1)
    user.upload("saved.toml", scenario)
    for page in ("settings", "map", "sites"):
        user.go(page)
        user.sees("saved with the modelled beams, but the footprints of “telebras.gxt” are in use")
    Browser(user.work).give_back(restored := Work("en"))
    assert restored.scenario_beams.name == "modelled"
    user.press("Go back to the modelled beams")
    assert "was saved with" not in user.text()


@pytest.mark.parametrize(
    ("change", "cause", "list_survives"),
    [
        ({"settings": "dish_m = 99"}, "dish_m must be", True),
        ({"selection": '{"text": "", "states": ["XX"]}'}, "selection is damaged", True),
        ({"comparison": "[]"}, "before and after is damaged", True),
        ({"format_version": 9}, "Update the program", False),
        ({"sites": "lost"}, "could not be restored", False),
        ({"gave_up": True}, "interrupted three times", False),
    ],
)
def test_saved_data_is_checked_like_an_upload_and_set_aside(browser, change, cause, list_survives):
    said = browser.give_back(work := Work("en"), **change)
    assert cause in str(work.flashes)
    assert (len(work.sites), said["unopened"]) == (2 if list_survives else 4, "first")


def test_a_list_that_could_not_come_back_is_not_saved_and_the_download_is_offered(screen, monkeypatch):
    monkeypatch.setattr("sgdc_core.io.packed_list.MAX_UNPACKED_MB", 0)
    user = screen("sites")
    user.visit.keeping.hear(user.work, found={})
    user.import_list(ACRE)
    user.sees("cannot be saved in this browser")
    assert "Seringal" in user.download("Download my work").decode()


@pytest.mark.parametrize("page", ["sites", "map", "network"])
def test_a_visitor_who_has_left_holds_no_results_and_soon_no_list(screen, page):
    user = screen("sites?contention=1&plan_mbps=200")
    user.visit.keeping.hear(user.work, found={})
    user.import_list(ACRE + "Ipê;Xapuri;AC;003\n" * 9)
    user.go(page)
    links, sites = weakref.ref(results.listing(user.work)), weakref.ref(user.work.sites)
    session_cleanup.leave(user.visit, "session")
    gc.collect()
    assert (links(), sites() is None) == (None, False)
    session_cleanup._let_go(user.visit, user.visit.runs)
    assert sites() is not None  # the browser has not confirmed it
    user.visit.keeping.confirm({"version": user.visit.keeping.version})
    session_cleanup._let_go(user.visit, user.visit.runs)
    assert sites() is None
    user.go("sites")
    assert user.has_no_list
