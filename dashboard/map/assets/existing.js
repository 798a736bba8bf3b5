// The sites that are already connected, as dark squares under the list's dots.

import { fetchPacked, flatX, flatY, projection } from "./canvas.js";

let wanted; // the scene's description of them, or null
let points = [];

// Resolves to true if the squares have changed.
export async function loadExisting(next) {
  if (next?.places === wanted?.places) return false;
  wanted = next;
  const loaded = next ? await fetchPacked(next.places).catch(() => undefined) : { lon: [] };
  if (wanted?.places !== next?.places) return false;
  if (!loaded) wanted = undefined; // so that the next scene asks again
  points = loaded?.lon.map((lon, n) => [flatX(lon), flatY(loaded.lat[n])]) ?? [];
  return true;
}

export function paintExisting(context, map) {
  map.getContainer().dataset.existing = points.length;
  if (!wanted) return;
  const { size, left, top } = projection(map);
  const side = points.length < 300 || map.getZoom() >= 7 ? 7 : 2.4;
  context.fillStyle = wanted.color;
  for (const [x, y] of points) {
    context.fillRect(x * size - left - side / 2, y * size - top - side / 2, side, side);
  }
}
