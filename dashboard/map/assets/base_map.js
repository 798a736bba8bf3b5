// The offline map: land and borders, and as one zooms in, rivers, lakes and municipal boundaries.

import {
  fetchPacked,
  fill,
  flatLine,
  isInSight,
  pathOf,
  repaint,
  sightOf,
  stroke,
  unpackedLine,
} from "./canvas.js";
import { themeColor } from "./dom.js";
import { addTowns } from "./towns.js";

const FROM_ZOOM = { towns: 5.2, water: 5.2, state: 6.6 };
const shapes = { country: [], nation: [], states: new Map(), water: undefined };
const asked = new Set();

export function ringsOf({ type, coordinates }) {
  return (type === "Polygon" ? coordinates : coordinates.flat()).map(flatLine);
}

function closeUp(map) {
  return map.getZoom() >= FROM_ZOOM.state;
}

function stateRings(map) {
  return [...shapes.states.values()].flatMap(({ coarse, fine }) => (closeUp(map) && fine) || coarse);
}

export function brazilPath(map, bounds) {
  return pathOf(stateRings(map), map, bounds);
}

export function paintLand(context, map, bounds) {
  const countries = pathOf(shapes.country, map, bounds);
  fill(context, countries, themeColor("abroad"));
  stroke(context, countries, themeColor("line"), 0.7, 0.35);
  fill(context, brazilPath(map, bounds), themeColor("land"));
}

// Above any map layer. Over tiles, which have their own, the water is left out.
export function paintLines(context, map, bounds) {
  if (shapes.water && map.getZoom() >= FROM_ZOOM.water && !map.hasTiles) {
    stroke(
      context,
      pathOf(shapes.water.rivers, map, bounds),
      themeColor("water"),
      Math.min(map.getZoom() / 3 - 1, 2.2),
    );
    fill(context, pathOf(shapes.water.lakes, map, bounds), themeColor("water"));
  }
  if (closeUp(map)) {
    const municipal = [...shapes.states.values()].flatMap((state) => state.municipal ?? []);
    stroke(context, pathOf(municipal, map, bounds), themeColor("line"), 0.8, 0.75);
  }
  const states = brazilPath(map, bounds);
  if (map.getZoom() >= FROM_ZOOM.water) stroke(context, states, themeColor("ink"), 1.2, 0.5);
  else stroke(context, states, themeColor("ink"), 0.7, 0.3);
  if (!closeUp(map)) stroke(context, pathOf(shapes.nation, map, bounds), themeColor("ink"), 1.4, 0.9);
}

async function load(map, folder, name, use) {
  if (asked.has(name)) return;
  asked.add(name);
  try {
    use(await fetchPacked(`${folder}detail/${name}.json.gz`));
  } catch {
    asked.delete(name); // the server may be restarting: the next move tries again
    return;
  }
  repaint();
  map.getContainer().dataset.detail = `${map.getContainer().dataset.detail ?? ""} ${name}`.trim();
}

function loadDetail(map, folder) {
  const zoom = map.getZoom();
  if (zoom >= FROM_ZOOM.towns) load(map, folder, "towns", addTowns);
  if (zoom >= FROM_ZOOM.water) {
    load(map, folder, "water", ({ rivers, lakes }) => {
      shapes.water = { rivers: rivers.map(unpackedLine), lakes: lakes.map(unpackedLine) };
    });
  }
  const bounds = sightOf(map);
  for (const [uf, state] of closeUp(map) ? shapes.states : []) {
    if (!state.coarse.some((ring) => isInSight(ring, map, bounds))) continue;
    load(map, folder, uf, ({ outline, municipal }) => {
      Object.assign(state, { fine: outline.map(unpackedLine), municipal: municipal.map(unpackedLine) });
    });
  }
}

export async function loadBase(map, folder) {
  const { features } = await (await fetch(`${folder}basemap.json`)).json();
  const capitals = [];
  for (const {
    geometry,
    properties: { kind, name },
  } of features) {
    if (kind === "capital") capitals.push([name, geometry.coordinates[1], geometry.coordinates[0], 1]);
    else if (kind === "state") shapes.states.set(name, { coarse: ringsOf(geometry) });
    else shapes[kind].push(...ringsOf(geometry));
  }
  addTowns(capitals, true);
  loadDetail(map, folder);
  map.on("moveend", () => loadDetail(map, folder));
}
