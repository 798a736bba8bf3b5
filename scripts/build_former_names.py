"""Build data/former_names.csv: what two older lists call a municipality, where that is not its name today."""

import pandas as pd

from scripts.build_cities import read_seats
from scripts.build_municipalities import read_mesh_table
from scripts.sources import DATA
from sgdc_core.geo.places import fold


def main() -> None:
    seats = read_seats().set_index("ibge_code")
    older = pd.concat([seats["municipio"], read_mesh_table()["Nome_Munic"]])
    # "Januário Cicco (Boa Saúde)" is two names.
    names = older.str.removesuffix(")").str.split(" (", regex=False).explode()
    table = pd.DataFrame({"ibge_code": names.index, "name": names.to_numpy()})
    table = table[table["name"].map(fold) != table["ibge_code"].map(seats["name"]).map(fold)]
    table = table.drop_duplicates().sort_values(["ibge_code", "name"])
    table.to_csv(DATA / "former_names.csv", index=False, lineterminator="\n")
    print(f"{len(table)} former names")


if __name__ == "__main__":
    main()
