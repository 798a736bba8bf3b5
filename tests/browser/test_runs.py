"""Only a visitor's action starts a run, and no click is lost or made up."""

import io
import re
import sys

from playwright.sync_api import expect
from pptx import Presentation

from benchmarks.harness import serving
from sgdc_core.study.tables import study_sites
from tests.helpers import ROOT, schools

COUNT_MESSAGES = """{
    const send = WebSocket.prototype.send;
    window.sent = 0;
    WebSocket.prototype.send = function (message) {
        window.sent += 1;
        send.call(this, message);
    };
}"""


def test_a_click_sends_one_message_and_an_idle_page_none(visit):
    user = visit("sites?plan_mbps=300", before=COUNT_MESSAGES)
    user.import_list(schools(300))

    def messages_of(move):
        user.has_stored()
        before = user.page.evaluate("sent")
        move()
        user.has_stored()
        user.page.wait_for_timeout(500)
        return user.page.evaluate("sent") - before

    assert messages_of(lambda: user.page.wait_for_timeout(3000)) == 0
    for move in (
        lambda: user.tick(0),
        user.brief,
        lambda: user.press("Clear"),
        lambda: user.press("How sure"),
        lambda: user.go("Map"),
        lambda: user.click_at(-20, -38),
        lambda: user.press("Add to list"),
        lambda: user.press("Undo"),
    ):
        assert messages_of(move) == 1
    assert messages_of(lambda: user.set_view(-9, -50, 6)) == 0


def test_quick_clicks_lose_no_work_and_no_file_on_a_host_that_forces_fast_reruns(visit, tmp_path):
    command = [sys.executable, "-m", "streamlit", "run", "dashboard/app.py", "--runner.fastReruns=true"]
    command += ["--server.address=127.0.0.1", "--server.headless=true"]
    with serving(command, "--server.port", ROOT, tmp_path / "log") as base:
        user = visit("sites", base=base)
        user.import_list(schools(300))
        user.click(user.page.locator(".st-key-selection").get_by_test_id("stPopoverButton").last)
        with user.page.expect_download() as started:
            user.press("Slides (PowerPoint)")
            for name in ("Network", "Study", "Brazil", "Map"):
                user.page.get_by_test_id("stTopNavLink").filter(has_text=name).last.click()
        assert len(Presentation(io.BytesIO(started.value.path().read_bytes())).slides) > 3
        user.has_dots(300)
        user.press("Add to list")
        user.has_saved(301)
        user.page.reload()
        user.has_dots(301)
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_ticks_outlast_escape_and_with_the_sort_a_reload(visit):
    user = visit("sites")
    user.import_list("name,lat,lon\nB,-3,-60\nC,-4,-61\nA,-5,-62\n")
    user.tick(1)
    user.page.keyboard.press("Escape")
    corner = user.table.bounding_box()
    user.page.mouse.move(corner["x"] + 50, corner["y"] + 17, steps=15)
    with user.running():
        user.table.click(position={"x": 50, "y": 17})
    user.has_sites("A", "B", "C")
    user.has_stored()
    user.page.reload()
    user.has_sites("A", "B", "C")
    expect(user.scope).to_have_text("C")


# Keeps the page's requests, so that one can be sent again as if it had been slow on its way.
KEEP_REQUESTS = """{
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (request) {
        const copy = request.slice();
        window.lastRequest = () => send.call(this, copy);
        send.call(this, request);
    };
}"""
KEEP_A_REQUEST = """async () => {
    sgdc.tell("reconnected", true);
    await new Promise((sent) => setTimeout(sent));
    window.lateRequest = lastRequest;
}"""


def test_a_late_request_edits_nothing_through_controls_that_have_gone(visit):
    user = visit("sites", before=KEEP_REQUESTS).with_examples()
    user.tick(1)
    user.type("Name", "Pampa")
    with user.running():
        user.page.evaluate(KEEP_A_REQUEST)
    user.press("Remove 1")
    user.press("Undo: removal of 1 site")
    user.press("Undo")  # the name, so that the row's editor is drawn anew
    user.tick(1)
    with user.running():
        user.page.evaluate("lateRequest()")
    expect(user.page.locator(".st-key-undo-last", has_text=re.compile("name|position"))).to_have_count(0)
    user.has_sites(*study_sites()["name"])
