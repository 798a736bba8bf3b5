"""An operator's footprints, from a table, a map file or GXT, as a beam layout."""

import hashlib
import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, NamedTuple

from sgdc_core.errors import InputError, within
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.orbit_view import SLOT_DEG
from sgdc_core.io import files
from sgdc_core.io.footprints.defaults import (
    Draft,
    as_model_if_copied,
    check_beam_count,
    complete_layout,
    in_beam,
)
from sgdc_core.io.footprints.from_features import feature_drafts
from sgdc_core.io.footprints.from_table import table_drafts
from sgdc_core.io.footprints.gxt import Diagram, is_gxt, parse_gxt
from sgdc_core.io.footprints.levels import Contours, pattern_of
from sgdc_core.io.footprints.outlines import enclosed_by
from sgdc_core.io.json_text import json_in
from sgdc_core.io.map_files.feature import Feature, Layer
from sgdc_core.io.map_files.geojson import geojson_layer
from sgdc_core.io.map_files.geopackage import geopackage_layers, is_database
from sgdc_core.io.map_files.kml import kmz_layer, xml_layers
from sgdc_core.io.map_files.shapefile import shapefile_layers
from sgdc_core.io.scenario_file import Saved
from sgdc_core.io.site_lists.step1_table.web_page import page_sheets
from sgdc_core.io.site_lists.step1_table.xls import is_xls
from sgdc_core.language import Message, excerpt
from sgdc_core.satellite.beams import MODELLED, BeamLayout

_MAP_EXTENSIONS = (".geojson", ".json", ".gpkg", ".gpx")
_MOST_ALIKE = 3  # notices of one kind that are shown, for a file of many beams


class _NamedDiagram(NamedTuple):
    diagram: Diagram
    name: str  # the beam's id, or else its file's name


def _diagram_draft(diagram: Diagram, name: str) -> tuple[Draft, list[Message]]:
    """The beam that a GXT diagram describes, and notices of what was assumed."""
    orbit_deg = SLOT_DEG
    if diagram.satellite_lon_deg is not None:
        orbit_deg = float(wrap_longitude(diagram.satellite_lon_deg))
    lines_by_level = defaultdict(list)
    for level, line in diagram.contours:
        lines_by_level[level].append(line)
    peaks = [(float(wrap_longitude(lon)), lat, gain) for lon, lat, gain in diagram.peaks]
    with in_beam(name):
        levels = {level: enclosed_by(lines, orbit_deg) for level, lines in lines_by_level.items()}
        pattern, notices = pattern_of(Contours(levels, peaks, orbit_deg), name)
    return Draft({"beam_id": name}, pattern), notices


def _diagrams_in(texts: dict[str, str]) -> list[_NamedDiagram]:
    """Every diagram in the GXT texts, which are given by file name. Raises InputError if there is none."""
    found = []
    for file_name, text in texts.items():
        with within(file_name):
            diagrams = parse_gxt(text)
        for diagram in diagrams:
            found.append(_NamedDiagram(diagram, diagram.beam_id or Path(file_name).stem))
    if not found:
        raise InputError("gxt.no_contours")
    return found


def _orbit_notices(diagrams: list[_NamedDiagram]) -> list[Message]:
    """A notice for each orbital position, other than SGDC-1's, that the diagrams were drawn for."""
    orbits = {diagram.satellite_lon_deg for diagram, _ in diagrams if diagram.satellite_lon_deg is not None}
    elsewhere = [lon for lon in sorted(orbits) if abs(wrap_longitude(lon) - SLOT_DEG) > 0.5]
    return [Message("notice.orbit", lon=lon) for lon in elsewhere]


def _gxt_drafts(texts: dict[str, str]) -> tuple[list[Draft], list[Message]]:
    """The beams in GXT texts, and the notices. Co-polar diagrams are preferred, then transmitting ones."""
    found = _diagrams_in(texts)
    co_polar = [each for each in found if not each.diagram.cross_polar]
    candidates = co_polar or found
    transmitting = [each for each in candidates if not each.diagram.receive]
    chosen = transmitting or candidates
    check_beam_count(len(chosen))

    notices = [Message("notice.contours")]
    if not co_polar:
        notices.append(Message("notice.only_cross_polar"))
    if len(chosen) < len(found):
        notices.append(Message("notice.diagrams_skipped", count=len(found) - len(chosen)))
    notices += _orbit_notices(chosen)
    drafts = []
    for diagram, name in chosen:
        draft, beam_notices = _diagram_draft(diagram, name)
        drafts.append(draft)
        notices += beam_notices
    return drafts, notices


