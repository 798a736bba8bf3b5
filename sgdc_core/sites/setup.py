"""All that a result depends on besides the place."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from sgdc_core.arrays import BoolArray, IntArray
from sgdc_core.errors import InputError
from sgdc_core.language import excerpt
from sgdc_core.satellite.beams import BeamLayout
from sgdc_core.satellite.satellite import Satellite, gateways_named, sgdc1
from sgdc_core.scenario import Scenario

FIRST_DATE, LAST_DATE = dt.date(2000, 1, 1), dt.date(2099, 12, 31)


@lru_cache(maxsize=64)
def _handed_to_backup(satellite: Satellite, failed: str) -> Satellite:
    """The satellite with a failed gateway's beams fed by the backup."""
    beams = []
    for beam in satellite.layout.beams:
        if beam.gateway == failed:
            beam = replace(beam, gateway=satellite.backup_gateway)
        beams.append(beam)
    return replace(satellite, layout=replace(satellite.layout, beams=tuple(beams)), backup_is_free=False)


@dataclass(frozen=True)
class Setup:
    """The settings, the satellite, the date, and the gateways that are switched off."""

    scenario: Scenario = field(default_factory=Scenario)
    satellite: Satellite = field(default_factory=sgdc1)
    date: dt.date = field(default_factory=dt.date.today)
    gateways_down: tuple[str, ...] = ()  # in the order in which they went down

    @property
    def layout(self) -> BeamLayout:
        """The satellite's beams, each with its usual gateway."""
        return self.satellite.layout

    @property
    def replaced_gateway(self) -> str | None:
        """The gateway that the backup stands in for: the first to go down, unless the backup is down too."""
        if not self.gateways_down or self.satellite.backup_gateway in self.gateways_down:
            return None
        return self.gateways_down[0]

    @property
    def working_satellite(self) -> Satellite:
        """The satellite, with each beam on the gateway that now feeds it."""
        if not self.gateways_down:
            return self.satellite
        if self.replaced_gateway is None:
            return replace(self.satellite, backup_is_free=False)
        return _handed_to_backup(self.satellite, self.replaced_gateway)

    @property
    def lost_beams(self) -> BoolArray:
        """For each beam, whether it has no working gateway."""
        beams = self.working_satellite.layout.beams
        return np.array([beam.gateway in self.gateways_down for beam in beams], dtype=bool)

    def is_lost(self, beam_index: IntArray) -> BoolArray:
        """For each point, whether its beam has no working gateway. A point with no beam is not lost."""
        return np.append(self.lost_beams, False)[beam_index]

    def with_settings(self, **changes: float | str) -> "Setup":
        """The same setup with some of the scenario's settings changed."""
        return replace(self, scenario=self.scenario.replace(**changes))

    def with_layout(self, layout: BeamLayout) -> "Setup":
        """The same setup with other beams."""
        return replace(self, satellite=self.satellite.with_layout(layout))


def checked_setup(
    scenario: Scenario | None,
    beams: BeamLayout | None,
    date: dt.date | None,
    gateways_down: Iterable[str] = (),
) -> Setup:
    """The setup that a public function's arguments give. Raises `InputError` for one of the wrong type."""
    for name, value, kind in (
        ("scenario", scenario, Scenario),
        ("beams", beams, BeamLayout),
        ("date", date, dt.date),
    ):
        if value is not None and not isinstance(value, kind):
            raise InputError(f"table.bad_{name}", kind=type(value).__name__)
    satellite = sgdc1() if beams is None else sgdc1().with_layout(beams)
    return Setup(scenario or Scenario(), satellite, date or dt.date.today(), gateways_named(gateways_down))


def parse_date(text: str) -> dt.date:
    """The date in a text such as "2027-01-15". Raises `InputError` if it is none, or is out of range."""
    try:
        date = dt.date.fromisoformat(text.strip())
    except ValueError:
        date = dt.date.min
    if not FIRST_DATE <= date <= LAST_DATE:
        raise InputError("scenario.bad_date", value=excerpt(text), first=FIRST_DATE, last=LAST_DATE)
    return date
