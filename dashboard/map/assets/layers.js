// The layers for each part of a scene.

import { report } from "./clicks.js";
import { withTip } from "./tips.js";

function polygon(rings, options) {
  const pairs = (flat) => flat.flatMap((lat, n) => (n % 2 ? [] : [[lat, flat[n + 1]]]));
  return L.polygon(rings.map(pairs), { smoothFactor: 0.3, ...options });
}

export const PARTS = {
  heat: ({ image, bounds }) => [L.imageOverlay(image, bounds, { pane: "tilePane", className: "heat" })],
  beams: (beams) =>
    beams.map(({ rings, color, fill, tip }) => {
      const options = { color, fillOpacity: fill, weight: 1, opacity: fill ? 0.75 : 0.2, className: "beam" };
      return withTip(polygon(rings, options), tip);
    }),
  serving: ({ rings, color, fill }) => [
    polygon(rings, {
      pane: "serving",
      fillColor: color,
      fillOpacity: 2.5 * fill,
      className: "serving",
      interactive: false,
    }),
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
