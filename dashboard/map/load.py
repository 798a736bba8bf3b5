"""The Network page's scene for a list: each beam coloured by how full the plan makes it."""

import numpy as np

from dashboard.i18n import num, t
from dashboard.map.scene import Scene, legend_key, scene_of
from sgdc_core.country.network import Network
from sgdc_core.planning.allocation import FULL
from sgdc_core.words import palette

_COLORS = {
    "empty": "#EEF0F2",
    "light": palette.WORSE[1],
    "busy": palette.WORSE[3],
    "full": palette.OUTCOMES["beam_full"],
    "down": palette.MISSING[0],
}


def by_load(network: Network, column: str) -> Scene:
    """The beams by their "load", or by their "load_faded" in rain."""
    beams = network.beams
    load = beams[column]
    tests = {  # a beam's class is the first whose test it meets
        "full": beams["full"] | (load > FULL),
        "down": 2 * beams["candidates"] < beams["sites"],
        "busy": load > 0.7,
        "light": beams["sites"] + beams["existing"] > 0,
    }
    classes = np.select(list(tests.values()), list(tests), "empty")
    in_use = set(classes[beams["gateway"].notna()])
    keys = [
        legend_key("swatch", color, t(f"load.{kind}")) for kind, color in _COLORS.items() if kind in in_use
    ]
    scene = scene_of(t(f"legend.{column}"), keys, [_COLORS[kind] for kind in classes])
    for style, beam, share in zip(scene["beams"]["styles"], beams.itertuples(), load, strict=True):
        style["tip"] += "\n" + t(
            "load.tip", served=beam.connected, sites=beam.sites, load=num(100 * share, ",.0f", "%")
        )
    return scene
