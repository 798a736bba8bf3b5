"""The dashboard under Streamlit's AppTest, with stand-ins for the components that need a browser."""

import html
import io
import json
import re
from urllib.parse import parse_qsl

import pandas as pd
import streamlit as st
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import Block

from dashboard import shell
from dashboard.catalogue import TEXTS
from dashboard.panels import browser_storage, downloads
from dashboard.views import country, coverage, network, settings
from dashboard.work import history
from dashboard.work.session import session
from sgdc_core.language import number

_dataframe, _navigation = st.dataframe, st.navigation


def _show_map(key, scene, on_click=None):
    session().has_map.set()
    st.session_state["map"] = {"scene": json.loads(json.dumps(scene)), "on_click": on_click}


def _show_table(*arguments, **options):
    if callable(options.get("on_select")):
        st.session_state["table"] = options["key"], options["on_select"]
    return _dataframe(*arguments, **options)


def _follow_link(pages, **options):
    """AppTest can switch only to pages that are files."""
    page = _navigation(pages, **options)
    if name := st.session_state.pop("link", None):
        wanted = next(each for each in pages if (each.url_path or "map") == name)
        st.switch_page(wanted, query_params=st.query_params.to_dict())
    return page


def stand_in(monkeypatch):
    for module, name in (
        (browser_storage, "_sync"),
        (browser_storage, "_earlier"),
        (downloads, "_follow"),
        (history, "_watch"),
    ):
        monkeypatch.setattr(module, name, lambda **_: {})
    for module in (country, coverage, network, settings):
        monkeypatch.setattr(module, "show_map", _show_map)
    monkeypatch.setattr(st, "dataframe", _show_table)
    monkeypatch.setattr(st, "navigation", _follow_link)


def run_app():
    if click := st.session_state.pop("click", None):
        st.session_state["map"]["on_click"](click)
    if selection := st.session_state.pop("table click", None):
        key, on_select = st.session_state["table"]
        st.session_state[key] = {"selection": selection}
        on_select()
    shell.run()


def _script():
    from tests.dashboard.screen import run_app

    run_app()


def _plain(markup):
    text = html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>", " ", markup)))
    return text.replace("\u00a0", " ")


def _unescaped(label):
    return re.sub(r"\\(.)", r"\1", label).replace("\u2060", "")


def in_its_box(name, value, lang):
    """How a setting's text box should show a number. An amount has cents, and no budget is an empty box."""
    if name == "budget_brl" and not value:
        return ""
    return number(value, ",.2f" if name.endswith("_brl") else ".10g", lang)