def _abridged(notices: list[Message]) -> list[Message]:
    """The notices grouped by kind: the first few of each, then one that counts the rest."""
    by_kind = defaultdict(list)
    for notice in notices:
        by_kind[notice.key].append(notice)
    kept = []
    for alike in by_kind.values():
        kept += alike[:_MOST_ALIKE]
        if len(alike) > _MOST_ALIKE:
            kept.append(Message("notice.more_alike", count=len(alike) - _MOST_ALIKE))
    return kept


def _layers(data: bytes) -> list[Layer] | None:
    """The layers of a GeoPackage, GeoJSON or XML map file. None if it is none of those."""
    if is_database(data):
        return geopackage_layers(data)
    text, _ = files.decode(data)
    layer = geojson_layer(json_in(text))
    if layer:
        return [layer]
    is_a_table = page_sheets(text) is not None  # a web page, or Excel's XML
    return None if is_a_table else xml_layers(text)


def _archived_layers(members: dict[str, bytes]) -> list[Layer] | None:
    """The layers of a KMZ, or of the map files in a zip. None if it has none."""
    kmz = kmz_layer(members)
    if kmz:
        return [kmz]
    layers = shapefile_layers(members)
    for name, content in members.items():
        if name.lower().endswith(_MAP_EXTENSIONS):
            for layer in _layers(content) or []:
                layers.append(layer._replace(name=layer.name or Path(name).stem))
    return layers or None


def _features(layers: list[Layer]) -> Iterator[Feature]:
    """The features of all the layers.

    Where there are several, a layer tells one beam's contours from another's, as a KML folder does.
    """
    for layer in layers:
        for feature in layer.features():
            yield feature._replace(folders=(layer.name,)) if len(layers) > 1 else feature


def _layer_drafts(layers: list[Layer]) -> tuple[list[Draft], list[Message]]:
    """The beams in a map file's layers, and the notices, with the layers' own first and not repeated."""
    drafts, notices = feature_drafts(_features(layers))
    conversions = {repr(notice): notice for layer in layers for notice in layer.notices}
    return drafts, [*conversions.values(), *notices]


def _drawn_drafts(data: bytes, name: str) -> tuple[list[Draft], list[Message]] | None:
    """The beams in a map file or GXT, and the notices. None if the file is neither."""
    if is_xls(data):
        return None
    if files.is_zip(data):
        members = files.unzip(data)
        gxt_names = sorted(name for name in members if name.lower().endswith(".gxt"))
        if gxt_names:
            return _gxt_drafts({name: files.decode(members[name])[0] for name in gxt_names})
        layers = _archived_layers(members)
    else:
        layers = _layers(data)
        if layers is None:
            text, _ = files.decode(data)
            if is_gxt(text):
                return _gxt_drafts({name: text})
    return None if layers is None else _layer_drafts(layers)


def layout_from_bytes(data: bytes, name: str) -> BeamLayout:
    """The beam layout in a file's content. Raises InputError if it cannot be read, or has no beams."""
    data = files.content_of(data)
    drawn = _drawn_drafts(data, name)
    drafts, notices = drawn or table_drafts(data)
    if not drafts:
        raise InputError("beams.none")
    layout = complete_layout(drafts, name, _abridged(notices))
    if not drawn:
        layout = as_model_if_copied(layout)
    return layout if layout.source == MODELLED else replace(layout, digest=hashlib.sha256(data).hexdigest())


def layout_in_scenario(saved: Saved) -> BeamLayout | None:
    """The beams that a scenario file holds, if any. An InputError names the file that they came from."""
    if saved.footprints is None or saved.footprint_file is None:
        return None
    with within(saved.footprints.name):
        return layout_from_bytes(saved.footprint_file, excerpt(saved.footprints.name, 200))


def read_beams(path: files.StrPath | IO[bytes]) -> BeamLayout:
    """Beams from a table, a map file, GXT or a zip of GXT files, for `evaluate_sites(beams=…)`.

    path: or a file opened in binary mode. One that cannot be read raises `InputError`.
    """
    name = path if isinstance(path, str | os.PathLike) else str(getattr(path, "name", "beams"))
    return layout_from_bytes(files.read_bytes(path), Path(name).name)
