// The map as it is seen, painted again at twice the size, with its caption, the legend, a scale and the credit.

import { paintLand, paintLines } from "./base_map.js";
import { fill, flatLine, pathOf, stroke } from "./canvas.js";
import { creditsOf } from "./credit.js";
import { themeColor } from "./dom.js";
import { FADING, fillShare, heatOpacity, outside } from "./layers.js";
import { say } from "./message.js";
import { paintNames } from "./names.js";
import { paintSites, selectedCounts } from "./sites.js";
import { tileCopies } from "./tiles.js";

const SCALE = 2;
const LEAST_WIDTH = 720;
const [TITLE, FOOT, SIDE, LINE] = [42, 52, 230, 19];
const MOST_IN_SIGHT = 0.98; // a few stray sites may be off the map of a whole list
const GATEWAYS = { active: "▲", backup: "△", down: "✕" };

export function write(
  context,
  text,
  x,
  y,
  { font = "12px", color = themeColor("ink"), align = "left", width } = {},
) {
  Object.assign(context, {
    font: `${font} system-ui, sans-serif`,
    fillStyle: color,
    textAlign: align,
    textBaseline: "middle",
  });
  context.fillText(text, x, y, width);
}

// The text as lines of at most `width` pixels.
export function linesOf(text, font, width) {
  const context = document.createElement("canvas").getContext("2d");
  context.font = `${font} system-ui, sans-serif`;
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && context.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function disc(x, y, radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

export function beamPath({ rings }, map, bounds) {
  const positions = (flat) => flat.flatMap((lat, n) => (n % 2 ? [] : [[flat[n + 1], lat]]));
  return pathOf(
    rings.map((ring) => flatLine(positions(ring))),
    map,
    bounds,
  );
}

function paintImage(context, image, box, origin) {
  context.drawImage(image, box.x + origin.x, box.y + origin.y, box.width + 0.5, box.height + 0.5);
}

export function paintSelected(context, { x, y }) {
  stroke(context, disc(x, y, 8.5), "#fff", 6);
  stroke(context, disc(x, y, 8.5), "#d11141", 3);
}

function paintMap(context, map, scene, tiles) {
  const origin = map.containerPointToLayerPoint([0, 0]);
  const bounds = L.bounds(origin, origin.add(map.getSize()));
  context.translate(-origin.x, -origin.y);
  paintLand(context, map, bounds);
  for (const { image, box } of tiles) paintImage(context, image, box, origin);
  for (const image of map.getPane("heat").querySelectorAll("img")) {
    Object.assign(context, { imageSmoothingEnabled: false, globalAlpha: heatOpacity(map) });
    paintImage(context, image, image.getBoundingClientRect(), origin);
    context.globalAlpha = 1;
  }
  if (scene.outline) {
    const neighbours = beamPath({ rings: outside(scene.outline.rings) }, map, bounds);
    fill(context, neighbours, themeColor("land"), FADING);
  }
  paintLines(context, map, bounds);
  for (const beam of scene.beams) {
    const path = beamPath(beam, map, bounds);
    fill(context, path, beam.color, beam.fill * fillShare(map, scene));
    stroke(context, path, beam.color, 1, beam.fill ? 0.75 : 0.2);
  }
  if (scene.outline) stroke(context, beamPath(scene.outline, map, bounds), themeColor("ink"), 2.2);
  if (scene.serving) stroke(context, beamPath(scene.serving, map, bounds), themeColor("ink"), 2.2);
  paintSites(context, map, bounds);
  paintNames(context, map, bounds);
  for (const { at, kind } of scene.gateways) {
    const { x, y } = map.latLngToLayerPoint(at);
    fill(context, disc(x, y, 9), themeColor("paper"));
    write(context, GATEWAYS[kind], x, y, { font: "14px", align: "center" });
  }
  if (scene.selected) paintSelected(context, map.latLngToLayerPoint(scene.selected.at));
}

// The title and the legend's keys. A close-up counts only the sites that it shows.
function whatIsShown({ caption, legend, sites, words, lang }) {
  const { seen, total } = selectedCounts();
  if (!sites || seen.reduce((sum, count) => sum + count, 0) >= MOST_IN_SIGHT * total) {
    return { title: caption.headline ?? caption.title, keys: legend.keys };
  }
  const keys = legend.keys
    .filter(({ outcome }) => outcome === undefined || seen[outcome])
    .map((key) => {
      if (key.outcome === undefined) return key;
      const count = seen[key.outcome].toLocaleString(lang);
      return { ...key, label: `${sites.outcomes[key.outcome].label}: ${count} ${words.in_sight}` };
    });
  return { title: caption.title, keys };
}

function paintLegend(context, { title, strip, keys }, x, top, opacity) {
  let y = top + 10;
  for (const line of linesOf(title, "600 12px", SIDE - 24)) {
    write(context, line, x, y, { font: "600 12px" });
    y += LINE;
  }
  for (const [n, color] of (strip ?? []).entries()) {
    fill(context, disc(x + 7 + 20 * n, y, 6.5), color, 0.3);
    stroke(context, disc(x + 7 + 20 * n, y, 6.5), color, 1.5);
  }
  if (strip) y += LINE;
  for (const { shape, color, label } of keys) {
    if (shape === "swatch") fill(context, new Path2D(`M${x},${y - 9}h14v18h-14z`), color, opacity);
    else if (shape === "dot") fill(context, disc(x + 7, y, 5), color);
    else write(context, GATEWAYS[shape.split(" ")[1]], x + 7, y, { align: "center" });
    for (const line of linesOf(label, "12px", SIDE - 46)) {
      write(context, line, x + 22, y, { width: SIDE - 46 });
      y += LINE;
    }
  }
}

function paintScale(context, x, y) {
  const bar = document.querySelector(".leaflet-control-scale-line");
  stroke(context, new Path2D(`M${x},${y - 6}v6h${bar.offsetWidth}v-6`), themeColor("ink"), 1.5);
  write(context, bar.textContent, x, y - 16);
}

export function download(blob, name) {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(blob),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export async function savePicture(map, scene) {
  const tiles = await tileCopies(map);
  const size = map.getSize();
  const width = Math.max(size.x + SIDE, LEAST_WIDTH);
  const about = scene.caption.about.flatMap((text) => linesOf(text, "13px", width - 24));
  const head = TITLE + LINE * about.length;
  const height = head + size.y + FOOT;
  const canvas = Object.assign(document.createElement("canvas"), {
    width: SCALE * width,
    height: SCALE * height,
  });
  const context = canvas.getContext("2d");
  context.scale(SCALE, SCALE);
  fill(context, new Path2D(`M0,0h${width}v${height}H0z`), themeColor("paper"));

  const hadTiles = map.hasTiles;
  const frame = new Path2D(`M0,0h${size.x}v${size.y}H0z`);
  map.hasTiles = hadTiles && Boolean(tiles);
  context.save();
  context.translate(0, head);
  context.clip(frame);
  fill(context, frame, themeColor("sea"));
  paintMap(context, map, scene, tiles ?? []);
  context.restore();
  const { title, keys } = whatIsShown(scene);
  const opacity = scene.heat ? heatOpacity(map) : 1;
  map.hasTiles = hadTiles;
  map.fire("moveend"); // painting noted which sites are in sight of the picture, not of the screen

  const { caveat, file } = scene.caption;
  write(context, title, 12, 21, { font: "600 17px", width: width - 24 });
  for (const [n, line] of about.entries()) write(context, line, 12, TITLE + LINE * n + 1, { font: "13px" });
  paintLegend(context, { ...scene.legend, keys }, size.x + 14, head, opacity);
  paintScale(context, size.x + 14, head + size.y - 4);
  write(context, caveat, 12, height - 39, { font: "600 11px", width: width - 24 });
  for (const [n, credit] of creditsOf(tiles ? scene : {}).entries())
    write(context, credit, 12, height - 24 + 13 * n, { font: "10px", width: width - 24 });
  if (!tiles) say(map, scene.words.picture_no_tiles);
  canvas.toBlob((blob) => download(blob, file));
}
