"""Where numbers and labels go, so that none hides another."""

import math
from collections.abc import Iterator, Sequence

import pandas as pd

Pixel = tuple[float, float]

# The room that a label on the curve takes, as shares of the chart's width and height.
_LABEL_WIDTH = 0.2
_LABEL_HEIGHT = 0.075


def _places_around(x: float, y: float, step: float) -> Iterator[Pixel]:
    """The point itself, then ever wider rings around it."""
    yield x, y
    for ring in range(1, 20):
        for place in range(6 * ring):
            turn = 2 * math.pi * place / (6 * ring)
            yield round(x + ring * step * math.cos(turn), 1), round(y - ring * step * math.sin(turn), 1)


def spread_out(points: Sequence[Pixel], radius: float, size: tuple[int, int]) -> list[Pixel]:
    """For each point, the nearest place in the frame where its disc touches no earlier one."""
    width, height = size
    placed: list[Pixel] = []

    def is_free(place: Pixel) -> bool:
        x, y = place
        in_frame = radius <= x <= width - radius and radius <= y <= height - radius
        return in_frame and all(math.dist(place, other) > 2 * radius for other in placed)

    def nearest_free(point: Pixel) -> Pixel:
        for place in _places_around(*point, step=2 * radius + 2):
            if is_free(place):
                return place
        return point

    for point in points:
        placed.append(nearest_free(point))
    return placed


def steps_to_label(curve: pd.DataFrame, today: float, steps: Sequence[float]) -> list[float]:
    """Those of the contentions whose labels on the curve keep clear of today's and of each other's."""
    across = curve["guaranteed_mbps"] / curve["guaranteed_mbps"].max()
    up = curve["sites"] / max(curve["sites"].max(), 1)

    def are_apart(step: float, other: float) -> bool:
        return abs(across[step] - across[other]) > _LABEL_WIDTH or abs(up[step] - up[other]) > _LABEL_HEIGHT

    labelled: list[float] = []
    for step in steps:
        if all(are_apart(step, other) for other in (today, *labelled)):
            labelled.append(step)
    return labelled
