"""An operator's footprints, from a map file or GXT, as a beam layout."""

from collections import Counter, defaultdict
from pathlib import Path

from sgdc_core.errors import InputError
from sgdc_core.geo.geometry import wrap_longitude
from sgdc_core.geo.orbit_view import SLOT_DEG
from sgdc_core.io import files
from sgdc_core.io.footprints.defaults import Draft, check_beam_count, complete_layout, in_beam
from sgdc_core.io.footprints.from_features import feature_drafts
from sgdc_core.io.footprints.gxt import Diagram, is_gxt, parse_gxt
from sgdc_core.io.footprints.levels import Contours, pattern_of
from sgdc_core.io.footprints.outlines import enclosed_by
from sgdc_core.io.json_text import json_in
from sgdc_core.io.map_files.feature import Layer
from sgdc_core.io.map_files.geojson import geojson_layer
from sgdc_core.io.map_files.geopackage import geopackage_layers, is_database
from sgdc_core.io.map_files.kml import kmz_layer
from sgdc_core.io.map_files.shapefile import shapefile_layers
from sgdc_core.io.map_files.xml_maps import xml_layers
from sgdc_core.language import Message, excerpt
from sgdc_core.satellite.beams import BeamLayout

_MAP_EXTENSIONS = (".geojson", ".json", ".gpkg", ".gpx")
_MOST_ALIKE = 3  # notices of one kind that are shown, for a file of many beams


def _diagram_draft(diagram: Diagram, label: str) -> tuple[Draft, list[Message]]:
    orbit_deg = (
        SLOT_DEG if diagram.satellite_lon_deg is None else float(wrap_longitude(diagram.satellite_lon_deg))
    )
    lines = defaultdict(list)
    for level, line in diagram.contours:
        lines[level].append(line)
    peaks = [(float(wrap_longitude(lon)), lat, gain) for lon, lat, gain in diagram.peaks]
    with in_beam(label):
        levels = {level: enclosed_by(same, orbit_deg) for level, same in lines.items()}
        pattern, notices = pattern_of(Contours(levels, peaks, orbit_deg), label)
    return Draft({"beam_id": label}, pattern), notices


def _gxt_drafts(texts: dict[str, str]) -> tuple[list[Draft], list[Message]]:
    found = []
    for name, text in texts.items():
        try:
            found += [(diagram, diagram.beam_id or Path(name).stem) for diagram in parse_gxt(text)]
        except InputError as error:
            raise InputError("file.within", name=excerpt(name), cause=error.message) from None
    if not found:
        raise InputError("gxt.no_contours")
    co_polar = [each for each in found if not each[0].cross_polar]
    chosen = [each for each in co_polar or found if not each[0].receive] or co_polar or found
    check_beam_count(len(chosen))
    notices = [Message("notice.contours")] + ([] if co_polar else [Message("notice.only_cross_polar")])
    if len(chosen) < len(found):
        notices.append(Message("notice.diagrams_skipped", count=len(found) - len(chosen)))
    orbits = {diagram.satellite_lon_deg for diagram, _ in chosen if diagram.satellite_lon_deg is not None}
    notices += [
        Message("notice.orbit", lon=lon)
        for lon in sorted(orbits)
        if abs(wrap_longitude(lon) - SLOT_DEG) > 0.5
    ]
    read = [_diagram_draft(diagram, label) for diagram, label in chosen]
    return [draft for draft, _ in read], notices + [notice for _, found in read for notice in found]


def _abridged(notices: list[Message]) -> list[Message]:
    kept, seen = [], Counter[str]()
    counts = Counter(notice.key for notice in notices)
    for notice in sorted(notices, key=lambda notice: list(counts).index(notice.key)):
        seen[notice.key] += 1
        if seen[notice.key] <= _MOST_ALIKE:
            kept.append(notice)
        elif seen[notice.key] == counts[notice.key]:
            kept.append(Message("notice.more_alike", count=counts[notice.key] - _MOST_ALIKE))
    return kept


def _layers(data: bytes) -> list[Layer] | None:
    if is_database(data):
        return geopackage_layers(data)
    text, _ = files.decode(data)
    layer = geojson_layer(json_in(text))
    return [layer] if layer else xml_layers(text)


def _archived_layers(members: dict[str, bytes]) -> list[Layer] | None:
    if layer := kmz_layer(members):
        return [layer]
    layers = shapefile_layers(members)
    for name, content in members.items():
        if name.lower().endswith(_MAP_EXTENSIONS):
            layers += [each._replace(name=each.name or Path(name).stem) for each in _layers(content) or ()]
    return layers or None


def _drafts(data: bytes, name: str) -> tuple[list[Draft], list[Message]]:
    if files.is_zip(data):
        members = files.unzip(data)
        if texts := {n: files.decode(members[n])[0] for n in sorted(members) if n.lower().endswith(".gxt")}:
            return _gxt_drafts(texts)
        layers = _archived_layers(members)
    elif (layers := _layers(data)) is None and is_gxt(text := files.decode(data)[0]):
        return _gxt_drafts({name: text})
    if layers is None:
        raise InputError("beams.unknown_format")
    # Where there are several, a layer tells one beam's contours from another's, as a KML folder does.
    drafts, notices = feature_drafts(
        feature._replace(folders=(layer.name,)) if len(layers) > 1 else feature
        for layer in layers
        for feature in layer.features()
    )
    conversions = {repr(notice): notice for layer in layers for notice in layer.notices}
    return drafts, [*conversions.values(), *notices]


def layout_from_bytes(data: bytes, name: str) -> BeamLayout:
    drafts, notices = _drafts(files.content_of(data), name)
    if not drafts:
        raise InputError("beams.none")
    return complete_layout(drafts, name, _abridged(notices))


def read_beams(path: files.StrPath) -> BeamLayout:
    """Footprints from a map file, GXT or a zip of GXT files, for `evaluate_sites(beams=…)`."""
    return layout_from_bytes(files.read_bytes(path), Path(path).name)
