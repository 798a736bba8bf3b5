// The tools that pick an area: a dragged box, or the beam or state under a click.

import { divertClicks, send } from "./clicks.js";
import { hush, say } from "./message.js";

let stop;

function dragBox(map, signal) {
  const container = map.getContainer();
  let corner;
  let box;
  const listen = (type, handler) => container.addEventListener(type, handler, { signal });
  const boundsTo = (event) => L.latLngBounds(corner, map.mouseEventToLatLng(event));
  map.dragging.disable();
  listen("pointerdown", (event) => {
    if (event.target.closest(".leaflet-control")) return;
    corner = map.mouseEventToLatLng(event);
    box = L.rectangle(boundsTo(event), { pane: "markerPane", weight: 1.5, interactive: false }).addTo(map);
    container.setPointerCapture(event.pointerId);
  });
  listen("pointermove", (event) => box?.setBounds(boundsTo(event)));
  listen("pointerup", (event) => {
    if (!box) return;
    const bounds = boundsTo(event);
    send({
      select: "box",
      bounds: [bounds.getSouth(), bounds.getWest(), bounds.getNorth(), bounds.getEast()],
    });
    setTimeout(() => stop?.()); // after the click that follows, which is then not taken for a place
  });
  signal.addEventListener("abort", () => {
    box?.remove();
    map.dragging.enable();
  });
}

export function startSelecting(map, kind, hint) {
  stop?.();
  const listening = new AbortController();
  stop = () => {
    listening.abort();
    divertClicks(undefined);
    map.getContainer().classList.remove("selecting");
    hush();
    stop = undefined;
  };
  map.getContainer().classList.add("selecting");
  say(map, hint, { seconds: 0, isHint: true });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && stop(), { signal: listening.signal });
  if (kind === "box") dragBox(map, listening.signal);
  divertClicks(({ lat, lng }) => {
    if (kind === "box") return;
    send({ select: kind, lat, lon: lng });
    stop();
  });
}

export function stopSelecting() {
  stop?.();
}
