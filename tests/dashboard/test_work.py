"""The operations on a visitor's work, as plain functions."""

from functools import partial

import numpy as np
import pandas as pd

from dashboard.work import results
from dashboard.work.point import Point
from dashboard.work.state import Work
from sgdc_core import Scenario
from sgdc_core.scenario import changed_values
from tests.dashboard.test_other_pages import CHANGED
from tests.helpers import in_brazil, planned, sites_in

LIST = "Nome;lat;lon;UF\nIpê;-3,1;-60;AM\nTroca;-47,88;-15,8;DF\n"


def with_list():
    work = Work("en")
    work.replace_sites(sites_in(LIST))
    return work


def test_undo_takes_back_each_change_to_the_list_in_turn():
    work, lists = with_list(), []
    for change in (
        lambda: work.rename(0, " Castanheira "),
        lambda: work.move({1: (-15.8, -47.88)}),
        lambda: work.add_sites(Point(-10, -50, name="Novo").frame()),
        lambda: work.remove_rows(np.array([1])),
    ):
        lists.append(work.sites.copy())
        change()
    assert work.sites["name"].tolist() == ["Castanheira", "Novo"]
    for earlier in reversed(lists):
        work.undo()
        pd.testing.assert_frame_equal(work.sites, earlier)


def test_the_backup_stays_with_the_first_gateway_to_go_down():
    work = Work("en")
    work.switch_off(["Rio de Janeiro"])
    work.switch_off(["Brasília", "Rio de Janeiro"])
    assert work.setup.replaced_gateway == "Rio de Janeiro"


def test_a_point_is_a_listed_site_only_at_its_place_and_altitude():
    work = with_list()
    for point, row in ((Point(-3.1, -60), 0), (Point(-3.1, -60, 50), None), (Point(-3.2, -60), None)):
        work.select(point)
        assert work.listed_row() == row


def test_one_undo_takes_back_settings_and_list_in_the_order_they_were_changed():
    work = with_list()
    work.change(contention=30)
    work.change(contention=30)  # no change, and so no step
    work.tick(work.site_ids[:1])
    work.remove_rows(work.ticked_rows)
    work.switch_off(["Brasília"])
    assert [step.key for step in work.history] == ["list", "setting", "remove_one", "gateways"]
    for _ in range(2):
        work.undo()
    assert (work.gateways_down, work.ticked_rows.tolist(), work.scenario.contention) == ((), [0], 30)
    work.undo()
    assert (work.scenario.contention, len(work.sites)) == (20, 2)


def test_an_added_place_is_always_in_the_selection_and_a_renamed_example_is_kept():
    work = Work("en")
    work.rename(1, "Pampa")
    work.add_place(Point(-10, -50, name="Novo"))
    assert (work.sites["name"].tolist(), work.examples.any(), work.ticked) == (
        ["Pampa", "Novo"],
        False,
        set(),
    )
    work.narrow("states", ["RS"])
    work.add_place(Point(-11, -50, name="Outro"))
    assert work.ticked_rows.tolist() == [2]


def test_work_that_is_kept_between_changes_gives_what_a_fresh_plan_does():
    work = Work("en", Scenario(gateway_eirp_dbw=55))  # so weak that it matters which gateway feeds a beam
    work.replace_sites(in_brazil(300).assign(name="Escola", altitude_m=np.nan))
    changes = {name: value for name, value in changed_values(CHANGED).items() if name != "gateway_eirp_dbw"}
    steps = [
        partial(work.switch_off, ["Brasília"]),
        *(partial(work.change, **{name: value}) for name, value in changes.items()),
    ]
    results.site_plan(work)
    for step in steps:
        step()
        kept = results.site_plan(work).options
        fresh = planned(work.sites, work.scenario, work.gateways_down).options.up_to(work.scenario.max_dish_m)
        np.testing.assert_array_equal(kept.clear_mbps, fresh.clear_mbps, str(step))
        np.testing.assert_array_equal(kept.meets_target, fresh.meets_target, str(step))
