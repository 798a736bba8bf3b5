// Whose data the map shows.

import { element } from "./dom.js";

const CREDIT = "IBGE · Natural Earth · GSHHG (LGPL) · GeoNames (CC BY 4.0) · ITU-R";

export function creditsOf({ tiles }) {
  return [CREDIT, tiles?.credit].filter(Boolean);
}

// The same for the screen, where the tiles' credit links to its terms.
export function creditLine({ tiles }) {
  const line = element("span", "credit", CREDIT);
  if (!tiles?.credit) return line;
  const theirs = element(tiles.credit_url ? "a" : "span", "", tiles.credit);
  if (tiles.credit_url) Object.assign(theirs, { href: tiles.credit_url, target: "_blank", rel: "noopener" });
  line.append(" · ", theirs);
  return line;
}
