"""The Brazil page's areas, and the ways to them."""

import io

import pptx

from tests.report.decks import titles_of


def test_into_a_state_and_back(screen):
    user = screen("brazil?itu_edition=p618-13")  # under which the land is of three classes
    assert (user.verdict[:7], user.scene["outline"], user.scene["beams"]) == ("Brazil:", None, [])
    assert len(user.scene["legend"]["keys"]) == 3
    assert "Your list" not in user.text()  # the examples are not the visitor's
    user.click(lat=-5, lon=-53)
    assert "82 of 144 municipal seats" in user.verdict
    (south, west), (north, east) = user.scene["outline"]["bounds"]
    assert south < -5 < north and west < -53 < east
    user.click(lat=-30, lon=-30)
    assert user.verdict.startswith("Pará:")
    user.press("The weakest seats")
    assert user.styled("table")[0].count(", PA") == 8
    assert titles_of(pptx.Presentation(io.BytesIO(user.download("slides"))))[0].startswith("Pará:")
    user.select("Brazil or a state", "Acre")
    assert "22 of 22" in user.verdict
    user.press("Back to Brazil")
    assert "of 5,570" in user.verdict


def test_a_link_names_a_state(screen):
    user = screen("brazil?area=para")
    assert (user.verdict[:5], user.parameters["area"]) == ("Pará:", "PA")
    user.go("map")
    assert "area" not in user.parameters
    mistyped = screen("brazil?area=Parra")
    assert mistyped.verdict.startswith("Brazil:")
    assert "Pará" in mistyped.styled("notice warning")[0]


def test_a_seat_has_a_line_on_its_land_and_a_state_its_own_answer(screen):
    user = screen()
    user.click(lat=-5, lon=-53)
    assert "municipality's land" not in user.text()
    user.search("Xapuri")
    user.sees("Nearly all of the municipality's land meets the target.")
    user.press("Add to list")
    user.search("Acre")
    assert (user.session.page, user.verdict[:5]) == ("brazil", "Acre:")
    user.sees("Of your sites here, 1 of 1 can be served.")
