// Whose data the map shows.

const CREDIT = "IBGE · Natural Earth · GSHHG (LGPL) · GeoNames (CC BY 4.0) · ITU-R";

export function creditsOf({ tiles }) {
  return [CREDIT, tiles?.credit].filter(Boolean);
}
