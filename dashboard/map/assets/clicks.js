// Tells the server where the visitor clicked.

import { siteAt } from "./sites.js";

let clickable = false;
let takeClick;

export function allowClicks(map, allowed) {
  clickable = allowed;
  map.getContainer().classList.toggle("clickable", allowed);
}

// While a tool is in use, a click is for it.
export function divertClicks(handler) {
  takeClick = handler;
}

// Sent at once, without the component's 250 ms debounce. The time makes a repeated click a new value.
export function send(event) {
  if (clickable) window.Streamlit.setComponentValue({ ...event, time: Date.now() });
}

export function report(latlng, site) {
  if (takeClick) takeClick(latlng);
  else send({ lat: (site?.at ?? latlng).lat, lon: (site?.at ?? latlng).lng, row: site?.row });
}

export function watchClicks(map, currentScene) {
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
    if (!takeClick) before = currentScene().selected?.point;
    report(latlng, siteAt(map, latlng));
  });
  map.on("dblclick", () => before && send({ back_to: before }));
  map.on("keydown", ({ originalEvent: { key, target } }) => {
    if (key === "Enter" && target === map.getContainer()) report(map.getCenter());
  });
}
