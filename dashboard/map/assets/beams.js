// The beams, or a layer of results, under the borders.

import { brazilPath, paintLines, ringsOf } from "./base_map.js";
import { fetchPacked, fill, flatX, flatY, pathOf, stroke } from "./canvas.js";
import { themeColor } from "./dom.js";
import { shown } from "./shown.js";

const FEW_SITES = 8;
const TINT_ABROAD = 0.25;
let loading; // the address of the beams' shapes, and their promise

export function loadBeams({ url }) {
  if (loading?.url === url) return loading.done;
  const done = fetchPacked(url).then(
    (beams) => {
      if (loading?.url !== url) return;
      shown.beams = beams.map((beam) => ({
        ...beam,
        cell: ringsOf(beam.cell),
        footprint: ringsOf(beam.footprint),
      }));
    },
    () => {
      if (loading?.url === url) loading = undefined; // so that the next scene asks again
    },
  );
  loading = { url, done };
  return done;
}

// The beams that the scene shows, each with its shapes and its style.
export function styledBeams() {
  const { styles } = shown.scene.beams;
  return styles.length === shown.beams.length
    ? shown.beams.map((beam, n) => ({ ...beam, ...styles[n] }))
    : [];
}

export function holds(rings, { lat, lng }) {
  const [x, y] = [flatX(lng), flatY(lat)];
  let crossings = 0; // of the line from the point to the west
  for (const { points } of rings) {
    for (let n = 2; n < points.length; n += 2) {
      const [x1, y1, x2, y2] = points.subarray(n - 2, n + 2);
      if (y1 > y !== y2 > y && x1 + ((y - y1) / (y2 - y1)) * (x2 - x1) < x) crossings += 1;
    }
  }
  return crossings % 2 === 1;
}

// A layer lets street or satellite tiles through.
export function heatOpacity(map) {
  return map.hasTiles ? 0.55 : 1;
}

// The tints step back close up, over tiles and under a list's dots, and in the dark theme they would glare.
export function tintOpacity(map) {
  const byZoom = Math.min(Math.max((8 - map.getZoom()) / 2.5, 0.25), 1);
  const isCovered = map.hasTiles || shown.scene.sites?.count > FEW_SITES;
  return Math.min(byZoom, isCovered ? 0.3 : 1) * Number(themeColor("tint"));
}

function paintTints(context, map, bounds, beams, opacity) {
  for (const { cell, color } of beams) if (color) fill(context, pathOf(cell, map, bounds), color, opacity);
}

function paintHeat(context, map) {
  const [southWest, northEast] = shown.scene.heat.bounds.map((corner) => map.latLngToLayerPoint(corner));
  Object.assign(context, { imageSmoothingEnabled: false, globalAlpha: heatOpacity(map) });
  context.drawImage(
    shown.heat,
    southWest.x,
    northEast.y,
    northEast.x - southWest.x,
    southWest.y - northEast.y,
  );
  context.globalAlpha = 1;
}

// A state, outlined among faded neighbours.
function paintOutline(context, map, bounds) {
  const state = pathOf(ringsOf(shown.scene.outline.shape), map, bounds);
  const around = new Path2D(state);
  around.rect(bounds.min.x, bounds.min.y, bounds.getSize().x, bounds.getSize().y);
  fill(context, around, themeColor("land"), 0.6);
  stroke(context, state, themeColor("ink"), 2.2);
}

// The serving beam, and any that interfere with it.
export function paintMarkedBeams(context, map, bounds) {
  const [beams, { serving, interfering = [] }] = [styledBeams(), shown.scene.beams];
  const outline = (n) => pathOf(beams[n]?.footprint ?? [], map, bounds);
  context.setLineDash([5, 4]);
  for (const n of interfering) stroke(context, outline(n), themeColor("ink"), 1.5);
  context.setLineDash([]);
  stroke(context, outline(serving), themeColor("ink"), 2.4);
}

export function paintBeams(context, map, bounds) {
  const beams = styledBeams();
  paintTints(context, map, bounds, beams, TINT_ABROAD * tintOpacity(map));
  context.save();
  context.clip(brazilPath(map, bounds), "evenodd");
  paintTints(context, map, bounds, beams, tintOpacity(map));
  if (shown.heat && shown.scene.heat) paintHeat(context, map);
  context.restore();
  const footprints = pathOf(
    beams.flatMap(({ footprint }) => footprint),
    map,
    bounds,
  );
  stroke(context, footprints, themeColor("footprint"), 0.7, 0.35);
  paintLines(context, map, bounds);
  if (shown.scene.outline) paintOutline(context, map, bounds);
  paintMarkedBeams(context, map, bounds);
  Object.assign(map.getContainer().dataset, { beams: beams.length, tint: tintOpacity(map) });
}
