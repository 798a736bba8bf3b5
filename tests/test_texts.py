import re
import string
import tomllib

import pytest

from dashboard.catalogue import TEXTS
from sgdc_core.columns import DETAIL_COLUMNS, PLAN_COLUMNS, RANGE_COLUMNS, RESULT_COLUMNS
from sgdc_core.country import layers
from sgdc_core.geo.places import states
from sgdc_core.io.exports.writer import FORMATS
from sgdc_core.io.site_lists.cells.headers import ROLES
from sgdc_core.language import LANGUAGES, number
from sgdc_core.scenario import SETTINGS
from sgdc_core.words.palette import OUTCOMES
from tests.texts import EVERY_TEXT


def fields(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name} - set(LANGUAGES)


def test_every_text_is_in_both_languages_with_the_same_values():
    for key, versions in EVERY_TEXT.items():
        assert set(versions) == set(LANGUAGES), key
        assert TEXTS.template(key, "pt") == versions["pt"], key
        assert fields(versions["pt"]) == fields(versions["en"]), key
        assert (
            versions["pt"] != versions["en"] or len(re.findall(r"(?<!{)\b[a-z]{4,}", versions["en"])) < 2
        ), key


def test_a_section_stands_in_one_file_of_its_folder():
    for folder in TEXTS.folders:
        files = [tomllib.loads(file.read_text(encoding="utf-8")) for file in folder.glob("*.toml")]
        sections = [section for file in files for section in file]
        assert len(sections) == len(set(sections))


@pytest.mark.parametrize(
    ("sections", "names"),
    [
        (["meaning"], RESULT_COLUMNS + PLAN_COLUMNS + RANGE_COLUMNS),
        (["label"], RESULT_COLUMNS + DETAIL_COLUMNS + RANGE_COLUMNS),
        (["setting", "setting_help"], SETTINGS),
        (["layer", "legend"], layers.LAYERS),
        (["outcome", "why"], OUTCOMES),
        (["format"], FORMATS),
        (["role"], ROLES),
        (["region"], states()["region"]),
    ],
)
def test_every_member_of_a_family_has_a_text(sections, names):
    assert {f"{section}.{name}" for section in sections for name in names} <= set(EVERY_TEXT)


def test_local_number_formats():
    assert [number(-1234.56, ",.1f", lang) for lang in ("en", "pt")] == ["−1,234.6", "−1.234,6"]
    assert [number(value, ".1f", "en") for value in (-0.01, float("nan"), None)] == ["0.0", "—", "—"]
