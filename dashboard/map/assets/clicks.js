// Tells the server where the visitor clicked.

import { siteAt } from "./sites.js";

let clickable = false;

export function allowClicks(map, allowed) {
  clickable = allowed;
  map.getContainer().classList.toggle("clickable", allowed);
}

// Sent at once, without the component's 250 ms debounce. The time makes a repeated click a new value.
export function report(latlng, row) {
  if (clickable)
    window.Streamlit.setComponentValue({ lat: latlng.lat, lon: latlng.lng, row, time: Date.now() });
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
  map.on("click", ({ latlng, originalEvent: { clientX, clientY } }) => {
    if (!pressed || Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) < 12) {
      const site = siteAt(map, latlng);
      report(site?.at ?? latlng, site?.row);
    }
  });
  map.on("keydown", ({ originalEvent: { key, target } }) => {
    if (key === "Enter" && target === map.getContainer()) report(map.getCenter());
  });
}
