// One label follows the pointer: for a site if there is one, else for a gateway or every beam under it.

import { element } from "./dom.js";
import { siteAt } from "./sites.js";

const tips = new WeakMap();

export function withTip(layer, text) {
  return layer.on("add", () => tips.set(layer.getElement(), text));
}

export function watchPointer(map) {
  const label = L.tooltip({ direction: "top", offset: [0, -8] });
  map.on("mousemove", ({ latlng, originalEvent: { clientX, clientY } }) => {
    const site = siteAt(map, latlng);
    const under = document.elementsFromPoint(clientX, clientY);
    const gateway = under.find((each) => each.classList.contains("gateway"));
    // Where footprints overlap, name them all: the one on top need not be the one that serves.
    const text =
      site?.text ??
      tips.get(gateway) ??
      under
        .map((each) => tips.get(each))
        .filter(Boolean)
        .join("\n");
    map.getContainer().classList.toggle("on-site", Boolean(site));
    if (text && !under[0].closest(".leaflet-control"))
      label
        .setLatLng(latlng)
        .setContent(element("div", "tip", text))
        .addTo(map);
    else label.remove();
  });
  map.on("mouseout movestart", () => label.remove());
}
