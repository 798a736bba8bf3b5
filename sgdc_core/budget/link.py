"""The operational budgets: what a DVB-S2 forward carrier and a DVB-RCS2 return burst achieve.

Every quantity is an array with one entry for each site, NaN where no beam serves it.
"""

from dataclasses import dataclass, fields, replace
from functools import cache, cached_property, partial
from typing import Self

import numpy as np
from numpy.typing import NDArray

from sgdc_core.arrays import (
    BoolArray,
    FloatArray,
    Floats,
    IntArray,
    combine_db,
    from_db,
    steps_reached,
    to_db,
)
from sgdc_core.budget.feeder_fade import outage_left_pct
from sgdc_core.geo.geometry import LIGHT_KM_S, free_space_loss_db
from sgdc_core.propagation.p618 import Fade
from sgdc_core.propagation.path import SlantPath
from sgdc_core.satellite import antenna
from sgdc_core.satellite.modcods import DIRECTIONS, Direction, ladder
from sgdc_core.satellite.satellite import Satellite
from sgdc_core.scenario import Scenario, after_overhead, outage_pct

BOLTZMANN_DB = 228.6  # −10·log k, with k in W/K/Hz
RAIN_TEMPERATURE_K = 275.0
RETURN_MSYM_S = (0.5, 1.0, 2.0, 4.0, 8.0)
# The network's other terminals. Power control holds every clear-sky burst at the level of theirs.
REFERENCE_DISH_M = 0.8
REFERENCE_POWER_W = 3.0

Lines = dict[str, Floats]


@dataclass(frozen=True)
class Signal:
    """What a modem receives in one direction, in one kind of weather."""

    lines: Lines  # signed terms in dB that add up to the terminal's own C/N
    cn_db: FloatArray
    impairments: Lines  # the other C/N and C/I, whose powers add to that noise
    cnir_db: FloatArray


@dataclass(frozen=True)
class Budget(Signal):
    """The signal, and what the modem makes of it."""

    symbol_rate_msym_s: Floats
    modcod: NDArray[np.object_]
    threshold_db: FloatArray  # the mode's; where none closes, the most robust one's
    bits_per_symbol: FloatArray
    mbps: FloatArray  # after overhead. Forward: the whole beam; return: one terminal


def shannon_mbps(bandwidth_mhz: Floats, cnir_db: FloatArray) -> FloatArray:
    """Shannon's limit."""
    return bandwidth_mhz * np.log2(1 + from_db(cnir_db))


def terminal_gt_db_k(scenario: Scenario) -> FloatArray:
    gain_dbi = antenna.dish_gain_dbi(scenario.dish_m, scenario.downlink_ghz, scenario.dish_efficiency)
    return antenna.figure_of_merit_db_k(gain_dbi, scenario.system_noise_k)


def reserve_db(scenario: Scenario) -> float:
    """What a terminal has over the reference one, and spends on rain. A weaker terminal's is negative."""
    return float(
        2 * to_db(scenario.dish_m / REFERENCE_DISH_M) + to_db(scenario.tx_power_w / REFERENCE_POWER_W)
    )


def forward_msym_s(scenario: Scenario, satellite: Satellite) -> float:
    """A carrier's symbol rate, which is also its noise bandwidth."""
    return satellite.carrier_mhz / (1 + scenario.roll_off)


def feeder_cn_db(
    scenario: Scenario, satellite: Satellite, range_km: FloatArray, gas_db: FloatArray
) -> FloatArray:
    """A gateway's clear-sky uplink C/N for one carrier. Power control is taken to hold it in rain."""
    received_dbw = scenario.gateway_eirp_dbw - free_space_loss_db(range_km, scenario.uplink_ghz) - gas_db
    bandwidth_dbhz = to_db(forward_msym_s(scenario, satellite) * 1e6)
    return received_dbw + scenario.satellite_gt_db_k + BOLTZMANN_DB - bandwidth_dbhz


