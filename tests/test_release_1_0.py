"""What was written against release 1.0.0, or stored with it, keeps working."""

import csv
import datetime as dt
import inspect
import io
import json
from dataclasses import asdict
from urllib.parse import parse_qsl

import openpyxl
import pandas as pd
import pytest
import typer

import sgdc_core
from dashboard.work.query_params import parameters_of, work_from
from sgdc_core import Scenario, evaluate_sites, read_sites
from sgdc_core.cli.commands import app
from sgdc_core.io.scenario_file import load_scenario
from sgdc_core.propagation import rain_attenuation_db
from tests.helpers import FIXTURES, in_brazil

RELEASE = FIXTURES / "release-1.0"
SURFACE = json.loads((RELEASE / "surface.json").read_bytes())
OPTIONS = "--set", "dish_m=1.2", "--date", "2026-12-01"
OWN = pd.read_csv(RELEASE / "sites.csv", sep=";", dtype="str", keep_default_na=False).iloc[:, 3:]


def starts_with(names, released):
    return list(names)[: len(released)] == list(released)


@pytest.mark.parametrize("name", SURFACE["functions"])
def test_a_function_keeps_its_arguments_and_new_ones_are_optional(name):
    function = rain_attenuation_db if name == "rain_attenuation_db" else getattr(sgdc_core, name)
    now = [
        f"{each.name} {each.kind.name.lower()}" + ("" if each.default is each.empty else f" = {each.default}")
        for each in inspect.signature(function).parameters.values()
    ]
    assert starts_with(now, SURFACE["functions"][name])
    assert all(" = " in each for each in now[len(SURFACE["functions"][name]) :])


def test_the_defaults_and_the_preset():
    """Links leave defaults out, so a new default would change what an old link shows."""
    assert starts_with(asdict(Scenario()).items(), SURFACE["defaults"].items())
    assert Scenario.preset("study") == Scenario(**SURFACE["study_preset"], itu_edition="p618-13")
    assert issubclass(sgdc_core.InputError, ValueError)


def test_the_result_columns():
    assert evaluate_sites(in_brazil(1)).columns.tolist() == SURFACE["result_columns"]


@pytest.mark.parametrize("command", SURFACE["commands"])
def test_a_command_keeps_its_options_and_new_ones_are_optional(command):
    now = {
        " ".join(each.opts) if each.param_type_name == "option" else f"argument {place}": {
            "required": each.required,
            "default": each.default,
            "repeatable": each.multiple,
        }
        for place, each in enumerate(typer.main.get_command(app).commands[command].params)
    }
    released = SURFACE["commands"][command]
    assert {name: now.get(name) for name in released} == released
    assert not any(now[name]["required"] for name in now.keys() - released.keys())


def test_the_json_keys(sgdc):
    assert starts_with(json.loads(sgdc("site", "Manaus", "--json").out), SURFACE["result_columns"])
    for command, rows in (("network", "beams"), ("study", "figures")):
        document = json.loads(sgdc(command, "--json").out)
        assert starts_with(document, SURFACE["json"][command])
        assert starts_with(document[rows][0], SURFACE["json"][f"{command}.{rows}"])


def header_of(path):
    if path.suffix == ".xlsx":
        return [cell.value for cell in openpyxl.load_workbook(path).worksheets[0][1]]
    text = path.read_text(encoding="utf-8-sig")
    if path.suffix == ".geojson":
        return list(json.loads(text)["features"][0]["properties"])
    if path.suffix == ".kml":
        return [part.partition('"')[0] for part in text.split("</Placemark>")[0].split('<Data name="')[1:]]
    return next(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize("name", ["export.csv", "export.xlsx", "export.geojson", "export.kml"])
def test_an_export_starts_with_the_released_columns(sgdc, tmp_path, name):
    """The list has columns of its own with the names that later releases gave to new results."""
    sgdc("batch", RELEASE / "sites.csv", "-o", name, *OPTIONS)
    header = header_of(tmp_path / name)
    assert starts_with(header, header_of(RELEASE / name))
    assert len(set(header)) == len(header)


@pytest.mark.parametrize(
    "path", [*sorted(RELEASE.glob("export*")), RELEASE / "scenario.toml"], ids=lambda path: path.name
)
def test_a_stored_file_opens_whole(path):
    if path.suffix == ".toml":
        saved = load_scenario(path.read_bytes())
        assert saved.scenario == Scenario(dish_m=1.2)
    sites = saved.sites if path.suffix == ".toml" else read_sites(path)
    assert sites["name"].tolist() == ["Escola Ipê", '=1+1; "aspas" <b>', "Na sede", "Trocada", "Sem posição"]
    assert sites["lat_deg"].tolist() == [-9.975, -15.8, -10.6516, -68.5, -10.6]
    assert sites["lon_deg"][:4].tolist() == [-67.825, -47.88, -68.4969, -10.6]
    flags = [remark and remark.flag for remark in sites["reader_remark"]]
    assert flags == [None, None, "placed", "suspect", "invalid"]
    pd.testing.assert_frame_equal(sites.iloc[:, 5:], OWN)


def test_a_link_opens_whole_and_is_written_again_as_it_was():
    settings = asdict(load_scenario((FIXTURES / "scenario-v1.toml").read_bytes()).scenario)
    link = dict(
        parse_qsl(
            "lat=-9.975&lon=-67.825&alt_m=153.0&name=Escola+Ip%C3%AA&layer=rain&lang=pt&date=2027-01-15"
            "&gateway_down=Rio+de+Janeiro%2CBras%C3%ADlia"
        )
    ) | {name: str(settings[name]) for name in SURFACE["defaults"]}
    session = work_from(link, "en-US")
    assert not session.flashes
    assert tuple(session.point) == (-9.975, -67.825, 153, "Escola Ipê")
    assert (session.lang, session.layer, session.date) == ("pt", "rain", dt.date(2027, 1, 15))
    assert (session.gateways_down, asdict(session.scenario)) == (("Rio de Janeiro", "Brasília"), settings)
    assert parameters_of(session) == link


@pytest.mark.parametrize(
    "layer", "beams availability dish capacity capacity_rain rain cnir cnir_rain elevation".split()
)
def test_a_links_layer(layer):
    assert work_from({"layer": layer}, None).layer == layer
