"""Requests that leave the browser together, or arrive late. None may lose a click, or make one up."""

import re

from playwright.sync_api import expect

from sgdc_core.study.tables import study_sites
from tests.helpers import schools

WITH_A_RECEIPT = """button => {
    sgdcStorage.receipt("saved", {version: 0, earlier: []});
    button.click();
}"""
# The timers of after_layouts.js are held, for the test to fire together, as they do on a busy computer.
HOLD_TIMERS = """{
    const {setInterval: start, clearInterval: stop} = window;
    window.held = new Set();
    window.setInterval = (tick, ms) => {
        if (!String(tick).includes("idleMs")) return start(tick, ms);
        held.add(tick);
        return tick;
    };
    window.clearInterval = (timer) => held.delete(timer) || stop(timer);
}"""
FIRE_TOGETHER = "for (let turn = 0; turn < 100; turn++) for (const tick of [...held]) tick()"


def test_no_click_or_request_is_lost_for_leaving_with_another(visit):
    user = visit("sites?plan_mbps=300", before=HOLD_TIMERS)
    user.import_list(schools(300))
    user.set_share(42)
    user.set_share(30)
    user.has_confirmed()
    with user.running():
        user.page.locator(".st-key-undo-last button").evaluate(WITH_A_RECEIPT)
    expect(user.term("share")).to_contain_text("42%")  # one step back, not two

    user.press("Who is served")
    user.page.wait_for_function("held.size === 2")
    user.has_confirmed()
    user.page.wait_for_function(f"() => {{ {FIRE_TOGETHER}; return !held.size; }}")
    expect(user.page.locator(".st-key-layouts-sentence")).to_be_visible()
    expect(user.page.locator(".st-key-layouts-states")).to_be_visible()

    with user.page.expect_download() as started:
        user.page.locator(".st-key-get-brief button").evaluate(WITH_A_RECEIPT)
    assert started.value.suggested_filename.endswith("300-sites.csv")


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
    expect(user.page.locator(".st-key-undo-last")).not_to_contain_text(re.compile("name|position"))
    user.has_sites(*study_sites()["name"])


WITH_ITS_REQUEST_LOST = """link => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = () => {};
    link.click();
    WebSocket.prototype.send = send;
    sgdc.tell("reconnected", true);
}"""
KEEP_A_RECEIPT = """async () => {
    sgdcStorage.receipt("saved", {version: 0, earlier: []});
    await new Promise((sent) => setTimeout(sent));
    window.lateReceipt = lastRequest;
}"""


def test_a_receipt_that_names_the_old_page_does_not_undo_a_change_of_page(visit):
    user = visit(before=KEEP_REQUESTS)
    user.press("Add to list")
    user.has_confirmed()
    user.page.evaluate(KEEP_A_RECEIPT)
    user.go("Study")
    user.page.evaluate("lateReceipt()")
    user.press("Undo")
    user.rerun()
    assert user.page.title() == "SGDC-1 · Study"

    for name in ("Sites", "Settings", "Network", "Study"):
        user.page.get_by_test_id("stTopNavLink").filter(has_text=name).last.evaluate(WITH_A_RECEIPT)
        expect(user.page).to_have_title(f"SGDC-1 · {name}")
        user.settle()
        assert user.page.title() == f"SGDC-1 · {name}"

    # Where Streamlit keeps only the later of the two requests, the old page runs and the click is repeated.
    with user.running():
        user.page.get_by_test_id("stTopNavLink").filter(has_text="Sites").last.evaluate(WITH_ITS_REQUEST_LOST)
    expect(user.page).to_have_title("SGDC-1 · Sites")


# Adds a receipt to each request that Streamlit is about to send, once the saved work has been looked for.
WITH_EVERY_EDIT = """{
    const later = window.setTimeout;
    window.setTimeout = (call, ...rest) => {
        if (String(call).includes("flushScheduled") && document.documentElement.dataset.restored)
            queueMicrotask(() => sgdcStorage.receipt("saved", {version: 0, earlier: []}));
        return later(call, ...rest);
    };
}"""


def test_a_typed_value_and_a_file_that_leave_with_a_receipt_are_drawn(visit):
    user = visit("sites", before=WITH_EVERY_EDIT)
    user.import_list(schools(30))
    user.set_share(42)
    expect(user.term("share")).to_contain_text("42%")
    user.load_existing(schools(20, seed=2))
    expect(user.term("existing")).to_contain_text("20 already connected")
    user.tick(0)
    expect(user.scope).to_contain_text("1 site ticked")
