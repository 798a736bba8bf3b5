"""The Network page's map: each beam coloured by how full the plan makes it, or marked as lost."""

import numpy as np
import pandas as pd

from dashboard import ui
from dashboard.i18n import num, t
from dashboard.map.frame import show_map
from dashboard.map.scene import base_scene, gateway_keys, key
from sgdc_core.country.network import Network
from sgdc_core.language import UNKNOWN
from sgdc_core.planning.allocation import FULL
from sgdc_core.selection.selection import Selection
from sgdc_core.words import palette

# Each class's colour and opacity.
_CLASSES = {
    "empty": (palette.NEUTRAL, 0.1),
    "light": ("#56B4E9", 0.3),
    "busy": (palette.ACCENT, 0.5),
    "full": (palette.OUTCOMES["beam_full"], 0.7),
    "down": (palette.OUTCOMES["below_target"], 0.6),
    "lost": (palette.OUTCOMES["gateway_down"], 0.6),
}


def _tip(beam: pd.Series, load: float) -> str:
    named = {"beam": beam["beam_id"], "town": beam["town"] if pd.notna(beam["town"]) else UNKNOWN}
    if pd.isna(beam["gateway"]):
        return t("load.lost_tip", **named, mbps=beam["lost_mbps"], people=round(beam["population"], -3))
    figures = beam[["gateway", "sites", "connected", "room", "forward_mbps"]]
    return t("load.tip", **named, **figures, load=num(100 * load, ",.1f", "%"))


def load_map(network: Network, selection: Selection, sky: str) -> None:
    beams = network.beams
    load = beams["load" if sky == "clear" else "load_faded"]
    tests = {
        "lost": beams["gateway"].isna(),
        "full": beams["full"] | (load > FULL),
        "down": 2 * beams["candidates"] < beams["sites"],
        "busy": load > 0.7,
        "light": beams["sites"] > 0,
    }
    classes = np.select(list(tests.values()), list(tests), "empty")
    if selection.is_narrowed:
        classes = np.where(beams.index.isin(selection.beams.index) | tests["lost"], classes, "empty")
    scene = base_scene(
        [
            {"color": _CLASSES[kind][0], "fill": _CLASSES[kind][1], "tip": _tip(beam, load[index])}
            for (index, beam), kind in zip(beams.iterrows(), classes, strict=True)
        ]
    )
    keys = [
        key(
            "swatch",
            f"{color}{round(255 * opacity):02x}",
            t("load.not_chosen" if kind == "empty" and selection.is_narrowed else f"load.{kind}"),
        )
        for kind, (color, opacity) in _CLASSES.items()
        if kind not in ("down", "lost") or kind in classes
    ]
    show_map(
        "network",
        scene
        | {
            "caption": ui.caption(t(f"load.legend_{sky}")),
            "legend": {"title": t(f"load.legend_{sky}"), "keys": keys + gateway_keys(scene)},
        },
    )
