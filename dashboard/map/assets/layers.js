// The layers for each part of a scene.

import { report } from "./clicks.js";
import { element, withTip } from "./dom.js";

const tips = new WeakMap();

function polygon(rings, options) {
  const pairs = (flat) => flat.flatMap((lat, n) => (n % 2 ? [] : [[lat, flat[n + 1]]]));
  return L.polygon(rings.map(pairs), { smoothFactor: 0.3, ...options });
}

export const PARTS = {
  heat: ({ image, bounds }) => [L.imageOverlay(image, bounds, { pane: "tilePane", className: "heat" })],
  beams: (beams) =>
    beams.map(({ rings, color, fill, tip }) => {
      const options = { color, fillOpacity: fill, weight: 1, opacity: fill ? 0.75 : 0.2, className: "beam" };
      const beam = withTip(polygon(rings, options), tip).on("add", () => tips.set(beam.getElement(), tip));
      // Where footprints overlap, name them all: the one on top need not be the one that serves.
      return beam.on("mousemove", ({ originalEvent: { clientX, clientY } }) => {
        const here = document.elementsFromPoint(clientX, clientY).map((path) => tips.get(path));
        if (here.some(Boolean))
          beam.setTooltipContent(element("div", "tip", here.filter(Boolean).join("\n")));
      });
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
  sites: (sites) =>
    sites.map(({ at, color, radius, tip, row }) => {
      const style = {
        radius,
        fillColor: color,
        fillOpacity: 0.9,
        color: "#fff",
        weight: radius > 4 ? 1.5 : 0.5,
      };
      const isOne = row !== undefined;
      const mark = L.circleMarker(at, {
        ...style,
        pane: isOne ? "sites" : "serving",
        className: "site",
        bubblingMouseEvents: !isOne,
      });
      return withTip(mark, tip).on("click", () => isOne && report(L.latLng(at), row));
    }),
  selected: ({ at }) => {
    const icon = L.divIcon({ className: "selected", iconSize: [20, 20] });
    return [L.marker(at, { icon, pane: "selected", interactive: false, keyboard: false })];
  },
};
