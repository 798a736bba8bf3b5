// Draws the scene that scene.py describes, inside streamlit-folium's frame.

import { drawBase } from "./base_map.js";
import { allowClicks, watchClicks } from "./clicks.js";
import { drawControls } from "./controls.js";
import { fillShare, heatOpacity, PARTS } from "./layers.js";
import { drawSites } from "./sites.js";
import { followTheme } from "./theme.js";
import { drawTiles } from "./tiles.js";
import { watchPointer } from "./tips.js";
import { follow, keepInView } from "./view.js";

// Among Leaflet's own: tiles are at 200, beams at 400 and gateways at 600.
const PANES = { land: 150, heat: 250, borders: 350, serving: 420, sites: 500, names: 550, selected: 640 };
const drawn = {};
let scene;

function fadeWithZoom(map) {
  map.getContainer().style.setProperty("--fill-share", fillShare(map, scene));
  map.getPane("heat").style.opacity = heatOpacity(map);
  map.getContainer().style.setProperty("--swatch-opacity", scene.heat ? heatOpacity(map) : 1);
}

function start(map) {
  for (const [name, zIndex] of Object.entries(PANES)) map.createPane(name).style.zIndex = zIndex;
  map.hasTiles = false;
  L.control.scale({ position: "bottomright", imperial: false }).addTo(map);
  followTheme();
  keepInView(map, () => scene);
  watchClicks(map, () => scene);
  watchPointer(map);
  map.on("zoomend", () => fadeWithZoom(map));
  window.addEventListener("sendplace", async () =>
    (await import("./place_picture.js")).sendPlace(map, scene),
  );
  drawBase(map, scene.data);
  window.Streamlit.setComponentReady(); // the frame misses a scene that comes while it loads: ask for the latest
}

// Only the parts that changed are drawn again.
export function draw(map, next) {
  const previous = scene;
  scene = { ...next, serving: next.beams[next.selected?.beam] };
  if (!previous) start(map);
  for (const [name, layersOf] of Object.entries(PARTS)) {
    const content = JSON.stringify(scene[name]);
    if (drawn[name]?.content === content) continue;
    drawn[name]?.group.remove();
    drawn[name] = { content, group: L.layerGroup(scene[name] ? layersOf(scene[name]) : []).addTo(map) };
  }
  drawTiles(map, scene.tiles, scene.words);
  drawControls(map, () => scene);
  fadeWithZoom(map);
  allowClicks(map, scene.clickable);
  if (scene.sites) drawSites(map, scene.sites);
  follow(map, scene, previous ?? {});
}
