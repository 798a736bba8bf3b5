// What the map has in sight, and its place in the address bar. The page's history.js shares `parent.sgdc`.

import { shown } from "./shown.js";

const BRAZIL = [
  [-34.5, -76],
  [7.5, -31],
];
const CLOSEST_FIT = 11;

// Until the visitor moves the map, this is done again whenever the frame changes size.
let framing = showBrazil;

// A double click may zoom away from the selected place, which then stays out of sight until Back or Forward.
let isZoomingIn = false;

function shared() {
  window.parent.sgdc ??= {};
  return window.parent.sgdc;
}

export function showBrazil(map) {
  const credit = window.innerWidth <= 520 ? 12 : 0; // which spans a phone's map
  map.fitBounds(BRAZIL, { animate: false, paddingBottomRight: [0, credit] });
}

function viewText(map) {
  const { lat, lng } = map.getCenter().wrap();
  return [lat.toFixed(4), lng.toFixed(4), map.getZoom().toFixed(1)].map(Number).join();
}

// The page's address, with the view as it is now.
export function addressOf(map) {
  const address = new URL(window.parent.location);
  address.searchParams.set("view", viewText(map));
  return address;
}

export function readable(address) {
  return address.href.replaceAll("%2C", ",");
}

function remember(map) {
  if (framing === showBrazil || !map.getSize().x) return;
  shared().view = { text: viewText(map), page: window.parent.location.pathname };
  window.parent.history.replaceState(window.parent.history.state, "", readable(addressOf(map)));
}

function frameAs(map, how) {
  framing = how;
  framing(map.stop());
}

export function centreOn(map, at, zoom) {
  frameAs(map, () => map.setView(at, zoom, { animate: false }));
}

// A search or the table asks for a move once; it may have been asked for on another page.
export function follow(map, previous) {
  const { move, selected, outline, pins } = shown.scene;
  if (String(outline?.bounds) !== String(previous.outline?.bounds)) {
    const legend = window.innerWidth > 520 ? 200 : 20; // which is closed on a phone
    const options = { animate: false, paddingTopLeft: [legend, 60], paddingBottomRight: [20, 25] };
    frameAs(map, outline ? () => map.fitBounds(outline.bounds, options) : showBrazil);
  } else if (pins && previous.selected && !selected && framing !== showBrazil) {
    const options = { animate: false, maxZoom: CLOSEST_FIT, padding: [110, 110] }; // a comparison has opened
    const bounds = L.latLngBounds(pins.map(({ at }) => at));
    const isWide = map.getBoundsZoom(bounds) < map.getBoundsZoom(BRAZIL) + 1;
    frameAs(map, isWide ? showBrazil : () => map.fitBounds(bounds, options));
  } else if (move && move.id !== shared().moved) {
    shared().moved = move.id;
    const { bounds } = move;
    const options = { animate: false, maxZoom: CLOSEST_FIT, padding: [30, 30] };
    if (bounds) frameAs(map, () => map.fitBounds([bounds.slice(0, 2), bounds.slice(2)], options));
    else if (selected) centreOn(map, selected.at, Math.min(Math.max(map.getZoom(), 6), CLOSEST_FIT));
  } else if (
    previous.selected &&
    selected &&
    String(previous.selected.at) !== String(selected.at) &&
    !isZoomingIn &&
    !map.getBounds().contains(selected.at)
  ) {
    centreOn(map, selected.at, map.getZoom()); // Back or Forward went to a place out of sight
  }
}

// The frame gets its real size only after the style sheets load.
export function keepInView(map) {
  const first = shown.scene;
  const keepsView = Boolean(first.link); // which only the main map has
  const view = keepsView && (shared().view?.text.split(",").map(Number) ?? first.view);
  if (view) centreOn(map, view.slice(0, 2), view[2]);
  else showBrazil(map);
  if (keepsView) map.on("moveend", () => remember(map));
  map.on("dblclick", () => {
    isZoomingIn = true;
  });
  window.parent.addEventListener("popstate", () => {
    isZoomingIn = false;
  });
  for (const type of ["pointerdown", "wheel", "keydown"]) {
    document.addEventListener(
      type,
      () => {
        framing = undefined;
      },
      true,
    );
  }
  new ResizeObserver(() => {
    map.invalidateSize({ animate: false });
    framing?.(map);
    const at = shown.scene.selected?.at;
    if (framing === showBrazil && at && !map.getBounds().contains(at)) map.panTo(at, { animate: false });
  }).observe(map.getContainer());
}
