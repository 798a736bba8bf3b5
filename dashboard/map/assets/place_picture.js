// One place as a card for a phone's screen: its verdict, where it is, and its caption. It is shared, or saved.

import { paintLand } from "./base_map.js";
import { paintBeams } from "./beams.js";
import { fill, write } from "./canvas.js";
import { creditsOf } from "./credit.js";
import { themeColor } from "./dom.js";
import { paintLabelsIn } from "./labels.js";
import { say } from "./message.js";
import { download, linesOf } from "./picture.js";
import { shown } from "./shown.js";

const SCALE = 3;
const WIDTH = 360;
const MARGIN = 16;
const GAP = 10;
const MAP_HEIGHT = 170;
const TEXT_WIDTH = WIDTH - 2 * MARGIN;

function band(top, height, width = WIDTH) {
  return new Path2D(`M0,${top}h${width}v${height}H0z`);
}

// Paragraphs, each a text with its size and weight, as lines one under the other.
function block(paragraphs) {
  const lines = [];
  let height = GAP;
  for (const [text, size, weight = 400] of paragraphs.filter(([text]) => text)) {
    const font = `${weight} ${size}px`;
    const step = Math.round(1.3 * size);
    for (const line of linesOf(text, font, TEXT_WIDTH)) {
      lines.push({ line, font, middle: height + step / 2 });
      height += step;
    }
    height += GAP / 2;
  }
  return { lines, height: height + GAP / 2 };
}

function paintBlock(context, { lines }, top) {
  for (const { line, font, middle } of lines)
    write(context, line, MARGIN, top + middle, { font, width: TEXT_WIDTH });
}

// The offline map around the place, at the screen's zoom, with the place's own beam.
function paintSurroundings(context, map, scene, top) {
  const centre = map.latLngToLayerPoint(scene.selected.at);
  const half = L.point(WIDTH / 2, MAP_HEIGHT / 2);
  const bounds = L.bounds(centre.subtract(half), centre.add(half));
  const hadTiles = map.hasTiles;
  map.hasTiles = false;
  context.save();
  context.clip(band(top, MAP_HEIGHT));
  fill(context, band(top, MAP_HEIGHT), themeColor("sea"));
  context.translate(-bounds.min.x, top - bounds.min.y);
  paintLand(context, map, bounds);
  paintBeams(context, map, bounds);
  paintLabelsIn(context, map, bounds);
  context.restore();
  map.hasTiles = hadTiles;
}

function paintCard(map, scene) {
  const { caption, verdict, details, forInstaller, color } = scene.place;
  const [subject, ...settings] = caption.about;
  const head = block([
    [caption.title, 22, 700],
    [subject, 12],
  ]);
  const body = block([[verdict, 18, 700], [details, 14], ...forInstaller.map((text) => [text, 14, 600])]);
  const foot = block([
    ...settings.map((text) => [text, 12]),
    [caption.caveat, 12, 600],
    ...creditsOf({}).map((text) => [text, 10]),
  ]);
  const mapTop = head.height + body.height;
  const height = mapTop + MAP_HEIGHT + foot.height;
  const canvas = Object.assign(document.createElement("canvas"), {
    width: SCALE * WIDTH,
    height: SCALE * height,
  });
  const context = canvas.getContext("2d");
  context.scale(SCALE, SCALE);
  fill(context, band(0, height), themeColor("paper"));
  fill(context, band(head.height, body.height), color, 0.18);
  fill(context, band(head.height, body.height, MARGIN / 2), color);
  paintBlock(context, head, 0);
  paintBlock(context, body, head.height);
  paintSurroundings(context, map, scene, mapTop);
  paintBlock(context, foot, mapTop + MAP_HEIGHT);
  return canvas;
}

// The click was the page's, so the page's navigator shares.
export async function sendPlace(map) {
  const { scene } = shown;
  const { caption } = scene.place;
  const { navigator, File } = window.parent;
  const blob = await new Promise((done) => paintCard(map, scene).toBlob(done));
  const files = [new File([blob], caption.file, { type: blob.type })];
  const save = () => {
    download(blob, caption.file);
    say(map, scene.words.place_saved);
  };
  if (!navigator.canShare?.({ files })) return save();
  try {
    await navigator.share({ files }); // given a text too, WhatsApp on an iPhone is reported to drop the file
  } catch (error) {
    const isClosedOrOpenAlready = ["AbortError", "InvalidStateError"].includes(error.name);
    if (!isClosedOrOpenAlready) save();
  }
}
