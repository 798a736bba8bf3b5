from sgdc_core.io.exports.study_table import study_csv


def test_the_villages_are_one_click_away_and_say_their_source(screen):
    user = screen("sites")
    user.press("FUNAI's 4,375 indigenous villages")
    assert "4,306 of 4,375" in user.verdict
    findings = user.text("found")
    assert all(words in findings for words in ("FUNAI's open table", "April 2022", "GPL-3.0", "For 158"))
    user.go("map")
    user.search("Maturacá")
    assert (user.title, user.work.point_row is None) == ("Maturaca", False)
    assert "indigenous village in" not in user.text()  # it is not offered a second time


def test_the_search_finds_indigenous_villages(screen):
    user = screen()
    for text in ("maturacá", "Aldeia Maturacá, AM", "Maturacá, Santa Isabel do Rio Negro"):
        user.search("Boa Vista, RR")
        assert user.title == "Boa Vista, RR"
        user.search(text)
        assert (user.title, user.work.point.lat_deg) == ("Maturaca", 0.622833)
    user.search("kamayura")
    user.press("Ipavu (Kamayura) (indigenous village in Gaúcha do Norte, MT)")
    assert user.title == "Ipavu (Kamayura)"


def test_the_bands_sentence_agrees_with_their_table(screen):
    user = screen("?lat=-3.1&lon=-60.02&availability_pct=99.9")
    user.press("Rain")
    user.type("Attenuation by frequency", True)
    (table,) = (text for text in user.styled("table") if "Margin for rain" in text)
    figures = table.split()
    assert figures.count("GHz") == 8
    ka_down, ka_up = (figures[figures.index(freq) + 4] for freq in ("20.2", "30"))
    user.sees(f"99.9% of the year, Ka needs a margin of {ka_down} dB on the way")
    user.sees(f"and {ka_up} dB on the way up")
    assert len(user.chart("frequency")["data"]) == 5
    user.search("35.7N 139.7E")
    user.sees("below the horizon")


def test_the_study_page_tells_of_the_x_band_and_gives_its_tables(screen):
    user = screen("study", locale="pt-BR")
    user.sees("de 7,965 a 8,025 GHz na subida")
    user.sees("288 MHz")
    user.sees("Não damos a capacidade")
    assert user.download("Baixar as duas tabelas") == study_csv("pt")
