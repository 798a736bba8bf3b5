"""Small pieces that every page uses. Text that came from a user is shown only through these, escaped."""

import datetime as dt
import json
import re
import time
import uuid
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from dashboard.i18n import lang, num, t, words
from dashboard.work import results
from dashboard.work.session import Subject, current, session
from sgdc_core.columns import RESULT_COLUMNS
from sgdc_core.errors import InputError
from sgdc_core.geo.places import fold
from sgdc_core.language import UNKNOWN, Message, plural
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import conditions, figure, unbroken
from sgdc_core.words.order_sentences import order_sentence
from sgdc_core.words.setup_warnings import band_warning
from sgdc_core.words.verdict import footprints_sentence

ASSETS = Path(__file__).parent / "assets"
_LONG_WORK_ROWS = 10_000
_PROGRESS_STEP_S = 0.4  # the browser goes over the whole page for each step of a bar
_LONGEST_STEM = 90
_PUNCTUATION = r"[!-/:-@\[-`{-~]"  # all of ASCII's
_WORD_JOINER = "\u2060"  # is invisible, and stops a label's text from becoming an emoji or a link


def text(content: str, style: str = "", tag: str = "p") -> None:
    """Show a text, escaped. `style` names its classes in app.css."""
    st.html(f'<{tag} class="sgdc {style}">{escape(content)}</{tag}>')


def verdict(sentence: str, details: str, tone: str) -> None:
    """Show the sentence that a page is about, over its particulars."""
    content = f"<strong>{escape(sentence)}</strong> <div>{escape(details)}</div>"
    st.html(f'<div class="sgdc verdict {tone}">{unbroken(content)}</div>')


class Figure(NamedTuple):
    """A large number with its label."""

    label: str
    value: str
    unit: str = ""
    hint: str | None = None
    beneath: str | None = None


def figures(*shown: Figure, key: str = "figures") -> None:
    """Draw a row of large numbers. An unknown one has no unit."""
    with st.container(key=key):
        for label, value, unit, hint, beneath in shown:
            with_unit = f"{value} :small[{unit}]" if unit and value != UNKNOWN else value
            st.metric(label, with_unit, beneath, delta_color="off", delta_arrow="off", help=hint)


def _escaped_mark(match: re.Match[str]) -> str:
    mark = match[0]
    if mark in ":@.":
        return f"\\{mark}{_WORD_JOINER}"
    return f"\\{mark}"


def plain(label: str) -> str:
    """A user's text, escaped for a label, which Streamlit reads as Markdown."""
    return re.sub(_PUNCTUATION, _escaped_mark, label)


def notice(kind: str, message: Message | str) -> None:
    """Show a message in a box. `kind` is "info", "success", "warning" or "error"."""
    role = "alert" if kind in ("warning", "error") else "status"
    st.html(f'<p class="sgdc notice {kind}" role="{role}">{escape(words(message))}</p>')


def run_script(name: str, **arguments: str) -> None:
    """Call the function in assets/scripts/`name`.js. It runs again only when its arguments change."""
    module = (ASSETS / "scripts" / f"{name}.js").read_text(encoding="utf-8")
    source = module.replace("export default ", "")
    literal = json.dumps(arguments).replace("<", "\\u003c")
    st.html(f"<script>({source})({literal})</script>", unsafe_allow_javascript=True)


def scroll_if_asked() -> None:
    """Scroll, once, to the container that `ViewState.scroll_to` names."""
    view_state = current().view_state
    place = view_state.scroll_to
    view_state.scroll_to = None
    if place:
        run_script("scroll_to", key=place, once=uuid.uuid4().hex, block="start")


def flashes(place: str) -> None:
    """Show, once, the notices left for this place. The container stays, so that nothing below remounts."""
    with st.container(key=f"flashes-{place}"):
        for kind, message in current().flashes[place]:
            notice(kind, message)
    del current().flashes[place]


def page_notices() -> None:
    """Show the notices about a link or the saved work, until the visitor closes them or changes page."""
    notices = current().flashes["page"]
    with st.container(key="flashes-page", horizontal=True, wrap=False, vertical_alignment="center"):
        if notices:
            with st.container(gap="xsmall"):
                for kind, message in notices:
                    notice(kind, message)
            st.button(t("app.close"), key="close-notices", on_click=notices.clear)


@contextmanager
def errors_to(place: str) -> Iterator[None]:
    """Turn an InputError from the code within into a notice for `flashes(place)`."""
    try:
        yield
    except InputError as error:
        current().flash(place, "error", error.message)


