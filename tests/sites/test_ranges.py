import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sgdc_core import Scenario, evaluate_sites, plan_sites
from sgdc_core.analysis.total_range import total_range
from sgdc_core.columns import DETAIL_COLUMNS, PLAN_COLUMNS, RANGE_COLUMNS
from sgdc_core.datafiles import DATA_DIR
from sgdc_core.language import paragraph
from sgdc_core.planning.offer import listed_answer
from sgdc_core.sites.ranges import Move, effects, setting_moves, with_ranges
from sgdc_core.words.sureness import firmness, move_clause
from tests.helpers import DATE, in_brazil, planned, whole

SITES = in_brazil(120)
MOVES = {
    "eirp_dbw": (63, 67),
    "satellite_gt_db_k": (17, 23),
    "tx_power_w": (2, 4),
    "system_noise_k": (243.75, 406.25),
    "rain_map": ("p837-6",),
    "itu_edition": ("p618-13",),
}


def test_with_a_users_footprints_each_range_is_the_extremes_of_separate_runs(sgdc):
    SITES.to_csv("list.csv", index=False)
    Path("own.geojson").write_bytes(
        (DATA_DIR / "beams.geojson").read_bytes().replace(b"modelled", b"operator")
    )

    def run(*more):
        arguments = (
            "batch",
            "list.csv",
            "--beams",
            "own.geojson",
            "--set",
            "availability_pct=99.7",
        )
        return pd.read_csv(io.StringIO(sgdc(*arguments, *more).out))

    ranged = run("--ranges")
    runs = [run(), *(run("--set", f"{name}={value}") for name, values in MOVES.items() for value in values)]
    availability, rate = (
        pd.concat([each[name] for each in runs], axis=1)
        for name in ("link_availability_pct", "forward_clear_mbps")
    )
    expected = [
        availability.min(axis=1),
        availability.max(axis=1),
        rate.min(axis=1),
        rate.max(axis=1),
        (availability >= 99.7).nunique(axis=1) == 1,
    ]
    for name, values in zip(RANGE_COLUMNS, expected, strict=True):
        assert ranged[name].tolist() == values.tolist(), name
    assert set(ranged["verdict_firm"]) == {True, False}
    assert ranged.columns.get_loc("date") + 1 == ranged.columns.get_loc(RANGE_COLUMNS[0])


def test_the_modelled_beams_pointing_by_plain_arithmetic():
    """Brasília is 2.68 dB down with C/N 13.55 and C/I 10.78 (docs/worked-budget.md), and both follow the gain."""
    site = evaluate_sites(
        pd.DataFrame({"lat_deg": [-15.8], "lon_deg": -47.88, "altitude_m": 882}), ranges=True
    ).iloc[0]
    cnir_db = [
        -10 * np.log10(sum(10 ** (-each / 10) for each in (13.55 + step, 10.78 + step, 26.57, 25)))
        for step in (-1.62, 2.68)
    ]
    assert cnir_db == pytest.approx([7.20, 11.31], abs=0.02)
    # Less 1 dB of margin, those reach 8PSK 3/5 (5.50 dB) and 16APSK 3/4 (10.21 dB).
    assert site[["forward_low_mbps", "forward_high_mbps"]].tolist() == pytest.approx(
        [0.93 * 250 * 1.779991, 0.93 * 250 * 2.966728]
    )


@settings(max_examples=15)
@given(
    st.builds(
        Scenario,
        availability_pct=st.floats(95, 99.999),
        eirp_dbw=st.sampled_from([20, 50, 56, 65, 90]),
        tx_power_w=st.sampled_from([0.01, 0.1, 3, 500]),
        itu_edition=st.sampled_from(["p618-13", "p618-14"]),
        rain_map=st.sampled_from(["p837-7", "p837-6"]),
    )
)
def test_the_scenarios_own_result_is_unchanged_and_inside_its_range(scenario):
    plain, ranged = (evaluate_sites(SITES, scenario, date=DATE, ranges=each) for each in (False, True))
    pd.testing.assert_frame_equal(ranged.drop(columns=list(RANGE_COLUMNS)), plain)
    known = ranged.fillna(dict.fromkeys(["link_availability_pct", *RANGE_COLUMNS[:2]], 0))
    assert (
        known["link_availability_pct"]
        .between(known["availability_low_pct"], known["availability_high_pct"])
        .all()
    )
    assert known["forward_clear_mbps"].between(known["forward_low_mbps"], known["forward_high_mbps"]).all()
    assert all(move_clause(move).text("pt") for move in setting_moves(scenario))


def test_what_cannot_be_computed_has_no_range():
    table = plan_sites(pd.DataFrame({"lat_deg": [-30, 99], "lon_deg": -30}), ranges=True)
    assert table.columns[-12:].tolist() == [*RANGE_COLUMNS, *PLAN_COLUMNS]
    assert table[list(RANGE_COLUMNS)].isna().all(axis=None)


@pytest.mark.parametrize(
    ("point", "target", "words"),
    [
        ((-29.79, -55.8), 99.5, "The availability meets the target with room to spare"),
        ((-1.4554, -48.4898), 99.95, "The availability is well short"),
        ((-3.1187, -60.0212), 99.6, "would miss the target if the real beam had its edge here"),
        ((-1.4554, -48.4898), 99.5, "It is close: a small difference in the rain would change the result"),
    ],
)
def test_a_verdict_in_words(point, target, words):
    place = listed_answer(
        planned(pd.DataFrame([point], columns=["lat_deg", "lon_deg"]), Scenario(availability_pct=target)),
        0,
        "en",
    )
    moved = effects(place.trace)
    site = with_ranges(place.site, moved)
    assert words in paragraph(firmness(site, moved), "en")
    assert site["verdict_firm"] == words.startswith("The availability")


def test_a_totals_range_is_the_extremes_of_separate_plans():
    sites, scenario = in_brazil(1500), Scenario(plan_mbps=100, contention=3, max_dish_m=1.2)

    def fit(**change):
        return (plan_sites(sites, scenario.replace(**change))["plan_outcome"] == "connected").sum()

    links = [fit(), *(fit(**{name: value}) for name, values in MOVES.items() for value in values)]
    found = total_range(whole(sites, scenario))
    interference = [found.moved[Move("beam_ci", side, 3)] for side in ("low", "high")]
    assert interference[0] < found.own < interference[1]
    assert found.ends(with_contention=False) == (min(links + interference), max(links + interference))
    assert found.ends() == (fit(contention=1.5), fit(contention=6))


def test_ranges_on_the_command_line(sgdc):
    site = json.loads(sgdc("site", "Belém/PA", "--json", "--ranges").out)
    assert tuple(site)[-16:] == RANGE_COLUMNS + DETAIL_COLUMNS
    assert site["verdict_firm"] is False
    assert "no limite" in sgdc("site", "Belém/PA", "--ranges", "--lang", "pt").out
    assert json.loads(sgdc("plan", "sites.csv", "--json", "--ranges").out)["connected_low"] == 1
    older = json.loads(sgdc("site", "Belém/PA", "--json", "--set", "itu_edition=p618-13").out)
    assert older["link_availability_pct"] < site["link_availability_pct"]
