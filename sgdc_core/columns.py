"""The columns of a result, in order. Their meanings are in texts/glossary.toml."""

GROUPS = {
    "site": ("name", "lat_deg", "lon_deg", "altitude_m", "uf", "nearest_city", "status", "note"),
    "geometry": ("elevation_deg", "azimuth_deg", "range_km", "fspl_db"),
    "beam": ("beam_id", "gateway", "bandwidth_mhz", "beam_offset_db", "ci_db"),
    "atmosphere": ("r001_mm_h", "rain_db", "gas_db", "cloud_db", "scintillation_db", "atmosphere_db"),
    "study": (
        "study_cn_db",
        *(f"case{number}_{quantity}" for number in (1, 2, 3) for quantity in ("cnir_db", "mbps")),
    ),
    "forward": tuple(
        f"forward_{sky}_{quantity}"
        for sky in ("clear", "faded")
        for quantity in ("cnir_db", "modcod", "mbps")
    ),
    "return": ("return_clear_mbps", "return_faded_mbps"),
    "service": ("link_availability_pct", "min_dish_m", "magnetic_azimuth_deg"),
}
RESULT_COLUMNS = tuple(column for group in GROUPS.values() for column in group)

# The columns that describe a site on the way in. `REMARK` holds a reader's `Message` about the row.
INPUT_COLUMNS = ("name", "lat_deg", "lon_deg", "altitude_m")
REMARK = "reader_remark"
PLAN = "plan_mbps"  # a site's own plan, for the beam load; it passes through like any column of the user's

CLASH_SUFFIX = "_input"


def free_names(own: list[str], taken: tuple[str, ...]) -> list[str]:
    """The user's column names, with a suffix on any that is taken or repeated."""
    used, names = set(taken), []
    for name in own:
        if name in used:
            while name in used or name in own:
                name = f"{name}{CLASH_SUFFIX}"
        used.add(name)
        names.append(name)
    return names
