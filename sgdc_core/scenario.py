"""Every adjustable number, with its unit, default, valid range and provenance."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from numbers import Real
from typing import Any, Self, TypeVar

from sgdc_core.arrays import FloatArray
from sgdc_core.errors import InputError
from sgdc_core.language import Message, excerpt, number
from sgdc_core.numerals import parse_amount

REAIS = "R$"
FASTEST_BURST_MBPS = 23.68  # of DVB-RCS2: 16QAM 5/6 at 8 Msym/s
_Speed = TypeVar("_Speed", float, FloatArray)


@dataclass(frozen=True)
class Setting:
    """What a scenario field accepts, and where its default comes from."""

    source: str  # "study", "itu", "gesac", "gesac_average", "assumed" or "yours"
    unit: str = ""
    low: float = 0.0
    high: float = 0.0
    choices: tuple[str, ...] = ()

    def allowed(self) -> Message:
        """What the field accepts, for a message."""
        if self.unit == REAIS:
            return Message("scenario.amount", high=self.high)
        if self.choices:
            return Message("scenario.choices", choices=", ".join(self.choices))
        return Message("scenario.range", low=self.low, high=self.high, unit=f" {self.unit}".rstrip())

    def check(self, name: str, value: Any) -> Any:
        """The value, as a float if it is a number; an `InputError` if it is not allowed."""
        if self.choices and isinstance(value, str) and value in self.choices:
            return value
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if not self.choices and is_number and self.low <= value <= self.high:
            return round(float(value), 2) if self.unit == REAIS else float(value)
        is_quoted = isinstance(value, str) and re.fullmatch(r"-?\d+(\.\d+)?", value)
        fits = is_quoted and not self.choices and self.low <= float(value) <= self.high
        key = "scenario.text_for_number" if fits else "scenario.refused"
        raise InputError(key, name=name, value=excerpt(value), allowed=self.allowed())

    def parse(self, name: str, text: str, lang: str | None = None) -> Any:
        """The value in a text, as people type it: with either decimal mark, or with its unit.

        Given the writer's language, its thousands mark is taken as one where that gives an allowed value.
        """
        if self.unit == REAIS:
            amount = parse_amount(text, lang)
            return self.check(name, amount if self.low <= amount <= self.high else text)
        text = re.sub(rf"(?<=\d) ?{re.escape(self.unit)}$", "", text.strip())
        if self is SETTINGS["contention"]:
            text = text.removeprefix("1:")
        grouped = re.fullmatch(r"([1-9]\d{0,2})[.,](\d{3})", text)
        if lang and grouped:
            whole = int(grouped[1] + grouped[2])
            if grouped[0] == number(whole, ",", lang) and self.low <= whole <= self.high:
                return float(whole)
        try:
            return self.check(name, float(text.replace(",", ".").replace("−", "-")))
        except ValueError:
            return self.check(name, text.lower())


def _number(default: float, unit: str, low: float, high: float, source: str) -> float:
    return field(default=float(default), metadata={"setting": Setting(source, unit, low, high)})


class _RefusesUnknownFields(type):
    """Gives a misspelt keyword the same kind of error as a bad value, in place of a bare TypeError."""

    def __call__(cls, *args: Any, **values: Any) -> Any:
        for name in values:
            setting_named(name)
        return super().__call__(*args, **values)


@dataclass(frozen=True, kw_only=True)
class Scenario(metaclass=_RefusesUnknownFields):
    """The settings of one calculation. Immutable, and checked when it is made.

    >>> Scenario(dish_m=1.2).replace(availability_pct=99.9).dish_m
    1.2
    """

    satellite_lon_deg: float = _number(-75, "°", -100, -20, "study")
    availability_pct: float = _number(99.5, "%", 95, 99.999, "study")
    rain_map: str = field(
        default="p837-7", metadata={"setting": Setting("itu", choices=("p837-7", "p837-6"))}
    )
    downlink_ghz: float = _number(20, "GHz", 3, 31, "study")
    uplink_ghz: float = _number(30, "GHz", 3, 31, "study")
    eirp_dbw: float = _number(65, "dBW", 20, 90, "study")
    dish_m: float = _number(0.8, "m", 0.3, 15, "study")
    dish_efficiency: float = _number(0.65, "", 0.1, 1, "assumed")
    system_noise_k: float = _number(325, "K", 30, 3000, "assumed")
    pointing_loss_db: float = _number(0.5, "dB", 0, 10, "assumed")
    margin_db: float = _number(1, "dB", 0, 20, "assumed")
    roll_off: float = _number(0.2, "", 0, 1, "assumed")
    other_ci_db: float = _number(25, "dB", 0, 100, "assumed")
    tx_power_w: float = _number(3, "W", 0.01, 500, "assumed")
    satellite_gt_db_k: float = _number(20, "dB/K", -10, 40, "assumed")
    gateway_eirp_dbw: float = _number(70, "dBW", 30, 100, "assumed")
    return_feeder_cn_db: float = _number(25, "dB", 0, 100, "assumed")
    gateway_margin_db: float = _number(20, "dB", 0, 60, "assumed")
    plan_mbps: float = _number(20, "Mb/s", 0.01, 10_000, "gesac")
    contention: float = _number(20, "", 1, 1000, "assumed")
    max_dish_m: float = _number(0, "m", 0, 15, "assumed")  # 0 follows `dish_m`
    itu_edition: str = field(
        default="p618-14", metadata={"setting": Setting("itu", choices=("p618-13", "p618-14"))}
    )
    capacity_share_pct: float = _number(100, "%", 1, 100, "assumed")
    budget_brl: float = _number(0, REAIS, 0, 10**12, "yours")  # 0 is no budget
    # GESAC's contract of December 2023, as reported: R$ 3,125,902,742.40 ÷ 28,000 points ÷ 60 months.
    monthly_brl: float = _number(1861, REAIS, 0, 10**9, "gesac_average")
    install_brl: float = _number(0, REAIS, 0, 10**9, "assumed")
    months: float = _number(12, "", 1, 600, "assumed")
    # About 2.2% for DVB-S2's pilots, 2% for GSE and 2.7% for TCP/IP.
    overhead_pct: float = _number(7, "%", 0, 50, "assumed")
    upload_mbps: float = _number(0, "Mb/s", 0, 22, "yours")  # 0 is any; 22 is the fastest burst, less 7%

    def __post_init__(self) -> None:
        for name, setting in SETTINGS.items():
            object.__setattr__(self, name, setting.check(name, getattr(self, name)))
        most_mbps = after_overhead(FASTEST_BURST_MBPS, self)
        if self.upload_mbps > most_mbps:
            raise InputError(
                "scenario.upload_too_fast", upload=self.upload_mbps, most=int(10 * most_mbps) / 10
            )

    @classmethod
    def preset(cls, name: str) -> Self:
        """``"study"`` has the settings of the study's SatMaster runs, ``"gesac"`` GESAC's 2023 draft."""
        if name not in _PRESETS:
            raise InputError("scenario.no_preset", name=excerpt(name), presets=", ".join(_PRESETS))
        return cls(**_PRESETS[name])

    def replace(self, /, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return type(self)(**{**vars(self), **changes})


SETTINGS: dict[str, Setting] = {each.name: each.metadata["setting"] for each in fields(Scenario)}
MONEY_SETTINGS = ("budget_brl", "monthly_brl", "install_brl", "months")
# The settings that change no link.
PLAN_SETTINGS = ("plan_mbps", "contention", "max_dish_m", "capacity_share_pct", *MONEY_SETTINGS)
_PRESETS: dict[str, dict[str, Any]] = {
    "study": {
        "satellite_lon_deg": -74.8,
        "availability_pct": 99.9,
        "rain_map": "p837-6",
        "itu_edition": "p618-13",
    },
    # The first draft of 2023 guarantees 10% of the plan (Teletime, 9 October 2023). It is not the contract.
    "gesac": {"contention": 10},
}


def setting_named(name: str) -> Setting:
    """The field with this name. Raises `InputError`, with the nearest name, if there is none."""
    if name in SETTINGS:
        return SETTINGS[name]
    for guess in difflib.get_close_matches(name.lower(), SETTINGS, n=1, cutoff=0.5):
        raise InputError(
            "scenario.misspelt", name=excerpt(name), guess=guess, allowed=SETTINGS[guess].allowed()
        )
    raise InputError("scenario.no_field", name=excerpt(name), fields=", ".join(SETTINGS))


def with_typed_values(scenario: Scenario, typed: Mapping[str, str], lang: str | None = None) -> Scenario:
    """The scenario with some fields set from typed texts. Raises `InputError` for one that will not do."""
    values = {name: setting_named(name).parse(name, text, lang) for name, text in typed.items()}
    return scenario.replace(**values)


def changed_values(scenario: Scenario) -> dict[str, Any]:
    """The fields that differ from their defaults."""
    defaults = asdict(Scenario())
    return {name: value for name, value in asdict(scenario).items() if value != defaults[name]}


def uses_money(scenario: Scenario) -> bool:
    """Whether the user has set a budget or a price. Until then, no file has an amount."""
    return any(getattr(scenario, name) != getattr(Scenario, name) for name in MONEY_SETTINGS)


def stated_values(scenario: Scenario, with_money: bool = False) -> dict[str, Any]:
    """The fields that a file states: all of them, but for the money's while that is not in use."""
    if with_money or uses_money(scenario):
        return asdict(scenario)
    return {name: value for name, value in asdict(scenario).items() if name not in MONEY_SETTINGS}


def outage_pct(scenario: Scenario) -> float:
    """The share of the year that the availability target leaves for outage."""
    return round(100 - scenario.availability_pct, 10)


def after_overhead(mbps: _Speed, scenario: Scenario) -> _Speed:
    """What pilots and headers leave for users of a modem's bit rate."""
    return mbps * (1 - scenario.overhead_pct / 100)


def guaranteed(sold_mbps: _Speed, scenario: Scenario) -> _Speed:
    """The speed that a site is guaranteed, when it is sold this one."""
    return sold_mbps / scenario.contention


def link_scenario(scenario: Scenario) -> Scenario:
    """The scenario with `PLAN_SETTINGS` at their defaults: the same links, so the same key for a cache."""
    return scenario.replace(**{name: getattr(Scenario, name) for name in PLAN_SETTINGS})


def is_ka_band(scenario: Scenario) -> bool:
    """Whether both frequencies are in the band that the beams and carriers belong to."""
    return 17.3 <= scenario.downlink_ghz <= 21.2 and 27 <= scenario.uplink_ghz <= 31
