"""What the maps show, as plain data for assets/main.js."""

from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from dashboard import ui
from dashboard.i18n import TEXTS, num, t, words
from dashboard.map import heat
from dashboard.map.site_dots import site_dots
from dashboard.map.tiles import tile_sources
from dashboard.work.address import MAX_LINKED_SITES, sites_parameter
from dashboard.work.visit import Subject, current, visit
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.columns import OUTCOMES
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo.shapes import rings
from sgdc_core.language import UNKNOWN
from sgdc_core.planning.by_beam import beam_towns
from sgdc_core.satellite.beams import MODELLED, BeamLayout, footprints
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette
from sgdc_core.words.plan_sentences import headline
from sgdc_core.words.selection_names import scope_and_size

Scene = dict[str, Any]


@lru_cache(maxsize=16)
def _rings(layout: BeamLayout, satellite_lon_deg: float) -> list[list[list[float]]]:
    """For each beam, its rings as flat lists of latitude and longitude."""
    return [
        [np.round(ring[:, ::-1], 3).ravel().tolist() for ring in rings(outline.simplify(0.002))]
        for outline in footprints(layout, satellite_lon_deg)
    ]


def key(shape: str, color: str, label: str) -> dict[str, str]:
    """One line of a legend."""
    return {"shape": shape, "color": color, "label": label}


def base_scene(styles: list[dict[str, Any]]) -> Scene:
    """The beams, each with its `color`, `fill` and `tip`, and the gateways."""
    work = current()
    outlines = _rings(work.layout, work.scenario.satellite_lon_deg)
    stations, tiles = [], tile_sources().get(work.tiles)
    for name, gateway in current().setup.satellite.gateway_table().iterrows():
        kind = "down" if name in work.gateways_down else gateway["role"]
        tip = t(f"map.gateway_{kind}_tip", name=name)
        stations.append({"at": [gateway["lat_deg"], gateway["lon_deg"]], "kind": kind, "tip": tip})
    return {
        "beams": [style | {"rings": outline} for style, outline in zip(styles, outlines, strict=True)],
        "gateways": stations,
        "source": t("map.modelled")
        if work.layout.source == MODELLED
        else t("footprints.from_file", name=work.layout.source),
        "words": {key.partition(".")[2]: t(key) for key in TEXTS.entries if key.startswith("tool.")},
        "tiles": tiles and tiles._asdict(),
        "lang": work.lang,
    }


def gateway_keys(scene: Scene) -> list[dict[str, str]]:
    kinds = dict.fromkeys(sorted(gateway["kind"] for gateway in scene["gateways"]))
    return [key(f"gateway {kind}", "", t(f"map.gateway_{kind}")) for kind in kinds]


def _class_labels(name: str) -> list[str]:
    if name == "dish":
        return [*(num(dish, ".1f", " m") for dish in STOCK_DISHES_M), t("map.no_dish")]
    layer = heat.layer_for(name, current().scenario)
    edges = [num(edge) for edge in layer.breaks]
    labels = [
        f"< {edges[0]}",
        *(t("map.between", low=low, high=high) for low, high in pairwise(edges)),
        f"≥ {edges[-1]}",
    ]
    return [
        t("map.misses", range=label) if n < layer.classes_missing else label for n, label in enumerate(labels)
    ]


def _heat(name: str) -> Scene:
    image, has_unknown = heat.heat_image(name, current().setup)
    colors = [f"#{bytes(rgb).hex()}" for rgb in heat.class_colors(heat.layer_for(name, current().scenario))]
    keys = [key("swatch", color, label) for color, label in zip(colors, _class_labels(name), strict=True)]
    keys.reverse()
    if has_unknown:
        keys.append(key("swatch", heat.UNKNOWN_COLOR, t("map.unknown")))
    return {
        "heat": {"image": image, "bounds": brazil_grid().bounds},
        "legend": {"title": t(f"legend.{name}", target=current().scenario.availability_pct), "keys": keys},
    }


