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

_NEIGHBOURS = ((0, 1), (0, -1), (1, 0), (-1, 0))  # steps in rows and columns
_GATEWAY_RADIUS = 6


def _color(kind: Land) -> str:
    return palette.LAND[kind.name.lower()]


def land_keys(area: Area, lang: str) -> list[Key]:
    """A legend's entry for each class that Brazil has, with its share of the area."""
    kinds = [kind for kind in Land if (area.classes == kind).any()]
    return [Key(_color(kind), class_label(area, kind).text(lang)) for kind in kinds]


def land_image(area: Area) -> Image.Image:
    """All of Brazil's grid, with a pixel for each cell in its class's colour."""
    in_brazil = brazil_grid().in_brazil
    opaque = [bytes.fromhex(_color(kind)[1:]) + bytes([255]) for kind in Land]
    transparent = bytes(4)
    inland = np.full(in_brazil.shape, len(opaque), dtype=np.uint8)
    inland[in_brazil] = area.classes
    pixels = inland
    # A cell whose centre is at sea takes a neighbour's class, or the coast would have blank notches.
    for shift in _NEIGHBOURS:
        pixels = np.where(pixels == len(opaque), np.roll(inland, shift, axis=(0, 1)), pixels)
    image = Image.fromarray(pixels)
    image.putpalette(b"".join([*opaque, transparent]), "RGBA")
    return image


def land_map(story: Story, area: Area, size: tuple[int, int]) -> Drawing:
    """The map of the land's classes, framed on the area, with a state outlined among faint neighbours."""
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
