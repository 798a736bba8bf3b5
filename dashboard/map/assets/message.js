// A short message over the map.

import { element } from "./dom.js";

let box;
let timer;

export function hush() {
  box?.remove();
  clearTimeout(timer);
}

export function say(map, text, { seconds = 8, extra = "", isHint = false } = {}) {
  hush();
  box = Object.assign(element("div", "message leaflet-control", text), { role: "status" });
  box.classList.toggle("hint", isHint);
  box.append(extra);
  L.DomEvent.disableClickPropagation(box);
  map.getContainer().append(box);
  if (seconds) timer = setTimeout(hush, 1000 * seconds);
}