def reporting(
    widget: Callable[..., Any],
    change: Callable[[Any], object],
    *arguments: Any,
    key: str,
    event: str = "on_change",
    **options: Any,
) -> Any:
    """Draw a widget that calls `change` with each new value, and return what the widget does.

    On a slow line, a second action leaves with the last value of a widget that the first has removed.
    Streamlit takes that for an edit, which would be made again, perhaps to another row.
    """
    last_value = st.session_state.get(key)

    def report() -> None:
        nonlocal last_value
        value = st.session_state[key]
        if value != last_value:
            last_value = value
            change(value)

    options[event] = report
    result = widget(*arguments, key=key, **options)
    last_value = st.session_state.get(key)  # a new widget has one only now
    return result


def _starting_at(widget: Callable[..., Any], value: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The argument that makes `value` a widget's own default."""
    if widget.__name__ == "selectbox":
        index = None if value is None else list(options["options"]).index(value)
        return {"index": index}
    if widget.__name__ in ("multiselect", "pills", "segmented_control"):
        return {"default": value}
    return {"value": value}


def bound(
    widget: Callable[..., Any],
    name: str,
    value: Any,
    change: Callable[[Any], object],
    label: str,
    **options: Any,
) -> Any:
    """Draw a widget that shows `value` and reports edits to `change`, keeping no state of its own.

    `labels` gives its choices, each with its label.

    The value travels as the widget's default, which every run sends. One written to `st.session_state` is
    sent once: a widget that the browser draws later, as in a popover, would start at its first option and
    report that as an edit. A default counts only for a new widget, so one that is out of step is replaced.
    """
    labels = options.pop("labels", None)
    if labels is not None:
        options |= {"options": list(labels), "format_func": labels.get}
    editions = session().widget_editions
    stem = f"{name}-{lang()}-{session().token}-{session().page_changes}"
    key = f"{stem}-{editions[name]}"
    if key not in st.session_state or st.session_state[key] != value:
        editions[name] += 1
        key = f"{stem}-{editions[name]}"
    options |= _starting_at(widget, value, options)
    return reporting(widget, change, label, key=key, **options)


def field(widget: Callable[..., Any], owner: object, name: str, label: str, **options: Any) -> Any:
    """Draw a widget for a field of the work that needs no operation, such as one of `ViewState`'s."""
    key = f"{type(owner).__name__.lower()}-{name}"
    return bound(widget, key, getattr(owner, name), partial(setattr, owner, name), label, **options)


def entry(
    widget: Callable[..., Any], values: dict[str, Any], name: str, default: Any, label: str, **options: Any
) -> Any:
    """Draw a widget that shows `values[name]`, or `default`, and writes edits there. Returns its value."""
    return bound(widget, name, values.get(name, default), partial(values.__setitem__, name), label, **options)


def pick(owner: object, name: str, section: str, keys: list[str], optional: bool = False) -> Any:
    """Draw a row of buttons for a field, labelled by the texts `section`.`key`."""
    return field(
        st.segmented_control,
        owner,
        name,
        t(f"{section}.label"),
        labels={key: t(f"{section}.{key}") for key in keys},
        required=not optional,
        label_visibility="visible" if optional else "collapsed",
        wrap=True,
    )


def menu(
    label: str, key: str, labels: Mapping[Any, str], choose: Callable[[Any], None], **options: Any
) -> None:
    """Draw a button that states a choice, and opens the `labels` of the others."""
    st.menu_button(
        label,
        list(labels),
        format_func=labels.__getitem__,
        key=key,
        on_click=lambda: choose(st.session_state[key]),
        **options,
    )


@contextmanager
def progress(key: str) -> Iterator[Progress]:
    """Yield a function that draws a progress bar, labelled by a text's key, but only for long work.

    Each call of it is also where the visitor's next click ends the work.
    """
    slot = session().progress_slot or st.empty()
    label = t(key)
    due_s = 0.0

    def show(done: int, total: int) -> None:
        nonlocal due_s
        current().check_run()
        if total > _LONG_WORK_ROWS and time.monotonic() >= due_s:
            due_s = time.monotonic() + _PROGRESS_STEP_S
            slot.progress(done / total, t("app.progress", label=label, done=done, total=total))

    try:
        yield show
    finally:
        slot.empty()


def file_stem(*parts: str) -> str:
    """A file's name without its extension, made of these words, such as "sgdc-locais-para-rural"."""
    ungrouped = re.sub(r"(?<=\d)[.,](?=\d{3}\b)", "", " ".join(parts))  # 1,234 becomes 1234
    terms = re.findall("[a-z0-9]+", fold(ungrouped))
    stem = "-".join(["sgdc", *terms])
    return stem[:_LONGEST_STEM].rstrip("-")


def _settings_line(setup: Setup, with_plan: bool) -> str:
    """A caption's line about the settings, with the order of the queue if that matters."""
    line = conditions(setup, lang(), with_plan)
    existing = results.site_plan(current()).existing if with_plan else None
    if existing:
        line += f" · {words(plural('existing.connected', len(existing.sites)))}"
    if with_plan and current().request.first:
        order = order_sentence(results.site_plan(current()))
        line += f" · {words(order)}"
    return line


def caption(title: str, subject: Subject | None = None, file_title: str = "") -> dict[str, Any]:
    """What a saved picture carries, to stand alone. Its subject is the page's unless given.

    `about` has a line for the satellite, the subject and today's date, and one for the settings.
    """
    name, setup, with_plan = subject or session().subject
    heading = [t("app.satellite"), name, t("report.date", date=dt.date.today())]
    about = [" · ".join(part for part in heading if part)]
    file_name = file_stem(file_title or title[:40], name[:36])
    if setup:
        settings = _settings_line(setup, with_plan)
        about.append(settings)
        # With a short digest, so that pictures under different settings get different names.
        digest = zlib.crc32(settings.encode()) % 0x10000
        file_name += f"-{100 * setup.scenario.dish_m:.0f}cm-{digest:04x}"
        about += [words(warning) for warning in band_warning(setup)]
    return {
        "title": title,
        "about": about,
        "caveat": footprints_sentence(setup.layout, lang()) if setup else "",
        "credit": t("report.map_credit"),
        "file": f"{file_name}.png",
    }


def chart(
    drawing: go.Figure,
    key: str,
    title: str,
    heading: bool = True,
    hint: str | None = None,
    fits_window: bool = False,
    on_click: Callable[[], None] | None = None,
) -> None:
    """Draw a chart. Its one tool saves it as a picture: see assets/scripts/caption_charts.js.

    One that `fits_window` gets its height from a style sheet.
    """
    config = {
        "modeBarButtons": [["toImage"]],
        "displaylogo": False,
        "locale": "own",
        "locales": {"own": {"dictionary": {"Download plot as a PNG": t("app.save_chart")}, "format": {}}},
    }
    if heading:
        st.subheader(title, help=hint, anchor=False)
    drawing.layout.meta = caption(title)
    with st.container(key=f"chart-{key}"):
        st.plotly_chart(
            drawing,
            key=key,
            config=config,
            height="stretch" if fits_window else "content",
            on_select=on_click or "ignore",
            selection_mode="points",
        )


def grid(table: pd.DataFrame, formats: Mapping[str, tuple[str, str]] | None = None, **options: Any) -> None:
    """Draw a sortable table.

    `formats` gives a column's label and number format. The other columns are result columns.
    """
    formats = formats or {}
    config: dict[str, Any] = {}
    formatters: dict[str, Callable[[Any], str]] = {}
    for name in table:
        if name in formats:
            label, spec = formats[name]
            config[name] = st.column_config.Column(label)
            formatters[name] = partial(num, spec=spec) if spec else str
        else:
            meaning = t(f"meaning.{name}") if name in RESULT_COLUMNS else None
            config[name] = st.column_config.Column(t(f"label.{name}"), help=meaning)
            formatters[name] = partial(figure, name, lang=lang())
    styled = table.reset_index(drop=True).style.format(formatters, na_rep=UNKNOWN)
    st.dataframe(styled, column_config=config, hide_index=True, placeholder=UNKNOWN, **options)


def _cells(tag: str, row: Sequence[str]) -> str:
    return "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)


def table(header: list[str], rows: list[list[str]], styles: Sequence[str] = ()) -> None:
    """Draw a short table of text, with the first column on the left and the rest on the right."""
    head = _cells("th", header)
    styled = zip_longest(rows, styles, fillvalue="")
    body = "".join(f'<tr class="{style}">{_cells("td", row)}</tr>' for row, style in styled)
    st.html(
        f'<div class="sgdc table"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'
    )


def scrolling_table(
    header: list[str], rows: list[list[str]], height: int, key: str | None = None, most_rows: int = 8
) -> None:
    """Draw a `table` that scrolls in `height` pixels once it has more than `most_rows`."""
    scrolls = len(rows) > most_rows
    with st.container(height=height if scrolls else "content", border=False, key=key):
        table(header, rows)
