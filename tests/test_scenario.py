import math
import re
from dataclasses import asdict

import pytest

from sgdc_core import InputError, Scenario
from sgdc_core.budget.link import terminal_gt_db_k
from sgdc_core.scenario import SETTINGS, with_typed_values
from tests.helpers import ROOT


def test_the_default_terminal_has_the_studys_figure_of_merit():
    assert terminal_gt_db_k(Scenario()) == pytest.approx(17.5, abs=0.01)


@pytest.mark.parametrize("name", [name for name, setting in SETTINGS.items() if not setting.choices])
def test_a_bad_value_is_refused_with_the_name_and_range(name):
    low, high = SETTINGS[name].low, SETTINGS[name].high
    for value in (low - 0.001, high + 0.001, math.nan, math.inf, "1", None, True):
        with pytest.raises(InputError) as refusal:
            Scenario(**{name: value})
        allowed = (
            f"an amount from 0 to R$ {high:,.0f}"
            if name.endswith("_brl")
            else f"a number from {low} to {high}"
        )
        assert f"{name} must be {allowed}" in str(refusal.value).replace("−", "-")


def test_a_misspelt_field_gets_the_right_one_and_its_range():
    with pytest.raises(InputError, match=r"“dish”.*dish_m.*0\.3 to 15 m"):
        Scenario(dish=1.2)
    with pytest.raises(InputError, match="p837-7, p837-6"):
        Scenario(rain_map="p837-5")


def test_typed_values_take_either_decimal_mark():
    typed = {"dish_m": "1,2", "satellite_lon_deg": "−74.8", "rain_map": " P837-6"}
    assert with_typed_values(Scenario(), typed) == Scenario(
        dish_m=1.2, satellite_lon_deg=-74.8, rain_map="p837-6"
    )


def test_the_docs_give_every_fields_default_and_range():
    page = (ROOT / "docs/model.md").read_text(encoding="utf-8").replace("−", "-")
    for name, default in asdict(Scenario()).items():
        row = re.search(rf"^\| `{name}` .*", page, re.MULTILINE)[0]
        setting = SETTINGS[name]
        assert (default if setting.choices else f"| {default:g} | {setting.low} to {setting.high} |") in row


@pytest.mark.parametrize(
    ("name", "text", "lang", "value"),
    [
        ("plan_mbps", "1.000", "pt", 1000),
        ("plan_mbps", "1,000", "pt", 1),
        ("plan_mbps", "1,000", "en", 1000),
        ("plan_mbps", "1.000", None, 1),
        ("dish_m", "1.200", "pt", 1.2),
        ("availability_pct", "99.995", "pt", 99.995),
    ],
)
def test_a_thousands_mark_follows_the_writers_language(name, text, lang, value):
    assert getattr(with_typed_values(Scenario(), {name: text}, lang), name) == value


def test_a_value_may_be_typed_with_its_unit():
    typed = {"dish_m": "1,2 m", "availability_pct": "99.7%", "contention": "1:10"}
    assert with_typed_values(Scenario(), typed) == Scenario(dish_m=1.2, availability_pct=99.7, contention=10)
    with pytest.raises(InputError, match="120 cm"):
        with_typed_values(Scenario(), {"dish_m": "120 cm"})
