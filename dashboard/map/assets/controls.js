// The legend, the zoom buttons and the credit.

import { element } from "./dom.js";
import { showBrazil } from "./view.js";

let controls;

function legendBox({ legend, words }, open) {
  const box = Object.assign(element("details", "legend"), { open });
  box.appendChild(element("summary", "")).append(element("span", "", legend.title));
  box.firstChild.dataset.short = words.legend;
  if (legend.strip) {
    const line = box.appendChild(element("div", ""));
    for (const color of legend.strip) line.appendChild(element("i", "ring")).style.color = color;
  }
  for (const { shape, color, label } of legend.keys) {
    const line = box.appendChild(element("div", ""));
    line.appendChild(element("i", shape)).style.color = color;
    line.append(label);
  }
  box.setAttribute("aria-label", words.legend);
  L.DomEvent.disableClickPropagation(box);
  return box;
}

export function drawControls(map, scene) {
  const { legend, source, words } = scene;
  const content = JSON.stringify([legend, source, words]);
  if (controls?.content === content) return;
  const open = controls ? controls.legend.getContainer().open : window.innerWidth > 520;
  controls?.legend.remove();
  controls?.zoom.remove();
  controls = {
    content,
    zoom: L.control.zoom({ zoomInTitle: words.zoom_in, zoomOutTitle: words.zoom_out }).addTo(map),
    legend: Object.assign(L.control({ position: window.innerWidth > 520 ? "bottomleft" : "topright" }), {
      onAdd: () => legendBox(scene, open),
    }).addTo(map),
  };
  const home = Object.assign(element("a", "whole", "⌂"), {
    href: "#",
    title: words.whole,
    role: "button",
    ariaLabel: words.whole,
  });
  L.DomEvent.disableClickPropagation(home).on(home, "click", (event) => {
    L.DomEvent.stop(event);
    showBrazil(map);
  });
  controls.zoom.getContainer().append(home);
  map.attributionControl.setPrefix(element("strong", "source", source).outerHTML);
  map.getContainer().setAttribute("aria-label", words.region);
}
