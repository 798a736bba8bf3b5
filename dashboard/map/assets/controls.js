// The legend, the buttons, the scale and the credit.

import { report } from "./clicks.js";
import { creditLine } from "./credit.js";
import { element } from "./dom.js";
import { say } from "./message.js";
import { toolBox } from "./tools.js";
import { centreOn, showBrazil } from "./view.js";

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

function barButton(className, symbol, label, action) {
  const link = Object.assign(element("a", className, symbol), {
    href: "#",
    title: label,
    role: "button",
    ariaLabel: label,
  });
  L.DomEvent.disableClickPropagation(link).on(link, "click", (event) => {
    L.DomEvent.stop(event);
    action();
  });
  return link;
}

function locate(map, words) {
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => {
      const here = L.latLng(coords.latitude, coords.longitude);
      centreOn(map, here, 11);
      report(here);
    },
    () => say(map, words.no_location),
    { timeout: 20000 },
  );
}

export function drawControls(map, currentScene) {
  const scene = currentScene();
  const { legend, source, words } = scene;
  const content = JSON.stringify([legend, source, words, scene.tiles]);
  if (controls?.content === content) return;
  const open = controls ? controls.legend.getContainer().open : window.innerWidth > 520;
  for (const name of controls ? ["legend", "zoom", "tools"] : []) controls[name].remove();
  const control = (position, onAdd) => Object.assign(L.control({ position }), { onAdd }).addTo(map);
  controls = {
    content,
    zoom: L.control.zoom({ zoomInTitle: words.zoom_in, zoomOutTitle: words.zoom_out }).addTo(map),
    tools: control("topright", () => toolBox(map, currentScene)),
    legend: control("bottomleft", () => legendBox(scene, open)),
  };
  const bar = controls.zoom.getContainer();
  bar.append(barButton("whole", "⌂", words.whole, () => showBrazil(map)));
  if (scene.clickable && window.isSecureContext && navigator.geolocation) {
    bar.append(barButton("locate", "◎", words.locate, () => locate(map, words)));
  }
  const credit = [element("strong", "source", source), creditLine(scene)];
  map.attributionControl.setPrefix(credit.map(({ outerHTML }) => outerHTML).join(" "));
  map.getContainer().setAttribute("aria-label", words.region);
}
