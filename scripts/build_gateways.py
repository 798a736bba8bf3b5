"""Build data/gateways.csv. The study names the cities only, so each gateway stands at the municipal seat."""

from itur.models.itu837 import rainfall_probability

from scripts.sources import DATA
from sgdc_core.geo.names import find_city
from sgdc_core.geo.places import cities

ROLES = {
    "Brasília, DF": "active",
    "Rio de Janeiro, RJ": "active",
    "Florianópolis, SC": "active",
    "Campo Grande, MS": "active",
    "Salvador, BA": "backup",
}


def main() -> None:
    table = cities().loc[[find_city(label) for label in ROLES], ["name", "uf", "lat_deg", "lon_deg"]]
    rainy = rainfall_probability(table["lat_deg"].to_numpy(copy=True), table["lon_deg"].to_numpy(copy=True))
    table = table.assign(role=list(ROLES.values()), rain_probability_pct=rainy.value.round(6))
    table.to_csv(DATA / "gateways.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    main()
