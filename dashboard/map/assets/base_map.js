// The land, the borders and the capitals.

import { element } from "./dom.js";

const NAMED_TO_THE_WEST = ["São Paulo", "Curitiba", "Goiânia", "Rio Branco"];

// Capitals come largest first, and a name that would overlap a larger one's is hidden.
function declutter(map, capitals) {
  const placed = [];
  for (const marker of capitals) {
    const name = marker.options.title;
    const at = map.latLngToLayerPoint(marker.getLatLng());
    const box = L.bounds(
      at.subtract([0, 7]),
      at.add([(NAMED_TO_THE_WEST.includes(name) ? -1 : 1) * (12 + 6 * name.length), 7]),
    );
    const fits = map.getZoom() >= 3.8 && !placed.some((other) => other.intersects(box));
    if (fits) placed.push(box);
    marker.getElement().hidden = !fits;
  }
}

export function drawOutlines(map, { features }) {
  const ofKind = (kind) => features.filter((feature) => feature.properties.kind === kind);
  const layers = [
    ["country", "land", "country"],
    ["state", "land", "state"],
    ["state", "borders", "border"],
    ["nation", "borders", "nation"],
  ];
  for (const [kind, pane, className] of layers)
    L.geoJSON(ofKind(kind), { pane, className, interactive: false }).addTo(map);
  const capitals = ofKind("capital").map(({ geometry, properties: { name } }) => {
    const icon = L.divIcon({
      className: "capital",
      html: element("span", NAMED_TO_THE_WEST.includes(name) ? "west" : "", name),
      iconSize: [4, 4],
    });
    const options = { icon, title: name, pane: "capitals", interactive: false, keyboard: false };
    return L.marker([...geometry.coordinates].reverse(), options).addTo(map);
  });
  declutter(map, capitals);
  map.on("zoomend", () => declutter(map, capitals));
}
