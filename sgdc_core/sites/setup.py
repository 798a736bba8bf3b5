"""All that a result depends on besides the place."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from sgdc_core.arrays import BoolArray, IntArray
from sgdc_core.errors import InputError
from sgdc_core.language import excerpt
from sgdc_core.satellite.beams import BeamLayout, modelled_layout
from sgdc_core.satellite.gateways import backup_gateway, gateways_named
from sgdc_core.scenario import Scenario

FIRST_DATE, LAST_DATE = dt.date(2000, 1, 1), dt.date(2099, 12, 31)


@lru_cache(maxsize=16)
def _handed_to_backup(layout: BeamLayout, failed: str) -> BeamLayout:
    beams = (
        replace(beam, gateway=backup_gateway()) if beam.gateway == failed else beam for beam in layout.beams
    )
    return replace(layout, beams=tuple(beams))


@dataclass(frozen=True)
class Setup:
    scenario: Scenario = field(default_factory=Scenario)
    layout: BeamLayout = field(default_factory=modelled_layout)
    date: dt.date = field(default_factory=dt.date.today)
    gateways_down: tuple[str, ...] = ()  # in the order in which they went down

    @property
    def replaced_gateway(self) -> str | None:
        """The backup stands in for the first gateway to go down, unless it is down itself."""
        return (
            self.gateways_down[0]
            if self.gateways_down and backup_gateway() not in self.gateways_down
            else None
        )

    @property
    def working_layout(self) -> BeamLayout:
        """The beams, each with the gateway that now feeds it."""
        failed = self.replaced_gateway
        return _handed_to_backup(self.layout, failed) if failed else self.layout

    @property
    def lost_beams(self) -> BoolArray:
        """For each beam, whether it has no working gateway."""
        return np.array(
            [beam.gateway in self.gateways_down for beam in self.working_layout.beams], dtype=bool
        )

    def is_lost(self, beam_index: IntArray) -> BoolArray:
        """The same for the beams that serve some points. −1, no beam, is not lost."""
        return np.append(self.lost_beams, False)[beam_index]

    def with_settings(self, **changes: float | str) -> "Setup":
        return replace(self, scenario=self.scenario.replace(**changes))


def checked_setup(
    scenario: Scenario | None,
    beams: BeamLayout | None,
    date: dt.date | None,
    gateways_down: Iterable[str] = (),
) -> Setup:
    """From the arguments of a public function."""
    for name, value, kind in (
        ("scenario", scenario, Scenario),
        ("beams", beams, BeamLayout),
        ("date", date, dt.date),
    ):
        if value is not None and not isinstance(value, kind):
            raise InputError(f"table.bad_{name}", kind=type(value).__name__)
    return Setup(
        scenario or Scenario(),
        beams or modelled_layout(),
        date or dt.date.today(),
        gateways_named(gateways_down),
    )


def parse_date(text: str) -> dt.date:
    try:
        date = dt.date.fromisoformat(text.strip())
    except ValueError:
        date = dt.date.min
    if not FIRST_DATE <= date <= LAST_DATE:
        raise InputError("scenario.bad_date", value=excerpt(text), first=FIRST_DATE, last=LAST_DATE)
    return date
