// Tells the server where the visitor clicked.

import { labelAt } from "./labels.js";
import { shown } from "./shown.js";
import { siteAt } from "./sites.js";

let takeClick;

// While a tool is in use, a click is for it.
export function divertClicks(handler) {
  takeClick = handler;
}

// Sent at once, without the component's 250 ms debounce. The time makes a repeated click a new value.
export function send(event) {
  if (shown.scene.clickable) window.Streamlit.setComponentValue({ ...event, time: Date.now() });
}

// `place` is the site or the town that was aimed at, if any.
export function report(latlng, place) {
  if (takeClick) takeClick(latlng);
  else send(place ?? { lat: latlng.lat, lon: latlng.lng });
}

export function watchClicks(map) {
  // Leaflet takes a drag that starts during a zoom's animation for a click.
  let pressed;
  document.addEventListener(
    "pointerdown",
    (event) => {
      pressed = event;
    },
    true,
  );
  // A click is answered at once, and so is a double click's first. The zoom then puts the answer back.
  let before;
  map.on("click", ({ latlng, originalEvent: { clientX, clientY, detail } }) => {
    if (detail > 1) return;
    before = undefined;
    if (pressed && Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) >= 12) return;
    if (!takeClick) before = shown.scene.selected?.point;
    report(latlng, (siteAt(map, latlng) ?? labelAt(map, latlng))?.place);
  });
  map.on("dblclick", () => before && send({ back_to: before }));
  map.on("keydown", ({ originalEvent: { key, target } }) => {
    if (key === "Enter" && target === map.getContainer()) report(map.getCenter());
  });
}