def _beam_styles(plain: bool) -> list[dict[str, Any]]:
    setup = current().setup
    styles = []
    for beam, town, is_lost in zip(
        setup.working_satellite.layout.beams, beam_towns(setup), setup.lost_beams, strict=True
    ):
        tip = t(
            "map.beam_tip",
            beam=beam.beam_id,
            town=town or UNKNOWN,
            mhz=beam.carriers * current().setup.satellite.carrier_mhz,
            gateway=beam.gateway,
        )
        if is_lost:
            styles.append(
                {"color": palette.OUTCOMES["gateway_down"], "fill": 0.3, "tip": f"{tip}\n{t('load.lost')}"}
            )
        elif plain:
            styles.append({"color": palette.reuse_color(beam.color), "fill": 0.14, "tip": tip})
        else:
            styles.append({"color": "#ffffff", "fill": 0, "tip": tip})
    return styles


def _link() -> dict[str, Any]:
    """What "Copy link" adds to the address, and what it then says."""
    work = current()
    sites = sites_parameter(work.sites) if work.sites_version else None
    if sites or not work.sites_version:
        said = [t("map.link_with_sites" if sites else "map.link_copied", count=len(work.sites))]
    else:
        said = [t("map.link_too_long", count=len(work.sites), limit=MAX_LINKED_SITES)]
    return {
        "sites": sites,
        "said": " ".join(said + [t("map.link_no_footprints")] * (work.footprint_file is not None)),
    }


def _beams_legend() -> Scene:
    colors = [palette.reuse_color(color) for color in sorted({beam.color for beam in current().layout.beams})]
    return {"title": t("legend.beams"), "strip": list(dict.fromkeys(colors)), "keys": []}


def layout_scene() -> Scene:
    """The beams alone."""
    scene = base_scene(_beam_styles(plain=True))
    return scene | {
        "legend": _beams_legend() | {"keys": gateway_keys(scene)},
        "caption": ui.caption(t("map.title"), Subject(setup=current().setup), t("named.map")),
    }


def _caption(selection: Selection, layer_title: str) -> dict[str, Any]:
    """The main map's caption. Its `headline` is the title only of a picture that has the sites in sight."""
    work = current()
    title = t("map.title") if work.layer == "beams" else layer_title
    subject = Subject(words(scope_and_size(selection)), work.setup, with_plan=True)
    caption = ui.caption(title, subject, t("named.map") if work.layer == "beams" else "")
    if work.layer == "beams" and len(selection) and not work.examples.all():
        caption["headline"] = words(headline(selection))
    return caption


def coverage_scene(site: pd.Series, selection: Selection) -> Scene:
    """The main map: the beams or a heat layer, the listed sites, and the selected point with its beam."""
    work = current()
    scene = base_scene(_beam_styles(plain=work.layer == "beams"))
    if work.layer == "beams":
        scene["legend"] = _beams_legend()
    else:
        scene |= _heat(work.layer)
    scene["legend"]["keys"] += gateway_keys(scene)
    scene["legend"]["keys"] += [
        key(
            "dot",
            palette.OUTCOMES[outcome],
            t("map.outcome_key", outcome=t(f"outcome.{outcome}"), count=count),
        )
        | {"outcome": OUTCOMES.index(outcome)}
        for outcome, count in selection.counts.items()
        if count and outcome != "invalid"
    ]
    point = work.point._asdict() | {"row": work.point_row}  # which a double click sends back
    return scene | {
        "caption": _caption(selection, scene["legend"]["title"]),
        "sites": site_dots(selection),
        "selected": {"at": work.point[:2], "beam": int(site["beam_index"]), "point": point},
        "move": {"id": f"{visit().token}-{work.recentred}", "bounds": work.framed}
        if work.recentred
        else None,
        "view": work.view,
        "link": work.memo("link", (work.sites_version, work.layout, work.lang), _link),
    }