class Screen:
    """One session, with the moves of tests/browser/visitor.py. An exception on the page fails the move."""

    def __init__(self, path="", locale="en-US"):
        page, _, query = path.partition("?")
        self.app = AppTest.from_function(_script, default_timeout=300)
        self.app.context["locale"] = locale
        self.app.query_params.update(parse_qsl(query))
        self.go(page or "map")

    def rerun(self):
        self.app.run()
        assert not self.app.exception, "\n".join(
            [self.app.exception[0].value, *self.app.exception[0].stack_trace[-3:]]
        )

    def go(self, page):
        self.app.session_state["link"] = page
        self.rerun()

    @property
    def session(self):
        return self.app.session_state["session"]

    @property
    def work(self):
        return self.session.work

    @property
    def parameters(self):
        return dict(self.app.query_params)

    @property
    def scene(self):
        return self.app.session_state["map"]["scene"]

    def _elements(self, within=None):
        root = self.app.main if within is None else self.app.get_by_key(within)
        hidden = (
            [] if within else list(self.app.get_by_key("save-failure"))
        )  # until the browser fails to save
        return [each for each in root if not isinstance(each, Block) and all(each is not h for h in hidden)]

    def text(self, within=None):
        """All that can be read, but for charts and sortable tables."""
        parts = []
        for each in self._elements(within):
            if each.type == "html":
                parts += [] if re.match("<(style|script)", each.proto.body) else [_plain(each.proto.body)]
            elif each.type == "metric":
                parts += [each.label, each.value, each.delta]
            else:
                parts.append(_unescaped(getattr(each.proto, "body", "") or getattr(each.proto, "label", "")))
        return "\n".join(filter(None, parts))

    def sees(self, words):
        assert words in self.text(), self.text()

    def styled(self, style):
        """The texts of one of ui.py's styles, such as "notice warning"."""
        return [
            _plain(each.proto.body) for each in self.app.html if f'class="sgdc {style}' in each.proto.body
        ]

    @property
    def verdict(self):
        return self.styled("verdict")[0]

    @property
    def title(self):
        return self.text("place").splitlines()[0]

    @property
    def figures(self):
        return [re.sub(r":small\[(.*)\]", r"\1", each.value) for each in self.app.metric[:4]]

    def chart(self, key):
        (drawing,) = (
            each.proto for each in self.app.get("plotly_chart") if each.proto.id.endswith(f"-{key}")
        )
        return json.loads(drawing.spec)

    def control(
        self, label, kinds=("selectbox", "multiselect", "select_slider", "text_input", "toggle", "checkbox")
    ):
        controls = [each for kind in kinds for each in self.app.get(kind) if each.label.startswith(label)]
        assert controls, self.text()
        return min(controls, key=lambda each: len(each.label))

    def press(self, label, within=None):
        buttons = [each for each in self._elements(within) if each.type == "button"]
        groups = [each for each in self.app.button_group if label in each.options]
        if groups:
            self._pick(groups[0], label)
        else:
            matching = [each for each in buttons if label in _unescaped(each.label)]
            assert matching, self.text()
            min(matching, key=lambda each: len(each.label)).click()
        self.rerun()

    @staticmethod
    def _pick(control, option):
        """By its label. The panels' formatters are look-ups in a mapping from each value to its label."""
        shown = min((each for each in control.options if option in each), key=len)
        labels = getattr(control.format_func, "__self__", {shown: shown})
        value = next(each for each, label in labels.items() if label == shown)
        control.set_value([*control.value, value] if isinstance(control.value, list) else value)

    def select(self, label, option):
        self._pick(self.control(label, ("selectbox", "multiselect", "select_slider")), option)
        self.rerun()

    def choose(self, key, option):
        """In the menu with this key, by the option's label."""
        menu = self.app.menu_button(key=key)
        menu.click_index(menu.options.index(min((each for each in menu.options if option in each), key=len)))
        self.rerun()

    def type(self, label, text):
        self.control(label, ("text_input", "toggle", "checkbox")).set_value(text)
        self.rerun()

    def search(self, text):
        self.app.text_input(key="query").set_value(text)
        self.press(TEXTS.text("search.go", self.work.lang))

    def click(self, **event):
        self.app.session_state["click"] = event
        self.rerun()

    def upload(self, name, content, which=0):
        content = content.encode() if isinstance(content, str) else content
        self.app.file_uploader[which].set_value((name, content, "application/octet-stream"))
        self.rerun()

    def import_list(self, content, name="list.csv"):
        self.upload(name, content)
        self.app.button(key="replace").click()
        self.rerun()

    def with_examples(self):
        """Go on from the first steps to the study's four towns."""
        self.press(TEXTS.text("sites.try_examples", self.work.lang))
        return self

    def load_existing(self, content, name="existing.csv"):
        self.go("sites")
        keys = [each.key for each in self.app.file_uploader]
        self.upload(name, content, next(n for n, key in enumerate(keys) if key.startswith("existing-")))

    def compare(self):
        self.press("What would help")
        self.type("Compare before and after", True)

    @property
    def terms(self):
        """What each of the terms' buttons says."""
        popovers = [each for each in self.app.get_by_key("terms") if each.type == "popover"]
        return [_unescaped(each.proto.popover.label).replace("\u00a0", " ") for each in popovers]

    @property
    def chips(self):
        return [_unescaped(each.label) for each in self.app.button if str(each.key).startswith("chip-")]

    @property
    def has_no_list(self):
        """Whether the page offers the first steps, and no answer."""
        title = TEXTS.text("sites.start_title", self.work.lang)
        return title in self.text() and not self.styled("verdict")

    def download(self, label, within=None):
        """The file, if it could be made. Its name and the notices on it are kept too."""
        self.press(label, within)
        _, download = self.session.downloads.popitem()
        while "notices" not in (status := download.status()):
            pass
        self.file_name, self.file_notices = status["name"], status["notices"]
        return download.content

    @property
    def table(self):
        return self.app.get_by_key("site-table").dataframe[0]

    @property
    def names(self):
        return self.table.value["name"].tolist()

    def _select(self, **selection):
        self.app.session_state["table click"] = {"rows": self.ticks, "columns": []} | selection
        self.rerun()

    @property
    def ticks(self):
        return json.loads(self.table.proto.selection_default)["selection"]["rows"]

    def tick(self, row):
        """Or untick it."""
        self._select(rows=sorted(set(self.ticks) ^ {row}))

    def tick_only(self, rows):
        self._select(rows=list(rows))

    def sort(self, column):
        self._select(columns=[column])

    @property
    def scope(self):
        return self.styled("scope")[0]

    def brief(self):
        """What the page's main button gives."""
        button = self.app.button(key="get-brief")
        separator = ";" if self.work.lang == "pt" else ","
        return pd.read_csv(io.BytesIO(self.download(button.label)), sep=separator)

    def rename(self, row, name):
        self.tick(row)
        self.type("Name", name)
        self.tick(row)