@cache
def _return_steps() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each Es/N0 of the slowest burst at which a mode opens at some symbol rate; and from there on, the best
    symbol rate and its bit rate. Every term of the return link falls alike as the symbol rate rises."""
    msym_s = np.array(RETURN_MSYM_S)[:, None]
    modes = ladder("return")
    opens_db = modes.thresholds_db + to_db(msym_s / RETURN_MSYM_S[0])
    steps_db = np.append(-np.inf, np.unique(opens_db))
    rungs = (opens_db[..., None] <= steps_db).sum(axis=1)
    mbps = msym_s * modes.bits_per_symbol[rungs]
    return steps_db, msym_s[mbps.argmax(axis=0), 0], mbps.max(axis=0)


def _needed_db(direction: Direction, scenario: Scenario) -> float:
    """The least CNIR, of a carrier or of the slowest burst, at which this direction counts as up."""
    if direction == "forward":
        return ladder("forward").most_robust_db + scenario.margin_db
    steps_db, _, mbps = _return_steps()
    is_enough = (mbps > 0) & (after_overhead(mbps, scenario) >= scenario.upload_mbps)
    return float(steps_db[is_enough][0]) + scenario.margin_db


def _best_return_msym_s(slowest_esn0_db: FloatArray) -> FloatArray:
    """The symbol rate with the best bit rate; on a tie, or with none, the slowest."""
    steps_db, msym_s, _ = _return_steps()
    return msym_s[steps_reached(steps_db[1:], slowest_esn0_db)]


@dataclass(frozen=True)
class Link:
    """Terminals, their beams and gateways, and the atmosphere in between."""

    scenario: Scenario
    satellite: Satellite
    range_km: FloatArray
    beam_eirp_dbw: FloatArray  # at the beam's peak, for all its carriers
    beam_gt_db_k: FloatArray  # at the beam's peak
    beam_offset_db: FloatArray
    ci_db: FloatArray
    return_ci_db: FloatArray
    carriers: FloatArray
    feeder_cn_db: FloatArray
    feeder_range_km: FloatArray
    feed_outage_pct: FloatArray  # the share of the year in which rain at the gateway cuts the beam off
    downlink: SlantPath
    uplink: SlantPath

    @property
    def forward_msym_s(self) -> float:
        """A forward carrier's symbol rate."""
        return forward_msym_s(self.scenario, self.satellite)

    @property
    def carrier_eirp_dbw(self) -> FloatArray:
        """One forward carrier's EIRP, at the beam's peak."""
        return self.beam_eirp_dbw - to_db(self.satellite.carriers_in_full_beam)

    def with_ci_changed(self, change_db: Floats) -> Self:
        """The same link with the C/I between beams raised by so much, in both directions."""
        return replace(self, ci_db=self.ci_db + change_db, return_ci_db=self.return_ci_db + change_db)

    def with_dish(self, dish_m: float) -> Self:
        """The same link with another size of dish."""
        if dish_m == self.scenario.dish_m:
            return self
        efficiency = self.scenario.dish_efficiency
        return replace(
            self,
            scenario=self.scenario.replace(dish_m=dish_m),
            downlink=self.downlink.with_dish(dish_m, efficiency),
            uplink=self.uplink.with_dish(dish_m, efficiency),
        )

    def with_amplifier(self, tx_power_w: float) -> Self:
        """The same link with another amplifier."""
        return replace(self, scenario=self.scenario.replace(tx_power_w=tx_power_w))

    def take(self, rows: IntArray) -> "Link":
        """The link of some of the sites."""
        names = [each.name for each in fields(self) if each.name not in ("scenario", "satellite")]
        return replace(self, **{name: getattr(self, name).take(rows) for name in names})

    def path(self, direction: Direction) -> SlantPath:
        """The terminal's own path in this direction."""
        return self.downlink if direction == "forward" else self.uplink

    @cached_property
    def path_loss_db(self) -> dict[Direction, FloatArray]:
        return {each: free_space_loss_db(self.range_km, self.path(each).freq_ghz) for each in DIRECTIONS}

    def _vacuum_lines(self, direction: Direction, msym_s: Floats) -> Lines:
        scenario = self.scenario
        if direction == "forward":
            eirp_dbw = self.carrier_eirp_dbw
            gt_db_k: Floats = terminal_gt_db_k(scenario)
        else:
            gain_dbi = antenna.dish_gain_dbi(scenario.dish_m, scenario.uplink_ghz, scenario.dish_efficiency)
            eirp_dbw = antenna.eirp_dbw(scenario.tx_power_w, gain_dbi)
            gt_db_k = self.beam_gt_db_k
        return {
            "eirp": eirp_dbw,
            "beam_offset": self.beam_offset_db,
            "pointing": -scenario.pointing_loss_db,
            "path_loss": -self.path_loss_db[direction],
            "gt": gt_db_k,
            "boltzmann": BOLTZMANN_DB,
            "bandwidth": -to_db(msym_s * 1e6),
        }

    @cached_property
    def _clear_transmission(self) -> FloatArray:
        return from_db(-self.downlink.clear.gas_db)

    def _weather_lines(self, direction: Direction, fade: Fade) -> Lines:
        lines: Lines = {"atmosphere": -fade.total_db}
        if direction == "forward":  # the satellite already looks at a warm Earth, so rain adds no noise there
            added_k = RAIN_TEMPERATURE_K * (self._clear_transmission - from_db(-fade.absorbed_db))
            lines["rain_noise"] = -to_db(1 + added_k / self.scenario.system_noise_k)
        return lines

    def _reserve_left_db(self, fade: Fade) -> FloatArray:
        """After the uplink's fade beyond clear sky. Power control gives up what is left, as back-off."""
        return reserve_db(self.scenario) - (fade.total_db - self.uplink.clear.gas_db)

    def return_shift_db(self, fade: Fade, msym_s: Floats) -> FloatArray:
        """What a burst's symbol rate, and the fade beyond the reserve, add to each of the return ratios."""
        return to_db(RETURN_MSYM_S[-1] / msym_s) + np.minimum(self._reserve_left_db(fade), 0)

    def _impairments(self, direction: Direction, fade: Fade, msym_s: Floats) -> Lines:
        """Forward, rain fades the carrier and its interferers alike, so the ratios hold.

        The return ratios are given for the reference terminal's clear-sky burst at the top symbol rate, which
        every interferer sends. Rain beyond the terminal's reserve fades its burst alone, through to the
        gateway, and a slower burst meets less of the interfering power.
        """
        scenario = self.scenario
        if direction == "forward":
            return {"feeder_cn": self.feeder_cn_db, "beam_ci": self.ci_db, "other_ci": scenario.other_ci_db}
        shift_db = self.return_shift_db(fade, msym_s)
        return {
            "feeder_cn": scenario.return_feeder_cn_db + shift_db,
            "beam_ci": self.return_ci_db + shift_db,
            "other_ci": scenario.other_ci_db + shift_db,
        }

    def _signal(self, direction: Direction, fade: Fade, msym_s: Floats) -> Signal:
        lines = self._vacuum_lines(direction, msym_s) | self._weather_lines(direction, fade)
        if direction == "return":
            lines["back_off"] = -np.maximum(self._reserve_left_db(fade), 0)
        impairments = self._impairments(direction, fade, msym_s)
        cn_db = np.asarray(sum(lines.values()))
        return Signal(lines, cn_db, impairments, combine_db(cn_db, *impairments.values()))

    def _budget(self, direction: Direction, fade: Fade, msym_s: Floats, carriers: Floats) -> Budget:
        signal = self._signal(direction, fade, msym_s)
        modes = ladder(direction)
        rung = modes.rung(signal.cnir_db - self.scenario.margin_db)
        bits = modes.bits_per_symbol[rung]
        return Budget(
            **vars(signal),
            symbol_rate_msym_s=msym_s,
            modcod=modes.names[rung],
            threshold_db=modes.thresholds_db[np.maximum(rung - 1, 0)],
            bits_per_symbol=bits,
            mbps=after_overhead(carriers * msym_s * bits, self.scenario),
        )

    def budget(self, direction: Direction, percent_time: Floats | None = None) -> Budget:
        """The budget in clear sky, or in the fade that is exceeded for `percent_time` of the year."""
        path = self.path(direction)
        fade = path.clear if percent_time is None else path.exceeded(percent_time)
        if direction == "forward":
            return self._budget(direction, fade, self.forward_msym_s, self.carriers)
        slowest_esn0_db = self._signal(direction, fade, RETURN_MSYM_S[0]).cnir_db - self.scenario.margin_db
        return self._budget(direction, fade, _best_return_msym_s(slowest_esn0_db), 1)

    def forward_mbps(self, percent_time: Floats | None = None) -> FloatArray:
        """The whole beam's rate."""
        return self.budget("forward", percent_time).mbps

    @cached_property
    def _allowances_db(self) -> dict[Direction, FloatArray]:
        return {direction: self._weather_allowance_db(direction) for direction in DIRECTIONS}

    def _weather_allowance_db(self, direction: Direction) -> FloatArray:
        """How much C/N the weather, clear-sky gas included, may take before the direction is down."""
        needed_db = _needed_db(direction, self.scenario)
        clear = self.path(direction).clear
        msym_s = self.forward_msym_s if direction == "forward" else RETURN_MSYM_S[0]
        vacuum_cn_db = sum(self._vacuum_lines(direction, msym_s).values())
        impairments = self._impairments(direction, clear, msym_s).values()
        if direction == "return":  # past the back-off, every term falls with the fade, and so does the CNIR
            back_off_db = max(reserve_db(self.scenario), 0)
            spare_db = combine_db(vacuum_cn_db - back_off_db - clear.gas_db, *impairments) - needed_db
            # A reserve only holds the clear-sky level, so it cannot close a link that fails there.
            return spare_db + clear.gas_db + np.where(spare_db >= 0, back_off_db, 0)
        left_for_noise = from_db(-needed_db) - sum(from_db(-ratio) for ratio in impairments)
        return vacuum_cn_db + to_db(np.maximum(left_for_noise, 0))

    def _spare_db(self, direction: Direction, fade: Fade) -> FloatArray:
        return self._allowances_db[direction] + sum(self._weather_lines(direction, fade).values())

    def closes(self, direction: Direction, percent_time: Floats) -> BoolArray:
        """Whether the direction is up in the fade exceeded for `percent_time` of the year."""
        return self._spare_db(direction, self.path(direction).exceeded(percent_time)) >= 0

    def spare_db(self, direction: Direction, percent_time: Floats) -> FloatArray:
        """How much more the direction could lose in that fade and still be up; negative if it is down."""
        fade = self.path(direction).exceeded(percent_time)
        spare_db = self._spare_db(direction, fade)
        if direction == "return":
            return spare_db
        # Where the interference alone is too much, no C/N would do, and the CNIR says what is missing.
        cnir_db = self._signal(direction, fade, self.forward_msym_s).cnir_db
        return np.where(np.isinf(spare_db), cnir_db - _needed_db(direction, self.scenario), spare_db)

    @cached_property
    def allowed_outage_pct(self) -> Floats:
        """The share of the year in which the terminal itself may be down. NaN where the feed leaves none."""
        if (self.feed_outage_pct > 0).any():
            return outage_left_pct(self.scenario, self.feed_outage_pct)
        return outage_pct(self.scenario)  # one number, which is quicker than one for each site

    @property
    def feed_misses_target(self) -> BoolArray:
        """Whether rain at the gateway alone misses the target, so that no terminal can meet it."""
        return (self.feed_outage_pct > 0) & np.isnan(self.allowed_outage_pct)

    @cached_property
    def meets_target(self) -> BoolArray:
        """Whether the feed and both directions are up for the scenario's share of the year."""
        percent = self.allowed_outage_pct
        return self.closes("forward", percent) & self.closes("return", percent)

    def outage_pct(self, direction: Direction) -> FloatArray:
        """The share of the year in which the direction is down. See `SlantPath.outage_pct` for its ends."""
        return self.path(direction).outage_pct(partial(self._spare_db, direction))

    @cached_property
    def return_outage_pct(self) -> FloatArray:
        return self.outage_pct("return")

    def shannon_mbps(self) -> FloatArray:
        """The modem's true ceiling: Shannon's limit at the carriers' symbol rate and clear-sky CNIR."""
        return shannon_mbps(self.carriers * self.forward_msym_s, self.budget("forward").cnir_db)

    def flux_density_dbw_m2(self) -> FloatArray:
        """One forward carrier's clear-sky power flux density at the site."""
        eirp_dbw = self.carrier_eirp_dbw + self.beam_offset_db
        return eirp_dbw - to_db(4 * np.pi * (self.range_km * 1e3) ** 2) - self.downlink.clear.gas_db

    def round_trip_ms(self) -> FloatArray:
        """Terminal to gateway and back at the speed of light, without any modem or queue."""
        return 2e3 * (self.range_km + self.feeder_range_km) / LIGHT_KM_S
