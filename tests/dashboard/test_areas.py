"""The Brazil page's areas, and the ways to them."""

import io

import pptx

from tests.report.decks import titles_of


def test_into_a_state_and_back(screen):
    user = screen("brazil?itu_edition=p618-13")  # under which many towns miss the target
    assert (user.scene["outline"], user.scene["beams"]["styles"]) == (None, [])
    assert user.verdict.startswith(f"On {user.figures[0]} of the land") and "44 h" in user.verdict
    assert "44 to 100 h: misses the target" in [key["label"] for key in user.scene["legend"]["keys"]]
    assert "your sites" not in user.text()  # the examples are not the visitor's
    user.click(lat=-5, lon=-53)
    assert user.figures[1] == "82 of 144"
    (south, west), (north, east) = user.scene["outline"]["bounds"]
    assert south < -5 < north and west < -53 < east
    user.click(lat=-30, lon=-30)
    assert user.text("stage-head").startswith("Pará")
    user.choose("details", "The weakest seats")
    assert user.styled("table")[0].count(", PA") == 8
    assert titles_of(pptx.Presentation(io.BytesIO(user.download("slides"))))[0].startswith("Pará:")
    user.select("Brazil or a state", "Acre")
    assert user.figures[1] == "22 of 22"
    user.press("Back to Brazil")
    assert user.figures[1].endswith("of 5,570")


def test_a_link_names_a_state(screen):
    user = screen("brazil?area=para")
    assert (user.text("stage-head")[:4], user.parameters["area"]) == ("Pará", "PA")
    user.go("map")
    assert "area" not in user.parameters
    mistyped = screen("brazil?area=Parra")
    assert mistyped.text("stage-head").startswith("Brazil")
    assert "Pará" in mistyped.styled("notice warning")[0]


def test_a_seat_has_a_line_on_its_land_and_a_state_its_own_answer(screen):
    user = screen()
    user.press("Beam")
    user.click(lat=-5, lon=-53)
    assert "municipality's land" not in user.text()
    user.search("Xapuri")
    user.sees("Nearly all of the municipality's land meets the target.")
    user.press("Add to list")
    user.search("Acre")
    assert (user.session.page, user.text("stage-head")[:4]) == ("brazil", "Acre")
    user.sees("Of your sites here, 1 of 1 can be served.")
