"""Results as CSV, XLSX, GeoJSON or KML."""

from typing import BinaryIO

from sgdc_core.errors import InputError
from sgdc_core.io.exports.rows import Export
from sgdc_core.io.exports.sheets import write_csv, write_xlsx
from sgdc_core.language import Message, excerpt
from sgdc_core.sites.chain import Progress
from sgdc_core.sites.evaluate import Evaluation

# Each format's file extension. "csv-br" has semicolons and decimal commas.
FORMATS = {"csv": ".csv", "csv-br": ".csv", "xlsx": ".xlsx", "geojson": ".geojson", "kml": ".kml"}


def format_for(extension: str, brazilian: bool) -> str:
    """The format with this extension. Raises `InputError` if there is none."""
    for name, known in FORMATS.items():
        if extension.lower() == known:
            return "csv-br" if brazilian and name == "csv" else name
    choices = ", ".join(dict.fromkeys(FORMATS.values()))
    raise InputError("cli.bad_extension", value=excerpt(extension), choices=choices)


def write_export(
    evaluation: Evaluation,
    out: BinaryIO,
    file_format: str,
    lang: str = "en",
    progress: Progress | None = None,
    byte_order_mark: bool = True,
) -> list[Message]:
    """Write every row, and say what the format could not hold."""
    export = Export.of(evaluation)
    if file_format == "xlsx":
        return write_xlsx(export, out, lang, progress)
    if file_format in ("csv", "csv-br"):
        write_csv(export, out, file_format == "csv-br", progress, byte_order_mark)
        return []
    from sgdc_core.io.exports import maps  # its XML library is slow to import

    if file_format == "geojson":
        maps.write_geojson(export, out, progress)
    else:
        maps.write_kml(export, out, lang, progress)
    return []
