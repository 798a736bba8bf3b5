from sgdc_core.io.scenario_file import dump_scenario, load_scenario
from sgdc_core.io.site_lists.step4_checks.mending import likely_slips, moved
from sgdc_core.sites.remarks import Flag, flagged
from sgdc_core.sites.setup import Setup
from tests.helpers import sites_in

SITES = sites_in("UF;lat;lon\nAC;-68,5;-10,6\nAM;3,1;-60\nRS;-10,6;-68,5\nAC;x;1\n")


def test_a_slip_is_undone_also_after_the_list_was_saved():
    for sites in (SITES, load_scenario(dump_scenario(Setup(), SITES)).sites):
        meant = likely_slips(sites)
        assert meant == {0: (-10.6, -68.5), 1: (-3.1, -60)}
        assert flagged(moved(sites, meant), Flag.SUSPECT).nonzero()[0].tolist() == [2]
        assert flagged(sites, Flag.SUSPECT).sum() == 3


def test_a_new_position_mends_an_invalid_row_and_is_checked_against_its_state():
    assert moved(SITES, {3: (-10.6, -68.5)})["reader_remark"][3] is None
    assert "outside AC" in str(moved(SITES, {3: (-23.5, -46.6)})["reader_remark"][3])


def test_a_dash_for_a_code_is_no_code_when_a_row_is_corrected_as_when_it_is_read():
    sites = sites_in("ibge;cidade;lat;lon\n-;Manaus;-3,35;-64,7\n1200708;Xapuri;-10,6;-68,5\n")
    assert "well outside Manaus" in str(sites["reader_remark"][0])
    assert "well outside Manaus" in str(
        moved(sites, {0: (-3.35, -64.8), 1: (-10.6, -68.5)})["reader_remark"][0]
    )
