// Draws the scene that scene.py describes, inside streamlit-folium's frame.

import { drawOutlines } from "./base_map.js";
import { allowClicks, watchClicks } from "./clicks.js";
import { drawControls } from "./controls.js";
import { PARTS } from "./layers.js";
import { drawSites } from "./sites.js";
import { followTheme } from "./theme.js";
import { watchPointer } from "./tips.js";
import { keepInView, moveTo } from "./view.js";

const PANES = { land: 150, borders: 350, serving: 420, capitals: 450, sites: 590, selected: 640 };
const drawn = {};
let scene = {};

async function start(map, outlines) {
  for (const [name, zIndex] of Object.entries(PANES)) map.createPane(name).style.zIndex = zIndex;
  map.attributionControl.setPrefix(false).addAttribution("IBGE · Natural Earth · ITU-R");
  keepInView(map, () => scene.selected?.at);
  watchClicks(map);
  watchPointer(map);
  followTheme();
  drawOutlines(map, await (await fetch(outlines)).json());
}

// Only the parts that changed are drawn again.
export function draw(map, next) {
  if (!scene.beams) start(map, next.outlines);
  const previous = scene;
  scene = { ...next, serving: next.beams[next.selected?.beam] };
  for (const [name, layersOf] of Object.entries(PARTS)) {
    const content = JSON.stringify(scene[name]);
    if (drawn[name]?.content === content) continue;
    drawn[name]?.group.remove();
    drawn[name] = { content, group: L.layerGroup(scene[name] ? layersOf(scene[name]) : []).addTo(map) };
  }
  drawControls(map, scene);
  allowClicks(map, scene.clickable);
  if (scene.sites) drawSites(map, scene.sites);
  // Bounds that were asked for on another page are for this map too.
  if (scene.recentred !== (previous.recentred ?? (scene.framed ? undefined : scene.recentred))) {
    moveTo(map, scene.selected.at, scene.framed);
  }
}
