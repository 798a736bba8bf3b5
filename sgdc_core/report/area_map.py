"""An area's maps: the classes of its land, and the satellite's beams."""

import numpy as np
from PIL import Image

from sgdc_core.country.area import Area, mainland
from sgdc_core.country.grid import brazil_grid
from sgdc_core.country.land import Land
from sgdc_core.geo.places import state_outlines
from sgdc_core.report.map import Drawing, Key, Mark, Town, Wash, bare_map
from sgdc_core.report.story import Story
from sgdc_core.satellite.beams import footprints
from sgdc_core.words import palette
from sgdc_core.words.area_sentences import class_label

_NEIGHBOUR_OPACITY = 105  # of 255
_GATEWAY_RADIUS = 6


def _color(kind: Land) -> str:
    return palette.LAND[kind.name.lower()]


def land_keys(area: Area, lang: str) -> list[Key]:
    """A legend's entry for each class that Brazil has, with its share of the area."""
    kinds = [kind for kind in Land if (area.classes == kind).any()]
    return [Key(_color(kind), class_label(area, kind).text(lang)) for kind in kinds]


def land_image(area: Area) -> Image.Image:
    """The grid with a pixel for each cell, in its class's colour. It is faint outside the area."""
    in_brazil = brazil_grid().in_brazil
    colors = [bytes.fromhex(_color(kind)[1:]) for kind in Land]
    inside = [color + bytes([255]) for color in colors]
    outside = [color + bytes([_NEIGHBOUR_OPACITY]) for color in colors]
    entries = [*inside, *outside, bytes(4)]
    pixels = np.full(in_brazil.shape, len(entries) - 1, dtype=np.uint8)
    pixels[in_brazil] = np.where(area.cells, area.classes, area.classes + len(Land))
    image = Image.fromarray(pixels)
    image.putpalette(b"".join(entries), "RGBA")
    return image


def land_map(story: Story, area: Area, size: tuple[int, int]) -> Drawing:
    """The map of the land's classes, framed on the area, with a state outlined."""
    outline = [state_outlines()[area.uf]] if area.uf else []
    drawing, project = bare_map(story, mainland(area.uf), size, outline)
    (south, west), (north, east) = brazil_grid().bounds
    corners = project(np.array([[west, north], [east, south]]))
    return drawing._replace(wash=Wash(land_image(area), corners), keys=land_keys(area, story.lang))


def satellite_map(story: Story, area: Area, size: tuple[int, int]) -> Drawing:
    """The map of Brazil under the beams, with the gateways named."""
    setup = area.setup
    beams = footprints(setup.layout, setup.scenario.satellite_lon_deg)
    drawing, project = bare_map(story, mainland(None), size, beams)
    gateways = setup.satellite.gateway_table()
    points = project(gateways[["lon_deg", "lat_deg"]].to_numpy(dtype=float))
    marks = []
    names = []
    for name, (x, y) in zip(gateways.index, points, strict=True):
        marks.append(Mark(x, y, palette.EXISTING, "", x, y))
        names.append(Town(x, y, name, x + _GATEWAY_RADIUS + 4, has_dot=False))
    return drawing._replace(
        marks=marks, towns=names, radius=_GATEWAY_RADIUS, outline_color=palette.SKIES["clear"]
    )
