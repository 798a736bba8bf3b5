// The buttons over the map: selecting an area, a picture for a slide, and a link.

import { element } from "./dom.js";
import { say } from "./message.js";
import { startSelecting, stopSelecting } from "./selection.js";
import { shown } from "./shown.js";
import { addressOf, readable } from "./view.js";

function button(label, action) {
  return Object.assign(element("button", "", label), { type: "button", onclick: action });
}

// A page served without TLS has no clipboard interface, but may still copy from a text box.
async function copy(map, text, { words, link }) {
  const field = Object.assign(element("input", ""), { value: text, readOnly: true });
  say(map, `${words.copy_yourself} `, { seconds: 30, extra: field });
  field.select();
  const copied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  if (copied || document.execCommand("copy")) say(map, link.said, { seconds: 12 });
}

function copyLink(map, scene) {
  const address = addressOf(map);
  address.searchParams.delete("present");
  if (scene.link.sites) address.searchParams.set("sites", scene.link.sites);
  copy(map, readable(address), scene);
}

function selectMenu(map, words) {
  const menu = element("details", "select");
  menu.append(element("summary", "", words.select));
  menu.firstChild.onclick = stopSelecting;
  for (const kind of ["box", "beam", "state"]) {
    menu.append(
      button(words[kind], () => {
        menu.open = false;
        startSelecting(map, kind, words[`${kind}_hint`]);
        map.getContainer().focus({ preventScroll: true });
      }),
    );
  }
  return menu;
}

export function toolBox(map) {
  const { words, link } = shown.scene;
  const box = element("div", "tools"); // only the main map has a link, and sites to select
  if (link) box.append(selectMenu(map, words));
  box.append(button(words.picture, async () => (await import("./picture.js")).savePicture(map)));
  if (link) box.append(button(words.link, () => copyLink(map, shown.scene)));
  L.DomEvent.disableClickPropagation(box);
  return box;
}
