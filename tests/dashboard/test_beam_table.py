import base64

from sgdc_core.satellite.beams import modelled_layout
from tests.helpers import gxt

TABLE = "Feixe;Latitude;Longitude;Largura (°);Cor;EIRP (dBW);Obs\nK9;-15,8;-47,9;0,65;1;58;x\n"
SCENARIO, BEAMS = 0, 1  # the page's uploaders


def test_a_table_is_shown_as_understood_and_a_bad_one_changes_nothing(screen):
    user = screen("settings")
    user.upload("own.csv", TABLE, BEAMS)
    user.sees("K9 15.8000° S  47.9000° W 0.65 4 1 Brasília 58.0 20.0 (setting)")
    user.sees("not used: “Obs”")
    assert "Contours (dB" not in user.text()
    layout = user.work.layout
    user.upload("bad.csv", TABLE.replace("58", "580"), BEAMS)
    assert "Line 2: “EIRP (dBW)” must be" in user.styled("notice error")[0]
    assert user.work.layout is layout

    user.upload("own.gxt", gxt(), BEAMS)
    user.sees("Contours (dB from the peak)")
    user.sees("cannot be written as a table")


def test_the_download_loads_back_as_the_model(screen):
    user = screen("settings")
    user.upload("copy.xlsx", user.download("Download the beams"), BEAMS)
    user.sees("67 beams were read")
    user.sees("The beams are modelled")


def test_a_scenario_holds_the_beams_only_if_asked_and_undo_takes_them_back(screen):
    owner = screen("settings")
    owner.upload("own.csv", TABLE, BEAMS)
    assert b"base64" not in owner.download("without my beams")
    saved = owner.download("with my beams")

    other = screen("settings")
    damaged = saved.replace(base64.b64encode(TABLE.encode()), b"AAAB").replace(b"dish_m = 0.8", b"dish_m = 2")
    other.upload("s.toml", damaged, SCENARIO)
    assert "own.csv" in other.styled("notice error")[0]
    assert other.work.scenario == owner.work.scenario

    other.upload("s.toml", saved, SCENARIO)
    other.sees("Footprints from own.csv")
    assert not other.styled("notice warning")
    assert other.work.layout.beams[0].eirp_dbw == 58
    assert other.work.footprint_file == TABLE.encode()
    other.work.undo()
    assert other.work.layout is modelled_layout()
    assert other.work.footprint_file is None
