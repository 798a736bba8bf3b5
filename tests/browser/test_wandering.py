"""Looking changes nothing: open and close everything, and find the work and the controls as they were."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from dashboard.catalogue import TEXTS
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.scenario import SETTINGS, changed_values
from sgdc_core.words.display import setting_text
from tests.dashboard.screen import in_its_box
from tests.helpers import FIXTURES

PAGES = ("map", "sites", "brazil", "network", "study", "settings")
CHANGED = load_scenario((FIXTURES / "scenario-v1.toml").read_bytes()).scenario
CONTROLS = """() => [...document.querySelectorAll('input[aria-label]')]
    .map(input => [input.ariaLabel, input.ariaValueText ?? input.value])"""


class Wanderer:
    def __init__(self, user, lang, scenario):
        self.user, self.lang, self.scenario = user, lang, scenario
        self.parameters, self.seen = user.parameters, set()

    def text(self, key):
        return TEXTS.text(key, self.lang)

    def check(self):
        """After a rerun, the address is as it was and every control of a setting shows the true value."""
        self.user.rerun()
        assert self.user.parameters == self.parameters
        shown = self.user.page.evaluate(CONTROLS)
        for name, setting in SETTINGS.items():
            label, value = self.text(f"setting.{name}"), getattr(self.scenario, name)
            true = {setting_text(name, value, self.lang)}
            if not setting.choices:
                true.add(in_its_box(name, value, self.lang))
            for control, text in shown:
                if control in (label, f"{label} ({setting.unit})"):
                    assert text in true, control
                    self.seen.add(name)

    def open_and_close_everything(self):
        main = self.user.page.get_by_test_id("stMain")
        for popover in main.get_by_test_id("stPopoverButton").all():
            for _ in range(2):  # open, then close
                popover.click()
                self.check()
        for expander in main.locator("[data-testid=stExpander] summary").all():
            for _ in range(2):
                expander.click()
                self.check()

    def saved(self):
        self.user.go(self.text("page.settings"))
        return self.user.download(self.text("settings.save"))


def test_looking_around_changes_nothing(visit):
    """Only a browser has closed panels, whose controls it draws late. tests/dashboard tries every view."""
    lang, scenario = "pt", CHANGED
    user = visit("?" + urlencode({"lang": lang, **changed_values(scenario)}))
    wanderer = Wanderer(user, lang, scenario)
    user.press(wanderer.text("answer.add"))
    before = wanderer.saved()
    for page in PAGES:
        user.go(wanderer.text(f"page.{page}"))
        wanderer.check()
        wanderer.open_and_close_everything()
    assert wanderer.seen == set(SETTINGS)
    assert wanderer.saved() == before
    assert (load_scenario(before).scenario, len(load_scenario(before).sites)) == (scenario, 1)


def test_an_uploads_columns_outlast_a_closed_panel(visit):
    user = visit("sites").with_examples()
    panel = user.page.get_by_text("Import a list")
    user.open_panel("Import a list")
    user.upload("odd.csv", b"Nome;Norte;Leste\nA;-3,1;-60,0\n")
    user.select("Latitude", "Norte")
    user.select("Longitude", "Leste")
    for _ in range(2):
        panel.click()
        user.rerun()
    expect(user.page.get_by_role("combobox", name="Longitude")).to_have_value("3. Leste")
    user.sees("Rows read: 1.")
