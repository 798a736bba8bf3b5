"""What every map shows, as plain data for assets/main.js: the beams, the gateways, and a layer of results."""

import base64
import gzip
import io
import json
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from shapely.geometry import mapping

from dashboard import ui
from dashboard.i18n import lang, section_texts, t
from dashboard.map.tiles import tile_sources
from dashboard.work.session import Subject, current, session
from sgdc_core.country.grid import brazil_grid
from sgdc_core.language import UNKNOWN
from sgdc_core.planning.by_beam import beam_towns
from sgdc_core.report.layer_picture import layer_image, layer_keys
from sgdc_core.satellite.beams import MODELLED, BeamLayout, cells, footprints
from sgdc_core.words import palette
from sgdc_core.words.verdict import footprints_sentence

Scene = dict[str, Any]


def drawn(shape: shapely.Geometry, tolerance_deg: float = 0.002) -> dict[str, Any]:
    """A polygon, or several, as GeoJSON with no more detail than a screen shows."""
    return dict(mapping(shapely.transform(shape.simplify(tolerance_deg), lambda points: np.round(points, 3))))


@lru_cache(maxsize=16)
def _beam_shapes(layout: BeamLayout, satellite_lon_deg: float) -> bytes:
    """Each beam's centre, the cell that it serves and its footprint, as compressed JSON."""
    shapes = zip(
        layout.beams, cells(layout, satellite_lon_deg), footprints(layout, satellite_lon_deg), strict=True
    )
    beams = [
        {
            "centre": [beam.center_lat_deg, beam.center_lon_deg],
            "cell": drawn(cell),
            "footprint": drawn(footprint),
        }
        for beam, cell, footprint in shapes
    ]
    return gzip.compress(json.dumps(beams).encode(), compresslevel=2, mtime=0)


def legend_key(shape: str, color: str | list[str], label: str) -> dict[str, Any]:
    """One line of a legend. assets/marks.js has the shapes."""
    return {"shape": shape, "color": color, "label": label}


def _gateways() -> list[dict[str, Any]]:
    """Each gateway's position, kind, name and tip."""
    work = current()
    stations = []
    for gateway in work.setup.satellite.gateways:
        kind = "down" if gateway.name in work.gateways_down else gateway.role
        name, tip = (t(f"map.gateway_{kind}_{text}", name=gateway.name) for text in ("name", "tip"))
        stations.append({"at": [gateway.lat_deg, gateway.lon_deg], "kind": kind, "name": name, "tip": tip})
    return stations


def _beam_styles(colors: list[str | None]) -> list[dict[str, Any]]:
    """Each beam's tint, number and tip. One with no tint has no number, and one with no gateway is grey."""
    setup = current().setup
    beams = setup.working_satellite.layout.beams
    styles = []
    for beam, color, town, is_lost in zip(beams, colors, beam_towns(setup), setup.lost_beams, strict=True):
        mhz = beam.carriers * setup.satellite.carrier_mhz
        tip = t("map.beam_tip", beam=beam.beam_id, town=town or UNKNOWN, mhz=mhz, gateway=beam.gateway)
        if is_lost:
            color, tip = color and palette.UNKNOWN, f"{tip}\n{t('load.lost')}"
        styles.append({"color": color, "label": color and str(beam.beam_id)[:12], "tip": tip})
    return styles


def scene_of(title: str, keys: list[dict[str, Any]], colors: list[str | None] | None) -> Scene:
    """A scene with this legend, and with the beams in these tints. With None it has no beams or gateways."""
    work = current()
    tiles = tile_sources().get(work.tiles)
    if colors and any(colors) and work.setup.lost_beams.any():
        keys = [*keys, legend_key("swatch", palette.UNKNOWN, t("load.lost"))]
    if colors:
        keys = [*keys, legend_key("active", "", t("map.gateway"))]
    is_bundled = work.layout.source == MODELLED
    shapes = _beam_shapes(work.layout, work.scenario.satellite_lon_deg)
    return {
        "beams": {
            "url": session().serve_to_map("beams", shapes),
            "styles": _beam_styles(colors) if colors else [],
        },
        "gateways": _gateways() if colors else [],
        "legend": {
            "title": title,
            "keys": keys,
            "note": t("map.modelled") if is_bundled else footprints_sentence(work.layout, lang()),
        },
        "caption": ui.caption(title, Subject(setup=work.setup), t("named.map")),
        "words": section_texts("tool"),
        "tiles": tiles._asdict() if tiles else None,
        "lang": work.lang,
        "presenting": work.view_state.is_presenting,
    }


def by_frequency() -> Scene:
    """The beams in their reuse colours."""
    beams = current().layout.beams
    colors: list[str | None] = [palette.reuse_color(beam.color) for beam in beams]
    distinct = [palette.reuse_color(color) for color in sorted({beam.color for beam in beams})]
    return scene_of(
        t("legend.beams", count=len(beams)), [legend_key("colors", distinct, t("map.colors"))], colors
    )


def gateway_colors() -> dict[str, str]:
    """The tint of each gateway's beams, by its name."""
    return dict(zip(current().setup.satellite.gateway_names, palette.GATEWAYS, strict=True))


def by_gateway() -> Scene:
    """The beams in the colours of the gateways that feed them now."""
    feeding = current().setup.working_satellite.layout.values("gateway").tolist()
    colors = gateway_colors()
    keys = [
        legend_key("swatch", color, name)
        for name, color in colors.items()
        if name in feeding and name not in current().gateways_down
    ]
    return scene_of(t("legend.gateways"), keys, [colors[name] for name in feeding])


def with_layer(name: str, with_beams: bool = True) -> Scene:
    """One of the library's layers of results, under the beams' outlines."""
    setup = current().setup
    png = io.BytesIO()
    layer_image(name, setup).save(png, "PNG")
    keys = [legend_key("swatch", color, label) for color, label in layer_keys(name, setup, lang())]
    title = t(f"legend.{name}", target=setup.scenario.availability_pct)
    scene = scene_of(title, keys, [None] * len(setup.layout.beams) if with_beams else None)
    image = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    return scene | {"heat": {"image": image, "bounds": brazil_grid().bounds}}


def mark_beam(scene: Scene, beam_index: int, with_interfering: bool) -> None:
    """Outline a beam, and if asked the others of its frequency. An index of −1 outlines none."""
    scene["beams"]["serving"] = beam_index
    if with_interfering and beam_index >= 0:
        colors = current().layout.values("color")
        others = np.flatnonzero(colors == colors[beam_index])
        scene["beams"]["interfering"] = others[others != beam_index].tolist()
        scene["legend"]["keys"].append(legend_key("interfering", "", t("map.interfering")))
