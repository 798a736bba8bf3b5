import io
import re
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import click_map, map_frame, pixel_of, upload

_RUN = "document.querySelector('[data-run]')?.dataset.run"
_HAS_ARRIVED = f"{_RUN}?.startsWith(document.documentElement.dataset.restored)"
_SETTLE = """after => new Promise((done, fail) => {
    const deadline = Date.now() + 120000;
    let last, calm = 0;
    const check = () => {
        const run = RUN;
        if (Date.now() > deadline) return fail(new Error(`the page did not settle after run ${after}`));
        if (!document.querySelector("[data-test-script-state=notRunning]") || (after && run === after)) {
            calm = 0;
            return setTimeout(check, 30);  // asking for frames would take the processor from the server
        }
        const now = `${run} ${document.querySelector("[data-testid=stMain]")?.scrollTop}`;
        const sliding = document.documentElement.dataset.willScroll
            || document.getAnimations().some(({effect}) => effect.target.matches("details"));
        [calm, last] = [!sliding && now === last ? calm + 1 : 0, now];
        if (calm > 2) done();
        else requestAnimationFrame(check);
    };
    check();
})""".replace("RUN", _RUN)


class Visitor:
    """One browser session, with the moves that the tests repeat."""

    def __init__(self, browser, base, beside=None, before=None, **context):
        """`beside` is a visitor in whose browser this is another tab; `before` a script to run first."""
        options = {
            "viewport": {"width": 1366, "height": 768},
            "locale": "en-US",
            "reduced_motion": "reduce",
        } | context
        self.page = (beside.page.context if beside else browser.new_context(**options)).new_page()
        if before:
            self.page.add_init_script(before)
        self.stand_ins, self.clicks = (), 0
        self.page.set_default_timeout(60_000)
        self.base, self.faults = base, []
        self.page.on("pageerror", lambda error: self.faults.append(error.message))
        self.page.on("request", self._check_request)
        self.title = self.page.locator(".st-key-stage-head h2")
        self.verdict = self.page.locator(".sgdc.verdict")
        self.figures = self.page.locator("[class*=st-key-figures]").get_by_test_id("stMetricValue")
        self.scope = self.page.locator(".sgdc.scope")
        self.chips = self.page.locator("[class*=st-key-chip-] button p")
        self.table = self.page.locator(".st-key-site-table")

    def _check_request(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:", *self.stand_ins)):
            self.faults.append(f"outside request: {request.url}")

    def leave(self):
        if not self.page.is_closed():
            self.faults += self.page.get_by_test_id("stException").all_inner_texts()
        self.page.context.close()
        return self.faults

    def open(self, path):
        self.page.goto(f"{self.base}/{path}")
        self.arrive()

    def arrive(self):
        """Wait for a new session's first run, and for any saved work."""
        self.page.wait_for_function(_HAS_ARRIVED, polling=50)
        self.page.wait_for_selector(".st-key-language button", state="attached")
        self.settle()

    def settle(self, after=None):
        """Wait until the script is idle, in a run other than `after`, and nothing slides or scrolls."""
        self.page.evaluate(_SETTLE, after)

    @contextmanager
    def running(self):
        """For a move that makes the page run again."""
        before = self.page.evaluate(_RUN)
        yield
        self.settle(after=before)

    def click(self, target):
        self.clicks += 1
        target.click()

    def rerun(self):
        """The browser reports every widget's value, and the page runs again."""
        self.page.evaluate("document.activeElement.blur()")
        with self.running():
            self.page.evaluate("sgdc.tell('reconnected', true)")

    def go(self, name):
        if self.page.title() != f"SGDC-1 · {name}":
            with self.running():
                self.click(self.page.get_by_test_id("stTopNavLink").filter(has_text=name).last)
        expect(self.page).to_have_title(f"SGDC-1 · {name}")

    @property
    def map(self):
        return map_frame(self.page)

    @property
    def parameters(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    def view(self):
        return self.map.evaluate("[map.getCenter().lat, map.getCenter().lng, map.getZoom()]")

    def set_view(self, lat, lon, zoom):
        self.map.locator("#map_div").press(
            "Shift"
        )  # as a user's own move does, this ends the automatic fitting
        self.map.evaluate(
            "([lat, lon, zoom]) => void map.setView([lat, lon], zoom, {animate: false})", [lat, lon, zoom]
        )

    def click_at(self, lat, lon):
        self.clicks += 1
        with self.running():
            click_map(self.page, lat, lon)

    def search(self, text):
        self.clicks += 1
        self.page.locator(".st-key-query input").fill(text)
        with self.running():
            self.page.locator(".st-key-query input").press("Enter")

    def press(self, name):
        with self.running():
            self.click(
                self.page.get_by_role("button", name=name)
                .or_(self.page.get_by_role("radio", name=name))
                .first
            )

    def open_panel(self, name):
        """Or close it. That is the browser's own affair, and runs nothing."""
        self.click(self.page.locator("summary, [data-testid=stPopoverButton]").filter(has_text=name).first)
        self.settle()

    @contextmanager
    def within(self, menu):
        """With the menu of this key open: a term, such as "term-budget", or "filter-menu"."""
        self.click(self.page.locator(f".st-key-{menu}").get_by_test_id("stPopoverButton"))
        body = self.page.get_by_test_id("stPopoverBody")
        expect(body).to_be_visible()
        yield
        self.page.mouse.click(2, 70)  # in the page's margin
        expect(body).to_have_count(0)

    def term(self, name):
        """The button that states one of the plan's terms."""
        return self.page.locator(f".st-key-term-{name}").get_by_test_id("stPopoverButton")

    def set_share(self, share_pct):
        with self.within("term-share"):
            self.type(re.compile(r"^(Satellite share|Parcela do satélite) \(%\)$"), str(share_pct))

    def with_examples(self):
        """Go on from the first steps to the study's four towns."""
        with self.running():
            self.click(self.page.locator(".st-key-examples button"))
        return self

    def has_no_list(self):
        expect(self.page.locator(".st-key-first-steps")).to_be_visible()
        expect(self.verdict).to_have_count(0)

    def select(self, label, option, typed=False):
        box = self.page.get_by_role("combobox", name=label)
        # A scroll that ends after the click closes the list. Playwright makes one if the top bar covers the box.
        box.evaluate("box => box.scrollIntoView({block: 'nearest'})")
        self.settle()
        self.click(box)
        if typed:
            self.page.keyboard.type(option)
        with self.running():
            self.click(self.page.get_by_role("option", name=option).first)
        if self.page.get_by_role("listbox").count():  # a list of several choices stays open
            self.page.keyboard.press("Escape")

    def choose(self, key, option):
        """In the menu with this key, such as "term-dish_m" or "layers"."""
        self.click(self.page.locator(f".st-key-{key} button:visible"))
        with self.running():
            self.click(self.page.get_by_role("menuitem", name=option).first)

    def open_tab(self, name):
        with self.running():
            self.click(self.page.locator(".st-key-tabs").get_by_role("radio", name=name))

    def labels(self):
        """The texts on the map, each with the middle of its box on the page."""
        corner = self.map.frame_element().bounding_box()
        placed = self.map.evaluate(
            "map.labels.map(({text, box}) => [text, {...map.layerPointToContainerPoint(box.getCenter())}])"
        )
        return {text: (corner["x"] + at["x"], corner["y"] + at["y"]) for text, at in placed}

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label, exact=True)
        self.clicks += 1
        box.fill(text)
        with self.running():
            box.press("Enter")

    def upload(self, name, content, which=0, within="body"):
        self.clicks += 1
        with self.running():
            upload(self.page.locator(f"{within} input[type=file]").nth(which), name, content)

    def download(self, button):
        buttons = self.page.get_by_role("button", name=button).and_(self.page.locator(":not(.modebar-btn)"))
        with self.page.expect_download(timeout=180_000) as started:
            self.click(buttons.first)
        self.file_name = started.value.suggested_filename
        self.settle()
        return Path(started.value.path()).read_bytes()

    def brief(self):
        """What the page's one blue button gives."""
        label = self.page.locator(".st-key-get-brief button").inner_text().splitlines()[-1]
        content = self.download(label)
        return pd.read_csv(io.BytesIO(content), sep=";" if "Baixar" in label else ",", dtype="str")

    def from_the_menu(self, item):
        self.click(
            self.page.locator(".st-key-selection, .st-key-stage-foot").get_by_test_id("stPopoverButton").last
        )
        content = self.download(item)
        self.page.keyboard.press("Escape")
        return content

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    @staticmethod
    def from_the_top(parts):
        """Their texts as they are seen, which need not be a chart's order in the page."""
        return parts.evaluate_all(
            """parts => parts.sort((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y)
                .map(part => part.textContent)"""
        )

    def has_sites(self, *names):
        """The table is a canvas, but it describes the rows in sight for screen readers."""
        self.table.scroll_into_view_if_needed()
        expect(self.table.locator("[data-testid^=glide-cell-1-]")).to_have_text(list(names))

    def tick(self, row):
        """Click a row's box. The pointer travels there: the grid can miss a click that comes from nowhere."""
        expect(self.table.get_by_test_id(f"glide-cell-1-{row}")).to_be_attached()
        self.table.scroll_into_view_if_needed()
        self.settle()
        corner = self.table.bounding_box()
        box = {"x": 20, "y": 34 * row + 51}
        self.page.mouse.move(corner["x"] + box["x"], corner["y"] + box["y"], steps=15)
        self.settle()
        with self.running():
            self.table.click(position=box)

    def rename(self, row, name):
        self.tick(row)
        self.type("Name", name)
        self.tick(row)

    def import_list(self, content, name="list.csv"):
        if not self.page.locator(".st-key-first-steps").count():
            self.open_panel("Import")
        self.upload(name, content.encode() if isinstance(content, str) else content)
        with self.running():
            self.click(self.page.locator(".st-key-replace button"))

    def load_existing(self, content):
        with self.within("term-existing"):
            self.upload("existing.csv", content.encode(), within=".st-key-controls-existing")

    def has_dots(self, count):
        expect(self.map.locator("#map_div")).to_have_attribute("data-sites", str(count))

    def hover_at(self, lat, lon):
        x, y = pixel_of(self.page, lat, lon)
        self.page.mouse.move(x - 1, y)
        self.page.mouse.move(x, y)

    def has_saved(self, count):
        expect(self.page.locator("html")).to_have_attribute("data-saved-sites", str(count))

    def has_stored(self):
        """Wait until the browser has stored every change, and give the session's token."""
        self.settle()
        self.page.wait_for_function("!document.documentElement.hasAttribute('data-saving')")
        return self.page.evaluate("document.documentElement.dataset.restored")

    def outlasts_restart(self, token):
        """Wait until the page has a session other than the one with this token."""
        self.page.wait_for_function(f"old => !{_RUN}?.startsWith(old)", arg=token)
        self.arrive()

    def copied_link(self):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.map.get_by_role("button", name="Copy link").click()
        expect(self.map.locator(".message")).to_contain_text("The link is copied")
        return self.page.evaluate("navigator.clipboard.readText()").removeprefix(self.base + "/")

    def picture(self):
        with self.page.expect_download() as started:
            self.map.get_by_role("button", name="Picture").click()
        return Image.open(started.value.path()).convert("RGB")
