// Canvases that paint what is in sight, again after each move, and the strokes that they are painted with.

import { themeColor } from "./dom.js";

const PADDING = 0.15;
const canvases = new Map();

export function addCanvas(map, name, zIndex, paint) {
  const Layer = L.Canvas.extend({
    // Leaflet calls this once it has sized the canvas for a new view.
    _updatePaths() {
      if (this._postponeUpdatePaths) return;
      L.Canvas.prototype._updatePaths.call(this);
      paint(this._ctx, this._map, this._bounds);
    },
  });
  map.createPane(name).style.zIndex = zIndex;
  canvases.set(name, new Layer({ pane: name, padding: PADDING }).addTo(map));
  repaint(name); // Leaflet itself would wait for the next move
}

// The canvases with these names, or all of them.
export function repaint(...names) {
  for (const [name, layer] of canvases) if (!names.length || names.includes(name)) layer._update();
}

// The part of a canvas that is on screen.
export function sightOf(map) {
  return L.bounds(map.containerPointToLayerPoint([0, 0]), map.containerPointToLayerPoint(map.getSize()));
}

// Longitude and latitude as shares of the web map's width and height, so that a repaint only multiplies.
export function flatX(lon) {
  return lon / 360 + 0.5;
}

export function flatY(lat) {
  return 0.5 - Math.asinh(Math.tan((Math.max(Math.min(lat, 85), -85) * Math.PI) / 180)) / (2 * Math.PI);
}

// What turns those shares into the canvas's pixels.
export function projection(map) {
  const origin = map.getPixelOrigin();
  return { size: map.options.crs.scale(map.getZoom()), left: origin.x, top: origin.y };
}

// A line as a flat array of those shares, with its bounds, so that one out of sight costs nothing.
export function flatLine(positions) {
  const points = Float64Array.from(positions.flatMap(([lon, lat]) => [flatX(lon), flatY(lat)]));
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [n, value] of points.entries()) {
    box[n % 2] = Math.min(box[n % 2], value);
    box[2 + (n % 2)] = Math.max(box[2 + (n % 2)], value);
  }
  return { points, box };
}

// The steps of data/map/detail, in ten-thousandths of a degree.
export function unpackedLine(steps) {
  const positions = [];
  for (let n = 0, lon = 0, lat = 0; n < steps.length; n += 2) {
    lon += steps[n];
    lat += steps[n + 1];
    positions.push([lon / 1e4, lat / 1e4]);
  }
  return flatLine(positions);
}

export function isInSight({ box }, map, { min, max }) {
  const { size, left, top } = projection(map);
  return (
    box[2] * size - left >= min.x &&
    box[0] * size - left <= max.x &&
    box[3] * size - top >= min.y &&
    box[1] * size - top <= max.y
  );
}

export function pathOf(lines, map, bounds) {
  const { size, left, top } = projection(map);
  const path = new Path2D();
  for (const { points } of lines.filter((line) => isInSight(line, map, bounds))) {
    path.moveTo(points[0] * size - left, points[1] * size - top);
    for (let n = 2; n < points.length; n += 2)
      path.lineTo(points[n] * size - left, points[n + 1] * size - top);
  }
  return path;
}

export function disc({ x, y }, radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

export function stroke(context, path, color, width, alpha = 1) {
  Object.assign(context, { strokeStyle: color, lineWidth: width, globalAlpha: alpha, lineJoin: "round" });
  context.stroke(path);
  context.globalAlpha = 1;
}

export function fill(context, path, color, alpha = 1) {
  Object.assign(context, { fillStyle: color, globalAlpha: alpha });
  context.fill(path, "evenodd");
  context.globalAlpha = 1;
}

// `style` is a weight and a size, such as "600 13px". The typeface is the page's.
export function useFont(context, style) {
  context.font = `${style} "Source Sans", system-ui, sans-serif`;
}

export function write(context, text, x, y, { font = "13px", color, align = "left", halo, width } = {}) {
  useFont(context, font);
  const style = {
    fillStyle: color ?? themeColor("ink"),
    strokeStyle: halo,
    lineWidth: 3.5,
    lineJoin: "round",
  };
  Object.assign(context, style, { textAlign: align, textBaseline: "middle" });
  if (halo) context.strokeText(text, x, y, width);
  context.fillText(text, x, y, width);
}

export async function fetchPacked(url) {
  const response = await fetch(new URL(url, document.baseURI));
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  return new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).json();
}
