"""What the maps show, as plain data for assets/main.js."""

from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from dashboard import ui
from dashboard.i18n import num, section_texts, t, words
from dashboard.map import heat
from dashboard.map.site_dots import site_dots
from dashboard.map.tiles import tile_sources
from dashboard.work.link import MAX_LINKED_SITES, link_of
from dashboard.work.results import Answer
from dashboard.work.session import Subject, current, session
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.columns import OUTCOMES
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo.shapes import rings
from sgdc_core.language import UNKNOWN, excerpt, paragraph
from sgdc_core.planning.by_beam import beam_towns
from sgdc_core.satellite.beams import MODELLED, BeamLayout, footprints
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette
from sgdc_core.words.display import unbroken
from sgdc_core.words.plan_sentences import headline
from sgdc_core.words.selection_names import scope_and_size
from sgdc_core.words.verdict import coordinates_text, footprints_sentence, title

Scene = dict[str, Any]


@lru_cache(maxsize=16)
def _rings(layout: BeamLayout, satellite_lon_deg: float) -> list[list[list[float]]]:
    """Each beam's rings, as flat lists of latitude and longitude."""
    beams = []
    for outline in footprints(layout, satellite_lon_deg):
        flat_rings = []
        for ring in rings(outline.simplify(0.002)):
            lat_lon = np.round(ring[:, ::-1], 3)
            flat_rings.append(lat_lon.ravel().tolist())
        beams.append(flat_rings)
    return beams


def legend_key(shape: str, color: str, label: str) -> dict[str, str]:
    """One line of a legend."""
    return {"shape": shape, "color": color, "label": label}


def _gateways() -> list[dict[str, Any]]:
    """Each gateway's position, kind and tip."""
    work = current()
    stations = []
    for name, gateway in work.setup.satellite.gateway_table().iterrows():
        kind = "down" if name in work.gateways_down else gateway["role"]
        tip = t(f"map.gateway_{kind}_tip", name=name)
        stations.append({"at": [gateway["lat_deg"], gateway["lon_deg"]], "kind": kind, "tip": tip})
    return stations


def _beams_source(layout: BeamLayout) -> str:
    if layout.source == MODELLED:
        return t("map.modelled")
    return footprints_sentence(layout, current().lang)


def base_scene(styles: list[dict[str, Any]]) -> Scene:
    """A scene of the beams and the gateways. `styles` has each beam's `color`, `fill` and `tip`."""
    work = current()
    outlines = _rings(work.layout, work.scenario.satellite_lon_deg)
    tiles = tile_sources().get(work.tiles)
    return {
        "beams": [style | {"rings": outline} for style, outline in zip(styles, outlines, strict=True)],
        "gateways": _gateways(),
        "source": _beams_source(work.layout),
        "words": section_texts("tool"),
        "tiles": tiles._asdict() if tiles else None,
        "lang": work.lang,
    }


def gateway_keys(scene: Scene) -> list[dict[str, str]]:
    """A line of the legend for each kind of gateway in the scene."""
    kinds = sorted({gateway["kind"] for gateway in scene["gateways"]})
    return [legend_key(f"gateway {kind}", "", t(f"map.gateway_{kind}")) for kind in kinds]


def _class_labels(name: str, layer: heat.Layer) -> list[str]:
    """The labels of a heat layer's classes, from the lowest up."""
    if name == "dish":
        dishes = [num(dish, ".1f", " m") for dish in STOCK_DISHES_M]
        return [*dishes, t("map.no_dish")]
    edges = [num(edge) for edge in layer.breaks]
    between = [t("map.between", low=low, high=high) for low, high in pairwise(edges)]
    labels = [f"< {edges[0]}", *between, f"≥ {edges[-1]}"]
    for index in range(layer.classes_missing):
        labels[index] = t("map.misses", range=labels[index])
    return labels


def _heat(name: str) -> Scene:
    """A heat layer's part of the scene: its image and its legend."""
    work = current()
    layer = heat.layer_for(name, work.scenario)
    image, has_unknown = heat.heat_image(name, work.setup)
    colors = [f"#{bytes(rgb).hex()}" for rgb in heat.class_colors(layer)]
    labels = _class_labels(name, layer)
    keys = [legend_key("swatch", color, label) for color, label in zip(colors, labels, strict=True)]
    keys.reverse()
    if has_unknown:
        keys.append(legend_key("swatch", heat.UNKNOWN_COLOR, t("map.unknown")))
    return {
        "heat": {"image": image, "bounds": brazil_grid().bounds},
        "legend": {"title": t(f"legend.{name}", target=work.scenario.availability_pct), "keys": keys},
    }


