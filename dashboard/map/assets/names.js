// Town names, as many as fit: the capitals first, then the largest towns, then villages.

import { flatX, flatY, projection } from "./canvas.js";
import { themeColor } from "./dom.js";

const NAMED_TO_THE_WEST = ["São Paulo", "Curitiba", "Goiânia", "Rio Branco"];
const FROM_ZOOM = { capital: 3.8, seat: 5.2, village: 8 };
const FONTS = { capital: "600 11.5px", seat: "11px", village: "italic 10.5px" };
const towns = [];

export function addTowns(rows, areCapitals = false) {
  for (const [name, lat, lon, isSeat] of rows) {
    towns.push({
      name,
      x: flatX(lon),
      y: flatY(lat),
      kind: areCapitals ? "capital" : isSeat ? "seat" : "village",
    });
  }
}

function paintName(context, { name }, at, toTheWest) {
  Object.assign(context, {
    textAlign: toTheWest ? "right" : "left",
    textBaseline: "middle",
    lineJoin: "round",
    lineWidth: 3,
  });
  const x = at.x + (toTheWest ? -7 : 11);
  context.strokeText(name, x, at.y);
  context.fillText(name, x, at.y);
  context.fillRect(at.x - 1.5, at.y - 1.5, 3, 3);
}

export function paintNames(context, map, bounds) {
  const { size, left, top } = projection(map);
  const zoom = map.getZoom();
  const placed = [];
  Object.assign(context, { fillStyle: themeColor("ink"), strokeStyle: themeColor("paper") });
  for (const town of towns) {
    const at = L.point(town.x * size - left, town.y * size - top);
    if (zoom < FROM_ZOOM[town.kind] || !bounds.contains(at)) continue;
    const toTheWest = town.kind === "capital" && zoom < 6 && NAMED_TO_THE_WEST.includes(town.name);
    // Lesser towns keep their distance, so that the names never crowd out the sites.
    const gap = town.kind === "capital" ? 0 : Math.max(8, 40 - 8 * (zoom - FROM_ZOOM.seat));
    const width = (toTheWest ? -1 : 1) * (12 + 6 * town.name.length);
    const box = L.bounds(at.subtract([0, 7]), at.add([width, 7]));
    const roomy = L.bounds(box.min.subtract([gap, gap]), box.max.add([gap, gap]));
    if (placed.some((other) => other.box.intersects(roomy))) continue;
    placed.push({ box, name: town.name });
    context.font = `${FONTS[town.kind]} system-ui, sans-serif`;
    paintName(context, town, at, toTheWest);
  }
  context.canvas.setAttribute("aria-label", placed.map(({ name }) => name).join(", "));
}
