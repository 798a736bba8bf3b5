"""Take the READMEs' screenshots from the running product."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.harness import launch, map_frame, serving
from scripts.sources import ROOT

MAPS = {"en": "lang=en", "pt": "lang=pt&layer=availability&lat=-3.11866&lon=-60.0212&availability_pct=99.7"}
REGIONS = {"en": "Northeast", "pt": "Nordeste"}
SPEED = "plan_mbps=50&contention=5&availability_pct=99.7"


def _save(page: Page, name: str) -> None:
    page.wait_for_selector(".barlayer .point")
    page.mouse.move(700, 20)
    page.wait_for_timeout(2000)
    page.screenshot(path=ROOT / "docs" / f"{name}.png")


def main() -> None:
    command = [sys.executable, "-m", "sgdc_core", "dashboard", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(command, "--port", ROOT, Path(folder, "log")) as url,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        for lang, query in MAPS.items():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(f"{url}/?{query}")
            map_frame(page)
            _save(page, f"screenshot-{lang}")
            page.goto(f"{url}/sites?lang={lang}&{SPEED}")
            page.get_by_role("button", name=REGIONS[lang], exact=True).click()
            page.wait_for_selector(".st-key-full-beams")
            _save(page, f"plan-{lang}")


if __name__ == "__main__":
    main()
