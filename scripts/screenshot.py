"""Take the READMEs' screenshots from the running product."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.harness import launch, map_frame, serving
from scripts.sources import ROOT

VIEWS = {"en": "lang=en", "pt": "lang=pt&layer=availability&lat=-3.11866&lon=-60.0212&availability_pct=99.7"}


def main() -> None:
    command = [sys.executable, "-m", "sgdc_core", "dashboard", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(command, "--port", ROOT, Path(folder, "log")) as url,
        sync_playwright() as playwright,
    ):
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for lang, query in VIEWS.items():
            page.goto(f"{url}/?{query}")
            map_frame(page).wait_for_selector("[data-states]")
            page.wait_for_selector(".barlayer .point")
            page.wait_for_timeout(1000)
            page.screenshot(path=ROOT / "docs" / f"screenshot-{lang}.png")


if __name__ == "__main__":
    main()
