"""The browser's store, with a dictionary in the browser's place; and what a visitor costs after leaving."""

import gc
import weakref

import pytest

from dashboard.work import results
from dashboard.work.link import link_of
from dashboard.work.query_params import parameters_of, work_from
from dashboard.work.restoring import take_back
from dashboard.work.saving import Autosave, Snapshot
from dashboard.work.state import SeparateReason, Work
from dashboard.work.view_state import Comparison
from sgdc_core.errors import InputError
from sgdc_core.planning.rules import parse_rules
from tests.helpers import gxt, sites_in

ACRE = "Nome;Município;UF;INEP\nIpê;Xapuri;AC;001\nSeringal;Feijó;AC;002\n"


class Browser:
    def __init__(self, work):
        snapshot = Snapshot(work.snapshot({}), "first", 1)
        self.record, self.files = snapshot.record(), snapshot.files()

    def give_back(self, work, **changes):
        autosave = Autosave.of(work)
        take_back({"record": self.record | changes}, self.files, work, autosave)
        autosave.notice_changes(work)
        return autosave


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
    work.view_state.table.sorted_by, work.view_state.table.descending = "name", True
    return Browser(work)


def test_work_comes_back_whole_and_is_not_saved_again_until_it_changes(browser):
    autosave = browser.give_back(work := Work("en"))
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
    assert (work.view_state.table.sorted_by, work.view_state.table.descending) == ("name", True)
    assert (autosave.snapshot.version, autosave.damaged_record, work.history, dict(work.flashes)) == (
        0,
        None,
        [],
        {},
    )
    work.change(dish_m=1.5)
    autosave.notice_changes(work)
    assert (autosave.snapshot.version, autosave.snapshot.record_id) == (1, "first")


def test_a_links_settings_are_shown_with_the_list_and_saved_separately(browser):
    autosave = browser.give_back(
        work := work_from({"lat": "-3", "lon": "-60", "availability_pct": "99", "dish_m": "99"}, "en")
    )
    assert (work.sites["name"].tolist(), work.scenario.availability_pct, work.scenario.dish_m) == (
        ["Ipê", "Seringal"],
        99,
        0.8,
    )
    assert "dish_m must be" in str(work.flashes)
    record = autosave.snapshot.record()
    assert (record["apart"], record["id"] == "first") == (
        SeparateReason.LINKED_SETTINGS,
        False,
    )


def test_a_senders_own_link_opens_their_work_though_its_list_has_fewer_columns(browser):
    browser.give_back(sender := Work("en"))
    sender.use_footprints(None)
    sender.clear_selection()
    opened = work_from(parameters_of(sender) | {"sites": link_of(sender).text}, "en")
    Browser(sender).give_back(opened)
    assert opened.separate_reason is None and opened.sites["INEP"].tolist() == ["001", "002"]
    assert list(opened.sites) == list(sender.sites)


def test_another_list_gets_a_record_of_its_own_which_names_the_last_change(browser):
    autosave = browser.give_back(work := Work("en"))
    work.replace_sites(sites_in("name,lat,lon\nNew,-9,-50"), "new.csv")
    autosave.notice_changes(work)
    record = autosave.snapshot.record()
    assert record["id"] != "first" and "new.csv" in record["last_change"]["pt"]


def test_a_reload_takes_a_change_that_the_browser_had_not_stored_from_the_previous_session(browser):
    previous = browser.give_back(earlier := Work("en"))
    earlier.change(dish_m=1.5)
    previous.notice_changes(earlier)
    found = {"record": browser.record, "is_reload": True, "saved_version": 0, "change_lost": True}
    for snapshot, dish_m, notices in ((previous.snapshot, 1.5, 0), (None, 1.2, 1)):
        work = Work("en")
        take_back(found, browser.files, work, Autosave.of(work), lambda _, kept=snapshot: kept)
        assert (work.scenario.dish_m, len(work.sites), len(work.flashes["page"])) == (dish_m, 2, notices)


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
        ({"gave_up": True, "sites": "lost"}, "interrupted three times", False),
    ],
)
def test_saved_data_is_checked_like_an_upload_and_set_aside(browser, change, cause, list_survives):
    autosave = browser.give_back(work := Work("en"), **change)
    assert cause in str(work.flashes)
    assert (len(work.sites), autosave.damaged_record) == (2 if list_survives else 4, "first")


def test_a_list_that_could_not_come_back_is_not_saved_and_the_download_is_offered(screen, monkeypatch):
    monkeypatch.setattr("sgdc_core.io.packed_list.MAX_UNPACKED_MB", 0)
    user = screen("sites")
    user.import_list(ACRE)
    with pytest.raises(InputError, match="more than the limit"):
        user.session.autosave.snapshot.record()
    assert "Seringal" in user.download("Download my work", within="save-failure").decode()


@pytest.mark.parametrize("page", ["sites", "map", "network"])
def test_a_visitor_who_has_left_holds_no_results_and_can_come_back(screen, page):
    user = screen("sites?contention=1&plan_mbps=200")
    user.import_list(ACRE + "Ipê;Xapuri;AC;003\n" * 9)
    user.go(page)
    links, before = weakref.ref(results.listing(user.work)), user.text()
    user.session.drop_results()
    gc.collect()
    assert links() is None
    user.rerun()
    assert user.text() == before
