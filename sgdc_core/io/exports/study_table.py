"""The source study's tables as CSV."""

import io

from sgdc_core.io.exports.delimited import write_delimited
from sgdc_core.language import CORE_TEXTS
from sgdc_core.study.tables import study_comparison


def study_csv(lang: str) -> bytes:
    """A row for each printed figure, beside the recomputed one and any erratum about it.

    In Portuguese it has Excel's Brazilian dialect.
    """
    text = CORE_TEXTS.in_language(lang)
    figures = study_comparison()
    table = figures[["table", "site", "quantity"]].assign(
        label=figures["quantity"].map(lambda quantity: text(f"label.{quantity}")),
        printed=figures["printed"],
        computed=figures["computed"].round(3),
        note=figures["reason"].map(lambda reason: text(f"errata.{reason}"), na_action="ignore"),
    )
    out = io.BytesIO()
    write_delimited(table, out, lang == "pt")
    return out.getvalue()
