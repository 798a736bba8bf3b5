// What the map has in sight: all of Brazil, until the visitor or a search moves it.

const BRAZIL = [
  [-35, -76],
  [7, -31],
];
let moved = false;

export function showBrazil(map, options) {
  map.fitBounds(BRAZIL, options);
}

export function centreOn(map, at) {
  moved = true;
  map.stop().setView(at, Math.max(map.getZoom(), 5), { animate: false });
}

// The frame gets its real size only after the style sheets load.
export function keepInView(map, selected) {
  showBrazil(map, { animate: false });
  for (const type of ["pointerdown", "wheel", "keydown"])
    document.addEventListener(
      type,
      () => {
        moved = true;
      },
      true,
    );
  new ResizeObserver(() => {
    map.invalidateSize({ animate: false });
    if (moved) return;
    showBrazil(map, { animate: false });
    if (selected() && !map.getBounds().contains(selected())) map.panTo(selected(), { animate: false });
  }).observe(map.getContainer());
}
