// A layer that paints what is in sight on one canvas, again after each move. Leaflet scales it during a zoom.

const PADDING = 0.15;

export function canvasLayer(pane, paint) {
  const Layer = L.Canvas.extend({
    _update() {
      if (this._map._animatingZoom && this._bounds) return;
      L.Canvas.prototype._update.call(this);
      paint(this._ctx, this._map, this._bounds);
    },
    repaint() {
      if (this._map) this._update();
    },
  });
  return new Layer({ pane, padding: PADDING });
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

export async function fetchPacked(url) {
  const response = await fetch(new URL(url, document.baseURI));
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  return new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).json();
}
