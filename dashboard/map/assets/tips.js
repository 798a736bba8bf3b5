// One label follows the pointer: for a site if there is one, else for a gateway or the beam under it.

import { holds, styledBeams } from "./beams.js";
import { element } from "./dom.js";
import { labelAt } from "./labels.js";
import { siteAt } from "./sites.js";

export function watchPointer(map) {
  const tooltip = L.tooltip({ direction: "top", offset: [0, -8] });
  map.on("mousemove", ({ latlng, originalEvent: { target } }) => {
    const [site, label] = [siteAt(map, latlng), labelAt(map, latlng)];
    const beams = styledBeams().filter(({ cell }) => holds(cell, latlng));
    const text = site?.text ?? label?.tip ?? beams.map(({ tip }) => tip).join("\n");
    map.getContainer().classList.toggle("on-site", Boolean(site ?? label));
    if (!text || target.closest(".leaflet-control")) tooltip.remove();
    else
      tooltip
        .setLatLng(latlng)
        .setContent(element("div", "tip", text))
        .addTo(map);
  });
  map.on("mouseout movestart", () => tooltip.remove());
}
