"""A tab owns what it shows, whatever other tabs, links and the server do."""

import os
import random
from contextlib import ExitStack
from typing import NamedTuple

from playwright.sync_api import expect

from benchmarks.harness import serving_dashboard
from tests.helpers import linked, sites_in

# The page's fetches of a list never end, as when a reload comes first.
STALL_SAVES = "() => { window.fetch = () => new Promise(() => {}); }"
# Holds the saved work back until the test lets it go.
HOLD_RESTORE = """{
    const fetchNow = window.fetch, released = new Promise((release) => { window.release = release; });
    window.fetch = async (url, options) => {
        if (String(url).endsWith("uploads/found")) await (window.isHeld = released);
        return fetchNow(url, options);
    };
}"""


class Work(NamedTuple):
    names: tuple
    share: int = 100
    is_separate: bool = False


def list_of(names):
    return "name,lat,lon\n" + "".join(f"{name},-1{n},-50\n" for n, name in enumerate(names))


def link_to(work):
    return f"sites?capacity_share_pct={work.share}&sites={linked(sites_in(list_of(work.names)))}"


def shows(user, work):
    user.has_sites(*work.names)
    share = "The whole satellite" if work.share == 100 else f"{work.share}% of the satellite"
    expect(user.term("share").locator("p")).to_have_text(share)
    expect(user.page.get_by_role("button", name="Back to my work")).to_have_count(int(work.is_separate))


class Tab:
    """A visitor's tab, and what it ought to show."""

    def __init__(self, user, work):
        self.user, self.work, self.own, self.history = user, work, work, []

    def _becomes(self, work):
        self.history.append(self.work)
        self.work = work

    def import_list(self, number):
        names = (f"A{number}", f"B{number}", f"C{number}")
        self.user.import_list(list_of(names))
        self._becomes(self.work._replace(names=names))

    def rename(self, number):
        self.user.rename(0, f"New{number}")
        self.history = []  # unticking the row is a step too
        self.work = self.work._replace(names=(f"New{number}", *self.work.names[1:]))

    def set_share(self, number):
        self.user.set_share(number + 1)
        self._becomes(self.work._replace(share=number + 1))

    def undo(self, number):
        if not self.history:
            self.import_list(number)
        self.user.press("Undo")
        self.work = self.history.pop()

    def open_link(self, number):
        self.user.has_stored()
        self.own = self.own if self.work.is_separate else self.work
        self.work, self.history = Work((f"Theirs{number}",), 99 - number, is_separate=True), []
        self.user.open(link_to(self.work))

    def go_back(self, number):
        if not self.work.is_separate:
            self.open_link(number)
        self.user.press("Back to my work")
        self.work, self.history = self.own, []

    def reload(self, _):
        self.user.page.reload()  # at once, saved or not
        self.user.arrive()
        self.history = []


def test_two_tabs_each_end_with_their_own_work(visit, tmp_path):
    """SGDC_SEED gives another order."""
    chance = random.Random(int(os.environ.get("SGDC_SEED", "1")))
    names = ["import_list", "rename", "set_share", "undo", "open_link", "go_back", "reload"]
    moves = [(tab, name) for tab in (0, 1) for name in names] + [(0, "restart")]
    chance.shuffle(moves)
    with ExitStack() as server:
        base = server.enter_context(serving_dashboard(tmp_path / "first.log"))
        first = Tab(visit("sites", base=base), Work(()))
        first.import_list(99)
        first.history = []
        first.user.has_stored()
        tabs = [first, Tab(visit("sites", base=base, beside=first.user), first.work)]
        for number, (which, name) in enumerate([*moves, (0, "reload"), (1, "reload")]):
            print(which, name)
            if name == "restart":
                sessions = [tab.user.has_stored() for tab in tabs]
                server.close()
                port = int(base.rpartition(":")[2])
                server.enter_context(serving_dashboard(tmp_path / "second.log", port))
                for tab, session in zip(tabs, sessions, strict=True):
                    tab.user.outlasts_restart(session)
                    tab.history = []
            else:
                getattr(tabs[which], name)(number)
            for tab in tabs:
                shows(tab.user, tab.work)
    assert not any("Traceback" in log.read_text() for log in tmp_path.glob("*.log"))


def test_a_link_or_a_bookmark_never_takes_the_place_of_your_work(visit):
    mine, theirs = Work(("Ipê", "Seringal"), 42), Work(("Caatinga",), 70, is_separate=True)
    user = visit("sites")
    bookmark = user.page.url.removeprefix(user.base + "/")
    user.import_list(list_of(mine.names))
    user.set_share(42)
    user.has_stored()

    user.open(bookmark)
    shows(user, mine._replace(share=100, is_separate=True))
    user.set_share(10)
    user.has_stored()
    other = visit(link_to(theirs), beside=user)
    shows(other, theirs)
    other.has_stored()
    user.open("sites")
    shows(user, mine)

    other.press("Make this my work")
    other.has_stored()
    later = visit("sites", beside=user)
    shows(later, theirs._replace(is_separate=False))
    later.go("Settings")
    later.sees("sites: 2 · Ipê")


def test_a_save_shows_while_it_is_pending_and_outlasts_a_reload_which_shows_no_other_list_meanwhile(visit):
    user = visit("sites")
    user.upload("list.csv", b"sep=;\nname;lat;lon;UF\nIp\xea;-10;-50;MT\n")
    user.page.evaluate(STALL_SAVES)
    user.press("Use this list")
    expect(user.page.locator("html")).to_have_attribute("data-saving", "")
    notes = user.page.locator(".st-key-findings summary").inner_text()
    assert "note" in notes
    user.page.reload()
    user.has_sites("Ipê")
    user.has_saved(1)

    user.page.add_init_script(HOLD_RESTORE)
    user.page.reload()
    user.page.wait_for_function("!!window.isHeld")
    user.settle()
    expect(user.page.locator(".st-key-first-steps")).to_be_hidden()
    user.page.evaluate("release()")
    user.arrive()
    user.set_share(42)
    shows(user, Work(("Ipê",), 42))
    expect(user.page.locator(".st-key-findings summary")).to_have_text(notes, use_inner_text=True)
    user.has_stored()
    shows(visit("sites", beside=user), Work(("Ipê",), 42))


def test_no_list_is_evicted_and_one_that_a_tab_shows_is_not_deleted(visit):
    keeper = visit("sites")
    keeper.import_list(list_of(["Ipê"]))
    keeper.has_stored()
    trier = visit("sites", beside=keeper)
    for number in range(11):
        trier.import_list(list_of([f"Trial{number}"]))
    trier.has_stored()
    trier.go("Settings")
    lines = trier.page.locator(".st-key-earlier-work li")
    expect(lines).to_have_count(11)
    for line, left in ((0, 10), (9, 10)):
        lines.nth(line).locator("summary").click()
        lines.nth(line).get_by_role("button", name="Yes, delete it for good").click()
        expect(lines).to_have_count(left)
    trier.sees("Another open tab shows that work")
    keeper.page.reload()
    keeper.has_sites("Ipê")

    trier.open_panel("Forget all")
    trier.page.get_by_role("button", name="Yes, erase").click()
    trier.page.wait_for_function("!document.documentElement.dataset.savedSites")
    keeper.page.reload()
    keeper.sees("no longer in the browser")
