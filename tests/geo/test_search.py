import pytest

from sgdc_core import InputError
from sgdc_core.search.named import one_place, only_likely, places_named, similar_places
from sgdc_core.search.typed import position_or_name


@pytest.mark.parametrize(
    ("typed", "kind", "name"),
    [
        ("Alter do Chão - PA", "village", "Alter do Chão"),
        ("Alter do Chão, Pará", "village", "Alter do Chão"),
        ("vila de alter do chao santarem pa", "village", "Alter do Chão"),
        ("Maturacá, Amazonas", "indigenous", "Maturaca"),
        ("comunidade Maturacá", "indigenous", "Maturaca"),
        ("Manaus - AM, Brasil", "town", "Manaus, AM"),
        ("estado do Amazonas", "state", "Amazonas"),
        ("Estado de São Paulo", "state", "São Paulo"),
        ("São Paulo", "town", "São Paulo, SP"),
        ("Vila Rica", "town", "Vila Rica, MT"),
        ("Assis Brasil", "town", "Assis Brasil, AC"),
    ],
)
def test_names_as_people_type_them(typed, kind, name):
    place = only_likely(places_named(typed))
    assert (place.kind, place.name) == (kind, name)


def test_a_town_hides_no_village_and_no_two_labels_are_the_same():
    assert [place.kind for place in places_named("Belo Monte")] == ["town", "indigenous", "indigenous"]
    labels = [place.label.text("pt") for place in places_named("aldeia Nova Esperança")]
    assert len(set(labels)) == len(labels) > 20
    with pytest.raises(InputError, match="places are called"):
        one_place("aldeia Nova Esperança", "en")


def test_a_slip_is_offered_its_town_but_a_district_no_far_one():
    assert similar_places("Manuas")[0].name == "Manaus, AM"
    assert (
        places_named("Alter do Chão, Bahia") == places_named("Icoaraci") == similar_places("Icoaraci") == []
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("https://www.google.com/maps/search/Tabatinga/@-15.8,-47.9,12z", "Tabatinga"),
        ("https://www.google.com/maps/search/-3.1,+-60.02/@-15.8,-47.9,12z", (-3.1, -60.02, True)),
        ("https://maps.google.com/?q=-3.1,-60.02 é a escola nova", (-3.1, -60.02, True)),
        ("https://www.openstreetmap.org/node/1#map=14/-1.29/-48.48", (-1.29, -48.48, True)),
        ("https://www.openstreetmap.org/?mlat=-1.3&mlon=-48.5#map=14/-1.29/-48.48", (-1.3, -48.5, True)),
    ],
)
def test_links(typed, meant):
    assert position_or_name(typed) == meant
