"""What the maps show, as plain data for assets/main.js."""

from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import shapely

from dashboard.i18n import lang, num, t
from dashboard.map import heat
from dashboard.work.state import session
from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.planning.grid import brazil_grid
from sgdc_core.satellite.beams import CARRIER_MHZ, MODELLED, BeamPlan, footprints
from sgdc_core.satellite.gateways import gateways
from sgdc_core.sites.evaluate import Evaluation
from sgdc_core.words import palette
from sgdc_core.words.display import cluster_outcome, site_clusters
from sgdc_core.words.verdict import outcomes, title

Scene = dict[str, Any]
_MAX_PINS = 300
_MAX_CLUSTERS = 500


@lru_cache(maxsize=16)
def _rings(plan: BeamPlan, satellite_lon_deg: float) -> list[list[list[float]]]:
    """For each beam, its rings as flat lists of latitude and longitude."""
    return [
        [
            np.round(shapely.get_coordinates(ring)[:, ::-1], 2).ravel().tolist()
            for ring in shapely.get_rings(shapely.get_parts(outline.simplify(0.005)))
        ]
        for outline in footprints(plan, satellite_lon_deg)
    ]


def key(shape: str, color: str, label: str) -> dict[str, str]:
    """One line of a legend."""
    return {"shape": shape, "color": color, "label": label}


def base_scene(styles: list[dict[str, Any]], down: tuple[str, ...] = ()) -> Scene:
    """The beams, each with its `color`, `fill` and `tip`, and the gateways."""
    work = session()
    rings = _rings(work.plan, work.scenario.satellite_lon_deg)
    stations = []
    for name, gateway in gateways().iterrows():
        kind = "down" if name in down else gateway["role"]
        tip = t(f"map.gateway_{kind}_tip", name=name)
        stations.append({"at": [gateway["lat_deg"], gateway["lon_deg"]], "kind": kind, "tip": tip})
    return {
        "beams": [style | {"rings": outline} for style, outline in zip(styles, rings, strict=True)],
        "gateways": stations,
        "source": t("map.modelled")
        if work.plan.source == MODELLED
        else t("footprints.from_file", name=work.plan.source),
        "words": {name: t(f"map.{name}") for name in ("zoom_in", "zoom_out", "whole", "region", "legend")},
    }


def gateway_keys(scene: Scene) -> list[dict[str, str]]:
    kinds = dict.fromkeys(sorted(gateway["kind"] for gateway in scene["gateways"]))
    return [key(f"gateway {kind}", "", t(f"map.gateway_{kind}")) for kind in kinds]


def _site_marks(evaluation: Evaluation) -> list[dict[str, Any]]:
    results = evaluation.results
    if len(results) <= _MAX_PINS:
        valid = results[results["status"] != "invalid"]
        return [
            {
                "at": [site["lat_deg"], site["lon_deg"]],
                "color": palette.OUTCOMES[outcome],
                "radius": 5.5,
                "tip": f"{title(site, lang())}\n{t(f'outcome.{outcome}')}",
                "row": row,
                "outcome": outcome,
            }
            for (row, site), outcome in zip(valid.iterrows(), outcomes(valid), strict=True)
        ]
    clusters = site_clusters(results, _MAX_CLUSTERS)
    return [
        {
            "at": [round(lat_deg, 3), round(lon_deg, 3)],
            "color": palette.OUTCOMES[cluster_outcome(served, count)],
            "radius": round(2.5 + 6 * (count / clusters["count"].max()) ** 0.5, 1),
            "tip": t("map.cluster", count=count, served=served),
            "outcome": f"cluster_{cluster_outcome(served, count)}",
        }
        for lat_deg, lon_deg, count, served in clusters.itertuples(index=False)
    ]


def _class_labels(name: str) -> list[str]:
    if name == "dish":
        return [*(num(dish, ".1f", " m") for dish in STOCK_DISHES_M), t("map.no_dish")]
    edges = [num(edge) for edge in heat.LAYERS[name].breaks]
    return [
        f"< {edges[0]}",
        *(t("map.between", low=low, high=high) for low, high in pairwise(edges)),
        f"≥ {edges[-1]}",
    ]


def _heat(name: str) -> Scene:
    image, has_unknown = heat.heat_image(name, session().scenario, session().plan)
    colors = [f"#{bytes(rgb).hex()}" for rgb in heat.class_colors(heat.LAYERS[name])]
    keys = [key("swatch", color, label) for color, label in zip(colors, _class_labels(name), strict=True)]
    keys.reverse()
    if has_unknown:
        keys.append(key("swatch", heat.UNKNOWN_COLOR, t("map.unknown")))
    return {
        "heat": {"image": image, "bounds": brazil_grid().bounds},
        "legend": {"title": t(f"legend.{name}", target=session().scenario.availability_pct), "keys": keys},
    }


def coverage_scene(site: pd.Series, listed: Evaluation) -> Scene:
    """The main map: the beams or a heat layer, the listed sites, and the selected point with its beam."""
    work = session()
    plain = work.layer == "beams"
    styles = [
        {
            "color": palette.reuse_color(beam.color) if plain else "#ffffff",
            "fill": 0.14 if plain else 0,
            "tip": t(
                "map.beam_tip", beam=beam.beam_id, mhz=beam.carriers * CARRIER_MHZ, gateway=beam.gateway
            ),
        }
        for beam in work.plan.beams
    ]
    scene = base_scene(styles)
    if plain:
        colors = [palette.reuse_color(color) for color in sorted({beam.color for beam in work.plan.beams})]
        scene["legend"] = {"title": t("legend.beams"), "strip": list(dict.fromkeys(colors)), "keys": []}
    else:
        scene |= _heat(work.layer)
    marks = work.memo("marks", (work.sites_version, work.setup, work.lang), lambda: _site_marks(listed))
    kinds = {mark["outcome"]: mark["color"] for mark in marks}
    scene["legend"]["keys"] += gateway_keys(scene)
    scene["legend"]["keys"] += [key("dot", color, t(f"mark.{kind}")) for kind, color in kinds.items()]
    return scene | {
        "sites": marks,
        "selected": {"at": work.point[:2], "beam": int(site["beam_index"])},
        "recentred": work.recentred,
    }
