"""The Network page's comparison of modems' readings with the prediction."""

import io

import pandas as pd
import pytest

from tests.readings import with_readings


def connect(page, sites):
    """Upload the sites in the menu of those that are already connected."""
    page.load_existing(sites.to_csv(index=False))
    page.go("network")


def test_the_panel_shows_the_bias_the_chart_the_site_to_visit_and_the_file(screen):
    sites = with_readings(30, -1.5, dishes_m=(0.8, 1.2))
    sites.loc[4, "Es/N0 (dB)"] -= 6
    sites.loc[4, "name"] = "<b>Ipê</b>"
    page = screen("sites").with_examples()
    connect(page, sites)
    page.choose("details", "Modem readings")
    shown = page.text("readings")
    assert "At the 30 sites compared, the measured signal is typically 1.5 dB below" in shown
    assert "much of the scatter comes from the grid" in shown
    assert ("<b>Ipê</b>" in shown, "Posto" in shown) == (True, False)
    others, to_visit, _ = page.chart("readings-chart")["data"]
    assert (len(others["text"]), to_visit["text"]) == (29, ["&lt;b&gt;Ipê&lt;/b&gt;"])
    rows = pd.read_csv(io.BytesIO(page.download("Download the comparison (CSV)")))
    assert rows["difference_db"].tolist() == pytest.approx([-1.5] * 4 + [-7.5] + [-1.5] * 25, abs=1e-3)

    page.work.switch_off(["Brasília", "Salvador"])
    page.rerun()
    assert page.text("readings") == shown


def test_there_is_no_panel_without_readings_and_no_chart_without_usable_ones(screen):
    sites = with_readings(3, 0)
    page = screen("sites", locale="pt-BR").with_examples()
    connect(page, sites.drop(columns="Es/N0 (dB)"))
    assert page.work.existing is not None
    assert "Leituras dos modems" not in page.app.menu_button(key="details").options
    connect(page, sites.assign(**{"Es/N0 (dB)": "desligado"}))
    page.choose("details", "Leituras")
    assert "não há o que comparar" in page.text("readings")
    assert "3 locais ficaram fora da comparação" in page.text("readings")
    assert "Locais a visitar" not in page.text("readings")
