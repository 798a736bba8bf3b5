// The map as it is seen, painted again at twice the size, with its caption, the legend, a scale and the credit.

import { paintLand } from "./base_map.js";
import { paintBeams } from "./beams.js";
import { fill, sightOf, stroke, useFont, write } from "./canvas.js";
import { creditsOf } from "./credit.js";
import { themeColor } from "./dom.js";
import { paintLabelsIn } from "./labels.js";
import { paintKey } from "./marks.js";
import { say } from "./message.js";
import { shown } from "./shown.js";
import { paintSites, selectedCounts } from "./sites.js";
import { tileCopies } from "./tiles.js";

const SCALE = 2;
const LEAST_WIDTH = 720;
const [TITLE, FOOT, SIDE, LINE] = [42, 52, 230, 20];
const MOST_IN_SIGHT = 0.98; // a few stray sites may be off the map of a whole list

// The text as lines of at most `width` pixels.
export function linesOf(text, font, width) {
  const context = document.createElement("canvas").getContext("2d");
  useFont(context, font);
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && context.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function paintMap(context, map, tiles) {
  const sight = sightOf(map);
  const { x, y } = sight.min;
  context.translate(-x, -y);
  paintLand(context, map, sight);
  for (const { image, box } of tiles)
    context.drawImage(image, box.x + x, box.y + y, box.width + 0.5, box.height + 0.5);
  paintBeams(context, map, sight);
  paintSites(context, map, sight);
  paintLabelsIn(context, map, sight);
}

// The caption and the legend's keys. A close-up is not about the whole list, and counts only the sites that it shows.
function whatIsShown({ caption, listCaption, legend, sites, words, lang }) {
  const { seen, total } = selectedCounts();
  if (!sites || seen.reduce((sum, count) => sum + count, 0) >= MOST_IN_SIGHT * total) {
    return { caption: listCaption ?? caption, keys: legend.keys };
  }
  const keys = legend.keys
    .filter(({ outcome }) => outcome === undefined || seen[outcome])
    .map((key) => {
      if (key.outcome === undefined) return key;
      const count = seen[key.outcome].toLocaleString(lang);
      return { ...key, label: `${sites.outcomes[key.outcome].label}: ${count} ${words.in_sight}` };
    });
  return { caption, keys };
}

function paintLegend(context, title, keys, x, top) {
  let y = top + 10;
  for (const line of linesOf(title, "600 13px", SIDE - 24)) {
    write(context, line, x, y, { font: "600 13px" });
    y += LINE;
  }
  for (const key of keys) {
    paintKey(context, L.point(x + 8, y), key);
    for (const line of linesOf(key.label, "13px", SIDE - 46)) {
      write(context, line, x + 24, y, { width: SIDE - 46 });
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

export async function savePicture(map) {
  const { scene } = shown;
  const tiles = await tileCopies(map);
  paintSites(document.createElement("canvas").getContext("2d"), map, sightOf(map)); // which counts those in sight
  const { caption, keys } = whatIsShown(scene);
  const size = map.getSize();
  const width = Math.max(size.x + SIDE, LEAST_WIDTH);
  const about = caption.about.flatMap((text) => linesOf(text, "13px", width - 24));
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
  paintMap(context, map, tiles ?? []);
  context.restore();
  map.hasTiles = hadTiles;
  map.fire("moveend"); // painting noted which sites are in sight of the picture, not of the screen

  const { title, caveat, file } = caption;
  write(context, title, 12, 21, { font: "600 17px", width: width - 24 });
  for (const [n, line] of about.entries()) write(context, line, 12, TITLE + LINE * n + 1, { font: "13px" });
  paintLegend(context, scene.legend.title, [...keys, ...(scene.legend.inPictures ?? [])], size.x + 14, head);
  paintScale(context, size.x + 14, head + size.y - 4);
  write(context, caveat, 12, height - 39, { font: "600 11px", width: width - 24 });
  for (const [n, credit] of creditsOf(tiles ? scene : {}).entries())
    write(context, credit, 12, height - 24 + 13 * n, { font: "10px", width: width - 24 });
  if (!tiles) say(map, scene.words.picture_no_tiles);
  canvas.toBlob((blob) => download(blob, file));
}
