// What the map has in sight: all of Brazil, until the visitor or a search moves it.

const BRAZIL = [
  [-35, -76],
  [7, -31],
];
// Until the visitor moves the map, this is done again whenever the frame changes size.
let framing = showBrazil;

export function showBrazil(map) {
  map.fitBounds(BRAZIL, { animate: false });
}

export function moveTo(map, at, bounds) {
  const zoom = Math.max(map.getZoom(), 5);
  framing = () => {
    if (bounds)
      map
        .stop()
        .fitBounds([bounds.slice(0, 2), bounds.slice(2)], { animate: false, maxZoom: 10, padding: [30, 30] });
    else map.stop().setView(at, zoom, { animate: false });
  };
  framing();
}

// The frame gets its real size only after the style sheets load.
export function keepInView(map, selected) {
  framing(map);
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
    if (framing === showBrazil && selected() && !map.getBounds().contains(selected()))
      map.panTo(selected(), { animate: false });
  }).observe(map.getContainer());
}