def _beam_styles(colored: bool) -> list[dict[str, Any]]:
    """Each beam's style: in its reuse colour, or else a white outline to go over a heat layer."""
    setup = current().setup
    beams = setup.working_satellite.layout.beams
    styles = []
    for beam, town, is_lost in zip(beams, beam_towns(setup), setup.lost_beams, strict=True):
        mhz = beam.carriers * setup.satellite.carrier_mhz
        tip = t("map.beam_tip", beam=beam.beam_id, town=town or UNKNOWN, mhz=mhz, gateway=beam.gateway)
        if is_lost:
            tip += "\n" + t("load.lost")
            styles.append({"color": palette.OUTCOMES["gateway_down"], "fill": 0.3, "tip": tip})
        elif colored:
            styles.append({"color": palette.reuse_color(beam.color), "fill": 0.14, "tip": tip})
        else:
            styles.append({"color": "#ffffff", "fill": 0, "tip": tip})
    return styles


def _link() -> dict[str, Any]:
    """What "Copy link" adds to the address, and what it then says."""
    work = current()
    count = len(work.sites)
    sites, _, left_out = link_of(work)
    if sites:
        said = t("map.link_with_sites", count=count)
    elif work.sites_version:
        said = t("map.link_too_long", count=count, limit=MAX_LINKED_SITES)
    else:
        said = t("map.link_copied", count=count)
    if left_out:
        said += " " + t("map.link_left_out", columns=excerpt(", ".join(left_out), 200))
    if work.footprint_file is not None:
        said += " " + t("map.link_no_footprints")
    if work.existing is not None:
        said += " " + t("map.link_no_existing")
    return {"sites": sites, "said": said}


def _beams_legend() -> Scene:
    """A legend with a strip of the reuse colours, and no lines yet."""
    reuse_colors = sorted({beam.color for beam in current().layout.beams})
    colors = [palette.reuse_color(color) for color in reuse_colors]
    return {"title": t("legend.beams"), "strip": list(dict.fromkeys(colors)), "keys": []}


def layout_scene() -> Scene:
    """A scene of the beams and the gateways, without any sites."""
    scene = base_scene(_beam_styles(colored=True))
    scene["legend"] = _beams_legend() | {"keys": gateway_keys(scene)}
    scene["caption"] = ui.caption(t("map.title"), Subject(setup=current().setup), t("named.map"))
    return scene


def _caption(selection: Selection, layer_title: str) -> dict[str, Any]:
    """The main map's caption. Its `headline` is the title only of a picture that has the sites in sight."""
    work = current()
    subject = Subject(words(scope_and_size(selection)), work.setup, with_plan=True)
    if work.layer != "beams":
        return ui.caption(layer_title, subject)
    caption = ui.caption(t("map.title"), subject, t("named.map"))
    if len(selection) and not work.examples.all():
        caption["headline"] = words(headline(selection))
    return caption


def _outcome_keys(selection: Selection) -> list[dict[str, Any]]:
    """A line of the legend for each outcome that has sites on the map, with their number."""
    keys: list[dict[str, Any]] = []
    for outcome, count in selection.counts.items():
        if count and outcome != "invalid":
            label = t("map.outcome_key", outcome=t(f"outcome.{outcome}"), count=count)
            key = legend_key("dot", palette.OUTCOMES[outcome], label)
            keys.append({**key, "outcome": OUTCOMES.index(outcome)})
    if selection.plan.existing:
        label = t("map.outcome_key", outcome=t("existing.label"), count=len(selection.plan.existing.sites))
        keys.append(legend_key("swatch", palette.EXISTING, label))
    return keys


def _move() -> dict[str, Any] | None:
    """The latest order to move the map; None if there has been none."""
    work = current()
    if not work.recentred:
        return None
    return {"id": f"{session().token}-{work.recentred}", "bounds": work.framed}


def coverage_scene(site: pd.Series, selection: Selection) -> Scene:
    """The main map: the beams or a heat layer, the listed sites, and the selected point with its beam."""
    work = current()
    scene = base_scene(_beam_styles(colored=work.layer == "beams"))
    if work.layer == "beams":
        scene["legend"] = _beams_legend()
    else:
        scene |= _heat(work.layer)
    scene["legend"]["keys"] += gateway_keys(scene)
    scene["legend"]["keys"] += _outcome_keys(selection)
    position = (work.point.lat_deg, work.point.lon_deg)
    point = work.point._asdict() | {"row": work.point_row}  # which a double click sends back
    return scene | {
        "caption": _caption(selection, scene["legend"]["title"]),
        "sites": site_dots(selection),
        "selected": {"at": position, "beam": int(site["beam_index"]), "point": point},
        "move": _move(),
        "view": work.view,
        "link": _link(),
    }


def place_card(answer: Answer) -> dict[str, Any]:
    """What the picture of the selected place says: see assets/place_picture.js."""
    lang = current().lang
    site = answer.site
    first, *rest = answer.sentences
    if answer.offer.outcome != "gateway_down":
        rest += answer.firmness[:1]
    where = coordinates_text(site["lat_deg"], site["lon_deg"], lang)
    return {
        "caption": ui.caption(title(site, lang), Subject(where, answer.setup, with_plan=True)),
        "verdict": unbroken(first.text(lang)),
        "details": unbroken(paragraph(rest, lang)),
        "color": palette.OUTCOMES[answer.tone],
    }
