// The legend, the buttons, the scale and the credit.

import { repaint } from "./canvas.js";
import { report } from "./clicks.js";
import { creditLine } from "./credit.js";
import { element, themeColor } from "./dom.js";
import { paintKey } from "./marks.js";
import { say } from "./message.js";
import { shown } from "./shown.js";
import { toolBox } from "./tools.js";
import { centreOn, showBrazil } from "./view.js";

let controls;

function symbol(key) {
  const canvas = Object.assign(element("canvas", key.shape), { width: 54, height: 54 });
  const context = canvas.getContext("2d");
  context.scale(3, 3);
  paintKey(context, L.point(9, 9), key);
  return canvas;
}

function legendBox({ legend, words }, open) {
  const box = Object.assign(element("details", "legend"), { open, ariaLabel: words.legend });
  box.appendChild(element("summary", "")).append(element("span", "", legend.title));
  box.firstChild.dataset.short = words.legend;
  for (const key of legend.keys) box.appendChild(element("div", "")).append(symbol(key), key.label);
  if (legend.note) box.append(element("div", "note", legend.note));
  box.ontoggle = () => repaint("labels");
  L.DomEvent.disableClickPropagation(box);
  return box;
}

function barButton(className, sign, label, action) {
  const link = Object.assign(element("a", className, sign), {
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

export function drawControls(map) {
  const { scene } = shown;
  const { legend, words } = scene;
  const content = JSON.stringify([legend, words, scene.tiles, themeColor("ink")]);
  if (controls?.content === content) return;
  const open = controls ? controls.legend.getContainer().open : window.innerWidth > 520;
  for (const name of controls ? ["legend", "zoom", "tools"] : []) controls[name].remove();
  const control = (position, onAdd) => Object.assign(L.control({ position }), { onAdd }).addTo(map);
  controls = {
    content,
    zoom: L.control.zoom({ zoomInTitle: words.zoom_in, zoomOutTitle: words.zoom_out }).addTo(map),
    tools: control("bottomright", () => toolBox(map)),
    legend: control("bottomleft", () => legendBox(scene, open)),
  };
  const bar = controls.zoom.getContainer();
  bar.append(barButton("whole", "⌂", words.whole, () => showBrazil(map)));
  if (scene.clickable && window.isSecureContext && navigator.geolocation) {
    bar.append(barButton("locate", "◎", words.locate, () => locate(map, words)));
  }
  map.attributionControl.setPrefix(creditLine(scene).outerHTML);
  map.getContainer().setAttribute("aria-label", words.region);
}
