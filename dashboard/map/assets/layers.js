// The layers for each part of a scene.

import { report } from "./clicks.js";
import { withTip } from "./tips.js";

function polygon(rings, options) {
  const pairs = (flat) => flat.flatMap((lat, n) => (n % 2 ? [] : [[lat, flat[n + 1]]]));
  return L.polygon(rings.map(pairs), { smoothFactor: 0.3, ...options });
}

function withFill(layer, fill) {
  return layer.on("add", () => layer.getElement().style.setProperty("--fill", fill));
}

// Close up, a beam's fill would hide the map, so it fades to the outline.
export function fillShare(map, scene) {
  return scene.clickable ? Math.min(Math.max((7.5 - map.getZoom()) / 3, 0), 1) : 1;
}

// A map layer lets street or satellite tiles through, and its legend then fades with it.
export function heatOpacity(map) {
  return map.hasTiles ? 0.55 : 1;
}

// How far a state's neighbours are faded.
export const FADING = 0.6;

// The rings of all that lies outside some others: the world, with those as its holes.
export function outside(rings) {
  return [[-85, -180, -85, 180, 85, 180, 85, -180], ...rings];
}

export const PARTS = {
  heat: ({ image, bounds }) => [L.imageOverlay(image, bounds, { pane: "heat", className: "heat" })],
  beams: (beams) =>
    beams.map(({ rings, color, fill, tip }) => {
      const options = { color, weight: 1, opacity: fill ? 0.75 : 0.2, className: "beam" };
      return withTip(withFill(polygon(rings, options), fill), tip);
    }),
  serving: ({ rings, color, fill }) => [
    withFill(
      polygon(rings, { pane: "serving", fillColor: color, className: "serving", interactive: false }),
      2 * fill,
    ),
  ],
  outline: ({ rings }) => [
    polygon(outside(rings), {
      pane: "heat",
      stroke: false,
      className: "faded",
      fillOpacity: FADING,
      interactive: false,
    }),
    polygon(rings, { pane: "serving", fill: false, className: "serving", interactive: false }),
  ],
  gateways: (gateways) =>
    gateways.map(({ at, kind, tip }) => {
      const icon = L.divIcon({ className: `gateway ${kind}`, iconSize: [18, 18] });
      return withTip(L.marker(at, { icon, keyboard: false }), tip).on("click", () => report(L.latLng(at)));
    }),
  selected: ({ at }) => {
    const icon = L.divIcon({ className: "selected", iconSize: [20, 20] });
    return [L.marker(at, { icon, pane: "selected", interactive: false, keyboard: false })];
  },
};
