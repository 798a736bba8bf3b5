// Whose data the map shows.

const CREDIT = "IBGE · Natural Earth · GSHHG · GeoNames · ITU-R";

export function creditOf({ tiles }) {
  return [CREDIT, tiles?.credit].filter(Boolean).join(" · ");
}
