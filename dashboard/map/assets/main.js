// Draws the scene that scene.py describes, inside streamlit-folium's frame.

import { loadBase, paintLand } from "./base_map.js";
import { loadBeams, paintBeams } from "./beams.js";
import { addCanvas, repaint } from "./canvas.js";
import { watchClicks } from "./clicks.js";
import { drawControls } from "./controls.js";
import { paintLabels } from "./labels.js";
import { shown } from "./shown.js";
import { loadSites, paintSites } from "./sites.js";
import { followPage } from "./theme.js";
import { drawTiles } from "./tiles.js";
import { watchPointer } from "./tips.js";
import { follow, keepInView } from "./view.js";

// Each canvas, with its height among Leaflet's own panes, whose tiles are at 200.
const CANVASES = {
  land: [150, paintLand],
  beams: [350, paintBeams],
  sites: [500, paintSites],
  labels: [550, paintLabels],
};

async function loadHeat(heat) {
  const image = heat && Object.assign(new Image(), { src: heat.image });
  await image?.decode();
  if (shown.scene.heat?.image === heat?.image) shown.heat = image;
}

async function start(map) {
  map.hasTiles = false;
  L.control.scale({ position: "bottomright", imperial: false }).addTo(map);
  followPage(() => {
    drawControls(map);
    repaint();
  });
  keepInView(map);
  watchClicks(map);
  watchPointer(map);
  window.addEventListener("sendplace", async () => (await import("./place_picture.js")).sendPlace(map));
  // The frame misses a scene that comes while it loads, so it asks for the latest.
  window.Streamlit.setComponentReady();
  await Promise.all([loadBase(map, shown.scene.data), loadBeams(shown.scene.beams)]);
  for (const [name, [zIndex, paint]] of Object.entries(CANVASES)) addCanvas(map, name, zIndex, paint);
  map.getContainer().dataset.drawn = "";
  fetch(new URL(shown.scene.whenDrawn, document.baseURI), { method: "POST" }).catch(() => {});
}

export async function draw(map, scene) {
  const previous = shown.scene;
  // While the frame loads, a session's scenes can arrive out of order.
  if (scene.whenDrawn === previous?.whenDrawn && scene.run < previous.run) return;
  shown.scene = scene;
  if (!previous) start(map);
  Object.assign(document.documentElement, { lang: scene.lang }).toggleAttribute(
    "data-presenting",
    scene.presenting,
  );
  map.getContainer().classList.toggle("clickable", scene.clickable);
  drawTiles(map);
  drawControls(map);
  loadSites(map, scene.sites);
  follow(map, previous ?? {});
  await Promise.all([
    loadBeams(scene.beams),
    scene.heat?.image !== previous?.heat?.image && loadHeat(scene.heat),
  ]);
  repaint("beams", "labels");
}
