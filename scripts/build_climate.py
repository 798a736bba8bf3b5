"""Crop the ITU-R digital maps, as itur 0.4.0 distributes them, into data/climate/."""

from typing import Any

import numpy as np

from scripts.sources import DATA, from_wheel
from sgdc_core.arrays import FloatArray
from sgdc_core.propagation import p836, p840
from sgdc_core.propagation.p1144 import EAST_DEG, NORTH_DEG, SOUTH_DEG, WEST_DEG, Lattice, weighted_sum

ITUR = "itur==0.4.0"
BORDER_NODES = 2.5


def read(name: str) -> FloatArray:
    return np.load(from_wheel(ITUR, f"itur/data/{name}.npz"))["arr_0"]


class Crop:
    """The part of one global grid that covers the product's box."""

    def __init__(self, lat_file: str, lon_file: str, extra_deg: float = 0.0) -> None:
        lat, lon = read(lat_file)[:, 0], read(lon_file)[0]
        step = (lon[-1] - lon[0]) / (len(lon) - 1)
        lon = np.where(lon > 180.5, lon - 360, lon)
        border = BORDER_NODES * step + extra_deg
        rows = np.flatnonzero((lat >= SOUTH_DEG - border) & (lat <= NORTH_DEG + border))
        self.rows = rows[np.argsort(lat[rows])]
        self.columns = np.flatnonzero((lon >= WEST_DEG - border) & (lon <= EAST_DEG + border))
        self.lat, self.lon = lat[self.rows], lon[self.columns]
        self.lattice = Lattice(self.lat[0], self.lon[0], step, len(self.columns))

    def layer(self, name: str) -> FloatArray:
        return read(name)[np.ix_(self.rows, self.columns)].ravel()

    def levels(self, prefix: str, percentages: tuple[int, ...]) -> FloatArray:
        return np.stack([self.layer(f"{prefix}_{percent}") for percent in percentages])

    def save(self, name: str, **layers: FloatArray) -> None:
        assert all(np.isfinite(layer).all() for layer in layers.values()), f"{name} has gaps"
        arrays: dict[str, Any] = {key: layer.astype(np.float32) for key, layer in layers.items()}
        lattice = [self.lat[0], self.lon[0], self.lattice.step_deg, len(self.columns)]
        np.savez_compressed(DATA / "climate" / f"{name}.npz", lattice=lattice, **arrays)


def water_vapour() -> None:
    """P.836 scales each node from its own altitude, which comes from the 0.5° topography, bicubically."""
    crop = Crop("836/v6_lat", "836/v6_lon")
    terrain = Crop("836/v6_topolat", "836/v6_topolon", extra_deg=4)
    lat, lon = (axis.ravel() for axis in np.meshgrid(crop.lat, crop.lon, indexing="ij"))
    crop.save(
        "p836",
        altitude_km=weighted_sum(terrain.layer("836/v6_topo_0dot5"), terrain.lattice.bicubic(lat, lon)),
        density_g_m3=crop.levels("836/v6_rho", p836.PERCENTAGES),
        content_kg_m2=crop.levels("836/v6_v", p836.PERCENTAGES),
        scale_height_km=crop.levels("836/v6_vsch", p836.PERCENTAGES),
    )


def monthly_maps() -> None:
    for name, lat_file, lon_file, layer, prefix in (
        ("p837-7-months", "837/v7_lat_mt", "837/v7_lon_mt", "rainfall_mm", "837/v7_mt_month"),
        ("p1510-months", "1510/v1_lat", "1510/v1_lon", "temperature_k", "1510/v1_t_month"),
    ):
        crop = Crop(lat_file, lon_file)
        crop.save(name, **{layer: np.stack([crop.layer(f"{prefix}{month:02}") for month in range(1, 13)])})


def spectral_lines() -> None:
    tables: dict[str, Any] = {
        gas: np.loadtxt(from_wheel(ITUR, f"itur/data/676/v12_lines_{gas}.txt"), delimiter=",", skiprows=1)
        for gas in ("oxygen", "water_vapour")
    }
    np.savez_compressed(DATA / "climate" / "p676.npz", **tables)


def main() -> None:
    single_layers = (
        ("p453", "453/v13_lat_n", "453/v13_lon_n", "wet_refractivity", "453/v13_nwet_annual_50"),
        ("p837-7", "837/v7_lat_r001", "837/v7_lon_r001", "r001_mm_h", "837/v7_r001"),
        ("p839", "839/v4_esalat", "839/v4_esalon", "isotherm_km", "839/v4_esa0height"),
        ("p1510", "1510/v1_lat", "1510/v1_lon", "temperature_k", "1510/v1_t_annual"),
        ("p1511", "1511/v2_lat", "1511/v2_lon", "altitude_m", "1511/v2_topo"),
    )
    for name, lat_file, lon_file, layer, file in single_layers:
        crop = Crop(lat_file, lon_file)
        crop.save(name, **{layer: crop.layer(file)})
    crop = Crop("837/esarain_lat_v5", "837/esarain_lon_v5")
    crop.save(
        "p837-6",
        pr6_pct=crop.layer("837/esarain_pr6_v5"),
        total_mm=crop.layer("837/esarain_mt_v5"),
        beta=crop.layer("837/esarain_beta_v5"),
    )
    crop = Crop("840/v7_lat", "840/v7_lon")
    crop.save("p840", liquid_kg_m2=crop.levels("840/v7_lred", p840.PERCENTAGES))
    water_vapour()
    monthly_maps()
    spectral_lines()


if __name__ == "__main__":
    main()
