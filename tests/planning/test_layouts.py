import json
from functools import cache

import numpy as np
import pandas as pd
import pytest

from scripts.build_layouts import SEED, draw_layouts
from sgdc_core import Scenario, plan_sites
from sgdc_core.analysis.facts import Facts
from sgdc_core.country.grid import brazil_grid
from sgdc_core.geo import geometry
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.site_lists.named import existing_in
from sgdc_core.planning.layouts import layout_groups, layout_links, served_on, with_layouts
from sgdc_core.satellite.beams import MODELLED_FIELDS, other_layouts
from sgdc_core.selection.criteria import Filters
from sgdc_core.selection.filtering import select
from sgdc_core.selection.selection import Selection
from sgdc_core.words.layout_sentences import layout_sentence
from tests.helpers import gxt, in_brazil, planned, schools, sites_in

TIGHT = Scenario(plan_mbps=300, contention=12)


@cache
def plan():
    return with_layouts(planned(sites_in(schools(3000)), TIGHT))


def as_a_users_file(layout):
    point = {"type": "Point", "coordinates": [0, 0]}
    features = [
        {
            "type": "Feature",
            "geometry": point,
            "properties": {name: getattr(beam, name) for name in MODELLED_FIELDS},
        }
        for beam in layout.beams
    ]
    return layout_from_bytes(
        json.dumps({"type": "FeatureCollection", "features": features}).encode(), "b.geojson"
    )


def test_the_bundled_layouts_are_the_scripts_and_fit_the_public_facts():
    (drawn,) = draw_layouts(SEED, 1)
    for name in MODELLED_FIELDS:
        assert drawn.values(name).tolist() == other_layouts()[0].values(name).tolist()
    assert len(other_layouts()) == 31
    towns = np.array([[-15.78, -47.93], [-29.79, -55.79], [2.99, -61.31], [-12.14, -45.0]]).T
    land = brazil_grid().lat_deg[::40], brazil_grid().lon_deg[::40]
    for layout in other_layouts():
        assert (len(layout.beams), layout.values("carriers").sum()) == (67, 240)
        assert len(set(layout.serve(*towns, geometry.look(*towns, 0.0, -75), Scenario()).beam_index)) == 4
        assert (layout.serve(*land, geometry.look(*land, 0.0, -75), Scenario()).beam_index >= 0).all()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_each_bundled_layout_gives_what_it_gives_as_a_users_beams():
    sites, existing = in_brazil(300, seed=1), in_brazil(80, seed=2)
    scenario = Scenario(plan_mbps=300, contention=2, max_dish_m=1.2, budget_brl=3e6)
    options = {"existing": existing, "first": ["spread"], "gateways_down": ["rio", "brasilia"]}
    served = [
        plan_sites(sites, scenario, beams=layout and as_a_users_file(layout), **options)["plan_outcome"]
        == "connected"
        for layout in (None, *other_layouts())
    ]
    ours = planned(sites, scenario, options["gateways_down"], options["first"])
    ours = with_layouts(ours.beside(existing_in(existing)))
    assert np.array_equal(ours.served_by_layout, served)
    table = plan_sites(sites, scenario, layouts=True, **options)
    assert table.columns[-1] == "plan_layouts_pct"
    assert table["plan_layouts_pct"].tolist() == (100 * np.mean(served, axis=0)).tolist()


def test_the_groups_and_the_ranges_hold_on_layouts_drawn_with_another_seed():
    groups = layout_groups(plan().layouts_pct, plan().allocation.connected)
    served = np.array(
        [served_on(plan(), links) for links in layout_links(plan(), layouts=draw_layouts(2, 10))]
    )
    assert min(group.sum() for group in groups.values()) > 200
    assert served[:, groups["sure"]].mean() >= 0.95
    assert served[:, groups["never"]].mean() <= 0.05
    ranges = Facts(Selection.whole(plan())).layouts.by_state
    counts = pd.DataFrame(served.T).groupby(np.asarray(plan().listing.state)).sum().loc[ranges.index]
    assert (counts.ge(ranges["low"], axis=0) & counts.le(ranges["high"], axis=0)).to_numpy().mean() >= 0.85


def test_the_groups_are_a_filter_and_the_layouts_are_part_of_the_one_range():
    facts = Facts(Selection.whole(plan()))
    found = facts.layouts
    assert [
        len(select(plan(), Filters(layout_groups=(name,)))) for name in ("sure", "uncertain", "never")
    ] == [
        found.sure,
        found.uncertain,
        found.never,
    ]
    low, high = facts.range.ends(with_contention=False)
    assert low <= found.low <= facts.selection.served <= found.high <= high
    assert str(layout_sentence(facts)[0]) == (
        f"Of the {facts.selection.served:,} served, {facts.selection.served - found.sure:,} depend on where the real beams fall."
    )


def test_new_terms_drop_what_was_known_of_the_layouts():
    assert plan().with_settings(contention=30).layouts_pct is None
    assert plan().with_rules(()).layouts_pct is None


def test_with_the_users_own_beams_there_are_no_layouts_and_that_is_said():
    beams = layout_from_bytes(gxt().encode(), "beam.gxt")
    with pytest.warns(UserWarning, match="own beams"):
        assert "plan_layouts_pct" not in plan_sites(in_brazil(3), beams=beams, layouts=True)
