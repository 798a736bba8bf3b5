"""Where numbers and labels go, so that none hides another."""

import math
from collections.abc import Iterator, Sequence

Pixel = tuple[float, float]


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
