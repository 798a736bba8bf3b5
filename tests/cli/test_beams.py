import json
from pathlib import Path

import pandas as pd
import pytest

from sgdc_core import Scenario
from sgdc_core.io.footprints.reader import layout_from_bytes
from sgdc_core.io.scenario_file import dump_scenario
from sgdc_core.satellite.satellite import sgdc1
from sgdc_core.sites.setup import Setup
from tests.helpers import DATE, gxt

TABLE = b"Feixe,Latitude,Longitude,Largura,EIRP\nK9,-15.8,-47.9,0.65,58\n"
SITE = ("site", "--lat", -15.8, "--lon", -47.88)


def save_scenario(content=TABLE):
    setup = Setup(Scenario(), sgdc1().with_layout(layout_from_bytes(TABLE, "own.csv")), DATE)
    sites = pd.DataFrame({"name": ["Ipê"], "lat_deg": [-15.8], "lon_deg": [-47.88]})
    Path("s.toml").write_bytes(dump_scenario(setup, sites, footprint_file=content))


@pytest.mark.parametrize("name", ["beams.csv", "beams.xlsx"])
def test_the_layout_is_written_and_read_back_as_the_model(sgdc, name):
    assert "modelled" in sgdc("beams", "-o", name).err
    again = sgdc("plan", "sites.csv", "--beams", name)
    assert again.out == sgdc("plan", "sites.csv").out
    assert "unchanged copy of the modelled beams" in again.err


def test_refusals_write_nothing(sgdc):
    Path("own.csv").write_bytes(TABLE)
    Path("own.gxt").write_text(gxt())
    assert "overwrite" in sgdc("beams", "--beams", "own.csv", "-o", "./own.csv", code=2).err
    assert "contours" in sgdc("beams", "--beams", "own.gxt", "-o", "own.csv", code=2).err
    assert "list of sites" in sgdc("beams", "--beams", "sites.csv", "-o", "own.csv", code=2).err
    assert ".csv, .xlsx" in sgdc("beams", "-o", "own.kml", code=2).err
    assert Path("own.csv").read_bytes() == TABLE


def test_a_scenario_brings_its_beams_unless_others_are_given(sgdc):
    save_scenario()
    Path("own.csv").write_bytes(TABLE)
    alone = sgdc(*SITE, "--json", "--scenario", "s.toml")
    assert alone.out == sgdc(*SITE, "--json", "--beams", "own.csv").out
    assert json.loads(alone.out)["beam_id"] == "K9"
    assert "scenario" not in alone.err
    assert ",K9," in sgdc("plan", "s.toml").out
    sgdc("beams", "--scenario", "s.toml", "-o", "out.csv", "--dialect", "br")
    assert "K9;-15,8;-47,9;0,65;4;1;Brasília;58;" in Path("out.csv").read_text(encoding="utf-8")

    Path("own.csv").write_bytes(TABLE.replace(b"K9", b"K2"))
    overridden = sgdc("plan", "s.toml", "--beams", "own.csv")
    assert ",K2," in overridden.out
    assert "“own.csv”, which are not read" in overridden.err


def test_damaged_beams_in_a_scenario_are_refused(sgdc):
    save_scenario(TABLE.replace(b"0.65", b"wide"))
    assert "own.csv: Line 2" in sgdc("plan", "s.toml", code=2).err
    Path("s.toml").write_text('footprints = "a.csv"\nfootprints_base64 = "?"')
    assert "damaged" in sgdc(*SITE, "--scenario", "s.toml", code=2).err


def test_a_copy_keeps_the_other_layouts_and_an_edited_one_is_still_called_a_model(sgdc):
    sgdc("beams", "-o", "copy.csv")
    assert "layouts" in json.loads(
        sgdc("plan", "sites.csv", "--beams", "copy.csv", "--layouts", "--json").out
    )
    table = pd.read_csv("copy.csv")
    table.loc[0, "eirp_dbw"] = 58
    table.to_csv("edited.csv", index=False)
    assert "The beams are a model, from edited.csv." in sgdc("site", "Belém, PA", "--beams", "edited.csv").out
    table.drop(columns="source").to_csv("real.csv", index=False)
    assert "Footprints from real.csv." in sgdc("site", "Belém, PA", "--beams", "real.csv").out


def test_the_report_does_not_list_a_setting_that_every_beam_replaces(sgdc):
    Path("own.csv").write_text("beam_id,lat,lon,beamwidth_deg,eirp_dbw\n1,-15.8,-47.9,0.6,61\n")
    sgdc("report", "sites.csv", "--beams", "own.csv", "-o", "out.html")
    report = Path("out.html").read_text(encoding="utf-8").replace("\xa0", " ")
    assert "by beam" in report and "65 dBW" not in report
