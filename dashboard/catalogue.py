"""The dashboard's texts, with the library's."""

from pathlib import Path

from sgdc_core.language import CORE_TEXTS, Catalogue

TEXTS = Catalogue(*CORE_TEXTS.folders, Path(__file__).parent / "texts")
