"""The beams in use as a table: on the page, and as a download."""

import math
from typing import BinaryIO

from dashboard import ui
from dashboard.i18n import lang, num, t, words
from dashboard.panels.downloads import download, table_file
from dashboard.work.session import current
from sgdc_core.io.exports.beam_table import write_beams_workbook
from sgdc_core.language import UNKNOWN, Message
from sgdc_core.satellite.beams import Beam
from sgdc_core.scenario import Scenario
from sgdc_core.sites.chain import Progress
from sgdc_core.words.layout import levels_db
from sgdc_core.words.verdict import coordinates_text


def _own_or_setting(own: float, setting: float) -> str:
    return t("understood.from_setting", value=setting) if math.isnan(own) else num(own, ".1f")


def _cells(beam: Beam, scenario: Scenario) -> dict[str, str]:
    """A beam's row, by the key of each column's heading."""
    levels = "; ".join(words(level) for level in levels_db([beam]))
    return {
        "beam.beam_id": str(beam.beam_id),
        "understood.centre": coordinates_text(beam.center_lat_deg, beam.center_lon_deg, lang()),
        "understood.width": num(beam.beamwidth_deg, ".4g"),
        "beam.carriers": str(beam.carriers),
        "understood.color": str(beam.color),
        "beam.gateway": beam.gateway,
        "understood.eirp": _own_or_setting(beam.eirp_dbw, scenario.eirp_dbw),
        "understood.gt": _own_or_setting(beam.gt_db_k, scenario.satellite_gt_db_k),
        "settings.levels": levels or UNKNOWN,
    }


def beam_table() -> None:
    """Draw a row for each beam in use. Contour levels have a column only where there are some."""
    work = current()
    rows = [_cells(beam, work.scenario) for beam in work.layout.beams]
    keys = list(rows[0])
    if not work.layout.has_contours:
        keys.remove("settings.levels")
    ui.scrolling_table([t(key) for key in keys], [[row[key] for key in keys] for row in rows], 320)


def save_beams() -> None:
    """Draw the button that downloads the beams in use, or say why they cannot be a table."""
    layout = current().layout
    if layout.has_contours:
        ui.text(words(Message("beam_table.contours")), "quiet")
        return

    def write(out: BinaryIO, _: Progress) -> list[Message]:
        write_beams_workbook(layout, out, lang())
        return []

    file_name = t("settings.beams_file_name")
    download(t("settings.save_beams"), file_name, table_file(write), help=t("settings.save_beams_help"))
