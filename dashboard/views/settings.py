"""The Settings page: every number with its origin, scenario files, and the user's own footprints."""

from collections.abc import Callable

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dashboard import ui
from dashboard.i18n import lang, t
from dashboard.map.frame import show_map
from dashboard.map.scene import by_frequency
from dashboard.panels import controls
from dashboard.panels.beam_table import beam_table, save_beams
from dashboard.panels.browser_storage import earlier_work
from dashboard.panels.downloads import save_scenario
from dashboard.work.session import current, session
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.language import paragraph
from sgdc_core.satellite.beams import modelled_layout
from sgdc_core.scenario import MONEY_SETTINGS, SETTINGS, Scenario, changed_values
from sgdc_core.words.display import setting_text
from sgdc_core.words.layout import layout_sentences
from sgdc_core.words.verdict import footprints_sentence

_GROUPS = {
    "service": (
        "availability_pct",
        "plan_mbps",
        "contention",
        "upload_mbps",
        "capacity_share_pct",
        "max_dish_m",
        "rain_map",
        "itu_edition",
    ),
    "money": MONEY_SETTINGS,
    "terminal": (
        "dish_m",
        "dish_efficiency",
        "tx_power_w",
        "system_noise_k",
        "pointing_loss_db",
        "margin_db",
    ),
    "satellite": ("satellite_lon_deg", "eirp_dbw", "satellite_gt_db_k", "downlink_ghz", "uplink_ghz"),
    "ground": (
        "gateway_eirp_dbw",
        "gateway_margin_db",
        "return_feeder_cn_db",
        "other_ci_db",
        "roll_off",
        "overhead_pct",
    ),
}


def _note(name: str, is_changed: bool) -> str:
    """The line under a setting: the range of a number, the default if it was changed, and its source."""
    note = t(f"source.{SETTINGS[name].source}")
    if is_changed:
        default = setting_text(name, getattr(Scenario(), name), lang())
        note = t("settings.changed", default=default, source=note)
    if SETTINGS[name].choices:
        return note
    if name == "max_dish_m":
        note = t("settings.usual_dish")
    return f"{controls.allowed_range(name)} · {note}"


def _fields() -> None:
    """Draw every setting, in a column for each group."""
    changed = changed_values(current().scenario)
    columns = st.columns(len(_GROUPS), gap="medium")
    for (group, names), column in zip(_GROUPS.items(), columns, strict=True):
        column.subheader(t(f"settings.{group}"))
        for name in names:
            with column, st.container(gap="xxsmall"):
                controls.typed(name)
                ui.text(_note(name, name in changed), "quiet")


def _uploader(name: str, use: Callable[[UploadedFile], None]) -> None:
    """Draw an uploader that uses a file once, and comes back empty so that it can be chosen again."""
    view_state = current().view_state
    key = f"{name}-{session().token}-{view_state.files_taken}"

    def take_file(file: UploadedFile | None) -> None:
        if file:
            view_state.files_taken += 1
            with ui.errors_to(name):
                use(file)

    ui.reporting(st.file_uploader, take_file, t(f"settings.{name}"), key=key)
    ui.flashes(name)


def _open_scenario(file: UploadedFile) -> None:
    work = current()
    saved = load_scenario(file.getvalue())
    work.open_scenario(saved)
    work.flash("scenario_file", "success", t("settings.opened", name=file.name, count=len(work.sites)))
    if saved.footprint_file is not None:
        work.flash("scenario_file", "info", t("settings.opened_beams", name=work.layout.source))


def _open_footprints(file: UploadedFile) -> None:
    current().use_footprints(file.getvalue(), file.name)
    current().view_state.scroll_to = "understood"


def _scenario_files() -> None:
    """Draw the controls that save and open a scenario file."""
    work = current()
    st.header(t("settings.files"))
    st.markdown(t("settings.files_about"))
    with st.container(horizontal=True, vertical_alignment="center"):
        slot = st.container(width="content", horizontal=True, vertical_alignment="center")
        with_sites = ui.field(
            st.checkbox, work.view_state, "save_sites", t("settings.with_sites", count=len(work.sites))
        )
    with slot:
        save_scenario(with_sites)
    _uploader("scenario_file", _open_scenario)
    if work.view_state.offers_new_edition and work.scenario.itu_edition != Scenario.itu_edition:
        ui.notice("warning", t("settings.old_edition"))
        st.button(
            t("settings.use_new_edition"), on_click=work.change, kwargs={"itu_edition": Scenario.itu_edition}
        )


def _footprints() -> None:
    """Say which beams are in use, and draw the uploader for the user's own."""
    work = current()
    st.header(t("settings.footprints"))
    ui.text(footprints_sentence(work.layout, lang()))
    st.markdown(t("settings.footprints_about"))
    _uploader("footprint_file", _open_footprints)
    save_beams()


def _understood() -> None:
    """Show what was understood of the user's own footprints, beside their map."""
    work = current()
    with st.container(key="understood"):
        st.header(t("settings.understood"))
        facts, drawn = st.columns([2, 1], gap="large")
    with facts:
        ui.text(paragraph(layout_sentences(work.layout), lang()), "strong")
        st.button(t("settings.back_to_modelled"), on_click=work.use_footprints, args=[None])
        for message in work.layout.notices:
            ui.text(message.text(lang()), "small")
        beam_table()
    with drawn:
        show_map("footprints", by_frequency())
    ui.scroll_if_asked()


def show() -> None:
    """Draw the Settings page."""
    work = current()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(t("settings.title"))
        st.button(
            t("settings.study"),
            help=t("settings.study_help"),
            on_click=work.use_scenario,
            args=[Scenario.preset("study")],
        )
        st.button(
            t("settings.gesac"),
            help=t("settings.gesac_help"),
            on_click=work.change,
            kwargs=changed_values(Scenario.preset("gesac")),
        )
        st.button(t("settings.reset"), on_click=work.use_scenario, args=[Scenario()])
    st.markdown(t("settings.about"))
    _fields()
    files, footprints = st.columns(2, gap="large")
    with files:
        _scenario_files()
    with footprints:
        _footprints()
    if work.layout is not modelled_layout():
        _understood()
    st.header(t("browser.title"))
    earlier_work()
