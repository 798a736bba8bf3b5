// Every listed site as a dot in its outcome's colour, with a label under the pointer.

import { fetchPacked, flatX, flatY, projection, repaint } from "./canvas.js";
import { themeColor } from "./dom.js";
import { loadExisting, paintExisting } from "./existing.js";

const CROWD = 2500; // with more dots than this in sight, a click is meant for the map
const FEW = 300;
const CLOSE_ZOOM = 8;
const REACH = 8; // pixels

let places;
let sites;
let settings;
let inSight = [];

// A fixed shuffle: where dots cover one another, the one that shows favours no outcome.
function shuffled(count) {
  const order = Uint32Array.from({ length: count }, (_, n) => n);
  for (let n = count - 1, seed = 1; n > 0; n--) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (n + 1);
    [order[n], order[other]] = [order[other], order[n]];
  }
  return order;
}

function prepared(columns) {
  return {
    ...columns,
    x: Float64Array.from(columns.lon, flatX),
    y: Float64Array.from(columns.lat, flatY),
    order: shuffled(columns.row.length),
  };
}

// See `_marks` in site_dots.py.
function marked(places, letters, narrowed) {
  const codes = Uint8Array.from(places.row, (row) => letters.charCodeAt(row));
  const isPicked = codes.map((code) => narrowed && code < 97);
  return { ...places, narrowed, isPicked, outcome: codes.map((code) => (code | 32) - 97) };
}

function paintDots(context, dots, radius) {
  context.beginPath();
  for (const [x, y] of dots) {
    context.moveTo(x + radius, y);
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }
  context.stroke();
  context.fill();
}

export function paintSites(context, map, { min, max }) {
  paintExisting(context, map);
  map.getContainer().dataset.sites = sites?.row.length ?? 0;
  if (!sites) return;
  const { size, left, top } = projection(map);
  const [west, east] = [(min.x + left) / size, (max.x + left) / size];
  const [north, south] = [(min.y + top) / size, (max.y + top) / size];
  inSight = sites.order.filter(
    (n) => sites.x[n] >= west && sites.x[n] <= east && sites.y[n] >= north && sites.y[n] <= south,
  );
  const radius = inSight.length > CROWD ? 1.9 : inSight.length > FEW ? 3.5 : 5.5;
  const cell = radius > 2 ? 1 : 3.2;
  const taken = new Set();
  const groups = new Map();
  for (const n of inSight) {
    const [x, y] = [sites.x[n] * size - left, sites.y[n] * size - top];
    const place = 2 * (Math.round(x / cell) * 100003 + Math.round(y / cell)) + sites.isPicked[n];
    if (taken.has(place)) continue;
    taken.add(place);
    const group = 100 * sites.isPicked[n] + sites.outcome[n];
    if (!groups.has(group)) groups.set(group, []);
    groups.get(group).push([x, y]);
  }
  for (const group of [...groups.keys()].sort((a, b) => a - b)) {
    const isPicked = group >= 100;
    context.globalAlpha = sites.narrowed && !isPicked ? 0.18 : 1;
    context.fillStyle = settings.outcomes[group % 100].color;
    context.strokeStyle = radius < 2 ? "transparent" : isPicked ? themeColor("ink") : "#fff";
    context.lineWidth = radius > 2 ? 2.5 : 1;
    paintDots(context, groups.get(group), radius);
  }
  context.globalAlpha = 1;
  const picked = sites.isPicked.reduce((sum, each) => sum + each, 0);
  map.getContainer().dataset.picked = picked;
}

// For each outcome, how many selected sites were in sight at the last painting, and how many there are in all.
export function selectedCounts() {
  const seen = settings?.outcomes.map(() => 0) ?? [];
  const isSelected = (n) => !sites.narrowed || sites.isPicked[n];
  for (const n of inSight.filter(isSelected)) seen[sites.outcome[n]] += 1;
  return { seen, total: sites?.order.filter(isSelected).length ?? 0 };
}

// The site under a point of the map, and how many others stand with it.
export function siteAt(map, latlng) {
  if (!sites || (inSight.length > CROWD && map.getZoom() < CLOSE_ZOOM)) return undefined;
  const { size } = projection(map);
  const [x, y] = [flatX(latlng.lng), flatY(latlng.lat)];
  const away = (n) => Math.hypot(sites.x[n] - x, sites.y[n] - y) * size;
  const near = inSight.filter((n) => away(n) < REACH).sort((a, b) => away(a) - away(b) || a - b);
  if (!near.length) return undefined;
  const [n] = near;
  const lines = [sites.name[n] || settings.unnamed, settings.outcomes[sites.outcome[n]].label];
  if (near.length > 1) lines.push(settings.more.replace("#", near.length - 1));
  return { place: { row: sites.row[n], lat: sites.lat[n], lon: sites.lon[n] }, text: lines.join("\n") };
}

// Whether a mark here would hide one of a few dots.
export function hasDotNear(map, latlng) {
  return inSight.length <= FEW && Boolean(siteAt(map, latlng));
}

export async function loadSites(map, next) {
  if (!next) {
    [settings, sites, inSight] = [undefined, undefined, []];
    return loadExisting().then(() => repaint("sites"));
  }
  const isSame = ({ places, marks }) => places === settings?.places && marks === settings?.marks;
  const isNew = !isSame(next);
  settings = next;
  loadExisting(next.existing).then((hasChanged) => hasChanged && repaint("sites"));
  if (!isNew) return;
  map.getContainer().toggleAttribute("data-loading", true);
  if (places?.url !== next.places)
    places = { url: next.places, loading: fetchPacked(next.places).then(prepared) };
  // The server drops a file as soon as the list changes again; the next scene then names the new one.
  const loaded = await Promise.all([places.loading, fetchPacked(next.marks)]).catch(() => {
    places = undefined;
  });
  if (!isSame(next)) return;
  map.getContainer().toggleAttribute("data-loading", false);
  if (!loaded) return;
  sites = marked(...loaded, next.narrowed);
  repaint("sites", "labels");
}
