"""The Network page's map: each beam coloured by its load, or marked as lost."""

import numpy as np
import pandas as pd

from dashboard.i18n import num, t
from dashboard.map.frame import show_map
from dashboard.map.scene import base_scene, gateway_keys, key
from sgdc_core.planning.network import Network

# Each class's colour and opacity.
_CLASSES = {
    "empty": ("#8A94A0", 0.1),
    "light": ("#56B4E9", 0.35),
    "busy": ("#E69F00", 0.45),
    "over": ("#D55E00", 0.7),
    "down": ("#9E1B4A", 0.7),
    "lost": ("#5B2A86", 0.6),
}


def load_map(network: Network, suffix: str) -> None:
    """`suffix` is "" for clear sky and "_faded" for rain."""
    beams, load = network.beams, network.beams[f"load{suffix}"]
    tests = {
        "lost": beams["gateway"].isna(),
        "down": 2 * beams[f"sites_down{suffix}"] > beams["sites"],
        "over": load > 1,
        "busy": load > 0.7,
        "light": beams["sites"] > 0,
    }
    classes = np.select(list(tests.values()), list(tests), "empty")
    styles = []
    for beam, kind in zip(beams.to_dict("records"), classes, strict=True):
        if pd.isna(beam["gateway"]):
            tip = t(
                "load.lost_tip",
                beam=beam["beam_id"],
                mbps=beam["lost_mbps"],
                people=round(beam["population"], -3),
            )
        else:
            tip = t(
                "load.tip",
                beam=beam["beam_id"],
                gateway=beam["gateway"],
                mbps=beam[f"forward{suffix}_mbps"],
                sites=beam["sites"],
                down=beam[f"sites_down{suffix}"],
                load=num(100 * beam[f"load{suffix}"], ",.1f", "%"),
                more=beam[f"more_sites{suffix}"],
            )
        styles.append({"color": _CLASSES[kind][0], "fill": _CLASSES[kind][1], "tip": tip})
    scene = base_scene(styles, network.down)
    keys = [
        key("swatch", f"{color}{round(255 * opacity):02x}", t(f"load.{kind}"))
        for kind, (color, opacity) in _CLASSES.items()
        if kind not in ("down", "lost") or kind in classes
    ]
    show_map(
        "network",
        scene | {"legend": {"title": t(f"load.legend{suffix}"), "keys": keys + gateway_keys(scene)}},
    )
