"""A map's layer as a picture and its key, for the pages and the slides."""

from functools import lru_cache
from itertools import pairwise, product

import numpy as np
from PIL import Image

from sgdc_core.budget.service import STOCK_DISHES_M
from sgdc_core.country.grid import brazil_grid
from sgdc_core.country.layers import Layer, cell_values, layer_for
from sgdc_core.language import CORE_TEXTS, number
from sgdc_core.sites.setup import Setup
from sgdc_core.words import palette

_PALE_SHADES = 5  # of `palette.WORSE`, which are all lighter than the colours that miss the target
_COAST_CELLS = 2


def class_colors(layer: Layer) -> list[str]:
    """Each class's colour, from the lowest class up."""
    meeting = len(layer.breaks) + 1 - layer.classes_missing
    last_shade = (_PALE_SHADES if layer.classes_missing else len(palette.WORSE)) - 1
    colors = [palette.WORSE[round(shade)] for shade in np.linspace(0, last_shade, meeting)]
    colors += palette.MISSING[: layer.classes_missing]
    return colors[::-1] if layer.more_is_better else colors


@lru_cache(maxsize=32)
def layer_image(name: str, setup: Setup) -> Image.Image:
    """All of Brazil's grid, with a pixel for each cell in its class's colour. Shared: do not modify."""
    layer, in_brazil = layer_for(name, setup.scenario), brazil_grid().in_brazil
    values = cell_values(layer, setup)
    colors = [*class_colors(layer), palette.UNKNOWN]
    outside = len(colors)
    pixels = np.full(in_brazil.shape, outside, dtype=np.uint8)
    pixels[in_brazil] = np.where(np.isnan(values), outside - 1, np.digitize(values, layer.breaks))
    # Cells whose centres are at sea take a neighbour's class, or towns on the coast would be blank.
    for _ in range(_COAST_CELLS):
        inland = np.pad(pixels, 1, constant_values=outside)
        for step, axis in product((1, -1), (0, 1)):
            pixels = np.where(pixels == outside, np.roll(inland, step, axis)[1:-1, 1:-1], pixels)
    image = Image.fromarray(pixels)
    image.putpalette(bytes.fromhex("".join(f"{color[1:]}ff" for color in colors)) + bytes(4), "RGBA")
    return image


def layer_keys(name: str, setup: Setup, lang: str) -> list[tuple[str, str]]:
    """The colour and the label of each class, the best first, and of the unknown cells if there are any."""
    text = CORE_TEXTS.in_language(lang)
    layer = layer_for(name, setup.scenario)
    is_hours = name == "hours"
    edges = [
        number(round(edge, 1 if edge < 10 else 0) if is_hours else edge, ".10g", lang)
        for edge in layer.breaks
    ]
    labels = [f"< {edges[0]}", *(text("key.between", low=low, high=high) for low, high in pairwise(edges))]
    labels.append(f"≥ {edges[-1]}")
    if is_hours:
        labels = [f"{label} h" for label in labels]
    if name == "dish":
        labels = [*(f"{number(dish_m, '.1f', lang)} m" for dish_m in STOCK_DISHES_M), text("key.no_dish")]
    keys = list(zip(class_colors(layer), labels, strict=True))[:: -1 if layer.more_is_better else 1]
    for place in range(len(keys) - layer.classes_missing, len(keys)):
        color, label = keys[place]
        keys[place] = color, text("key.misses", range=label)
    if np.isnan(cell_values(layer, setup)).any():
        keys.append((palette.UNKNOWN, text("key.unknown")))
    return keys
