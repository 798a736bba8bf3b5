"""sgdc area: the answer for a state, or for Brazil."""

import json

import pptx
import pytest

from tests.report.decks import titles_of, words_of

STRICT = "--set", "itu_edition=p618-13"  # under which much of the Amazon misses the target


def test_the_json_and_the_sentences_agree_and_follow_the_settings(sgdc):
    answer = json.loads(sgdc("area", "para", "--json", *STRICT).out)
    assert (answer["name"], answer["seats"], answer["seats_meeting_target"]) == ("Pará", 144, 82)
    said = " ".join(sgdc("area", "PA", "--lang", "pt", *STRICT).out.split())
    assert f"82 das 144 sedes municipais e em {answer['land_meeting_target_pct']:.0f}%" in said
    halved = json.loads(sgdc("area", "PA", "--json", "--set", "contention=10", *STRICT).out)
    assert halved["sites_held"] == pytest.approx(answer["sites_held"] / 2, abs=1)


def test_slides_of_brazil(sgdc, tmp_path):
    assert (
        json.loads(sgdc("area", "Brasil", "-o", "a.pptx", "--json", "--lang", "pt", *STRICT).out)["seats"]
        == 5570
    )
    titles = titles_of(pptx.Presentation(tmp_path / "a.pptx"))
    assert "67 feixes e cinco gateways" in titles[1]
    assert titles[3].startswith("A Amazônia é mais difícil")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["Amazonia"], "The nearest: Amazonas"),
        (["Belém, PA"], "The nearest: Pará."),
        ([""], "neither a state nor Brazil"),
        (["PA", "-o", "a.pdf"], ".pptx"),
    ],
)
def test_bad_input_names_its_cause(sgdc, arguments, words):
    assert words in sgdc("area", *arguments, code=2).err


def test_a_link_that_never_works_is_not_put_on_one_town(sgdc, tmp_path):
    (tmp_path / "weak.csv").write_text("beam_id,lat,lon,beamwidth_deg,eirp_dbw\n1,-15.8,-47.9,0.6,40\n")
    assert "does not work here, even in clear sky" in " ".join(
        sgdc("area", "GO", "--beams", "weak.csv").out.split()
    )


def test_the_slides_bear_the_date_that_is_given(sgdc):
    sgdc("area", "DF", "--date", "2027-03-04", "-o", "df.pptx")
    assert "2027-03-04" in words_of(pptx.Presentation("df.pptx").slides[1])
