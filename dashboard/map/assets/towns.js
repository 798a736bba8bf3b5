// The towns that may be named: the capitals first, then the largest towns, then villages.

import { flatX, flatY, projection } from "./canvas.js";

const FROM_ZOOM = { capital: 4.2, seat: 5.2, village: 8 };
const towns = [];

export function addTowns(rows, areCapitals = false) {
  for (const [name, lat, lon, isSeat] of rows) {
    const kind = areCapitals ? "capital" : isSeat ? "seat" : "village";
    towns.push({ name, lat, lon, x: flatX(lon), y: flatY(lat), kind });
  }
}

// Each town that is in sight at this zoom, with its `point` on the canvas.
export function* townsInSight(map, sight) {
  const { size, left, top } = projection(map);
  for (const town of towns) {
    const point = L.point(town.x * size - left, town.y * size - top);
    if (map.getZoom() >= FROM_ZOOM[town.kind] && sight.contains(point)) yield { ...town, point };
  }
}
