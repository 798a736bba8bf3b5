// Street or satellite tiles, over the offline land, only when the visitor has asked for them.

import { repaint } from "./canvas.js";
import { say } from "./message.js";
import { shown } from "./shown.js";

let inUse;

export function drawTiles(map) {
  const { tiles, words } = shown.scene;
  if (inUse?.url === tiles?.url) return;
  inUse?.layer.remove();
  inUse = undefined;
  const use = (has) => {
    if (map.hasTiles === has) return;
    map.hasTiles = has;
    repaint();
  };
  use(false);
  if (!tiles) return;
  const layer = L.tileLayer(tiles.url, { maxNativeZoom: tiles.finest_zoom, referrerPolicy: "origin" }).addTo(
    map,
  );
  layer.on("tileload", () => use(true)).once("tileerror", () => map.hasTiles || say(map, words.no_tiles));
  inUse = { url: tiles.url, layer };
}

function copyOf(tile) {
  const image = Object.assign(new Image(), {
    crossOrigin: "anonymous",
    referrerPolicy: "origin",
    src: tile.src,
  });
  return image.decode().then(() => ({ image, box: tile.getBoundingClientRect() }));
}

// The tiles in sight, fetched again in the way that lets a canvas be saved. Undefined if the server forbids it.
export async function tileCopies(map) {
  const tiles = map.hasTiles ? [...map.getPane("tilePane").querySelectorAll("img.leaflet-tile-loaded")] : [];
  return Promise.all(tiles.map(copyOf)).catch(() => undefined);
}
