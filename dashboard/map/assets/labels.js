// The marks and the names over the map. Each takes a free spot, the most important first, so that none collide.

import { holds, styledBeams, tintOpacity } from "./beams.js";
import { disc, fill, sightOf, stroke, useFont, write } from "./canvas.js";
import { themeColor } from "./dom.js";
import { paintGateway, paintPin, paintPlace } from "./marks.js";
import { shown } from "./shown.js";
import { hasDotNear } from "./sites.js";
import { townsInSight } from "./towns.js";

const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];
let onScreen = [];

function boxAround(point, halfWidth, halfHeight = halfWidth) {
  return L.bounds(point.subtract([halfWidth, halfHeight]), point.add([halfWidth, halfHeight]));
}

// What has been painted so far, and where.
class Board {
  constructor(context, sight, covered) {
    Object.assign(this, { context, sight, taken: covered.map((box) => ({ box })) });
    this.scale = shown.scene.presenting ? 1.4 : Math.min(Math.max(sight.getSize().y / 760, 1), 1.25);
    if (window.innerWidth < 520) this.scale = 0.8;
  }

  isFree(box, gap = 0) {
    const roomy = L.bounds(box.min.subtract([gap, gap]), box.max.add([gap, gap]));
    return this.taken.every((each) => !each.box.overlaps(each.isTown ? roomy : box));
  }

  // Takes the room for a round mark, at its point or else beside it, and gives where that is.
  placeMark(point, radius, about, mayStay = true) {
    const beside = [2, 4].flatMap((radii) =>
      SIDES.map((side) => point.add(L.point(side).multiplyBy(radii * radius))),
    );
    const spots = mayStay ? [point, ...beside] : beside;
    const spot = spots.find((each) => this.isFree(boxAround(each, radius - 1))) ?? point;
    this.taken.push({ box: boxAround(spot, radius), ...about });
    if (spot !== point)
      stroke(this.context, new Path2D(`M${point.x},${point.y}L${spot.x},${spot.y}`), themeColor("ink"), 1.5);
    return spot;
  }

  // Writes a text at the first of some spots that is free and whole in sight. `spotsFor` gives them for its size.
  placeText(text, size, weight, spotsFor, { gap, color, halo = themeColor("paper"), ...about } = {}) {
    const font = `${weight} ${size}px`;
    useFont(this.context, font);
    const half = L.point(this.context.measureText(text).width / 2 + 1, 0.5 * size);
    const box = spotsFor(half)
      .map((spot) => boxAround(spot, half.x, half.y))
      .find((each) => this.sight.contains(each) && this.isFree(each, gap));
    if (!box) return false;
    this.taken.push({ box, text, ...about });
    write(this.context, text, box.getCenter().x, box.getCenter().y, { font, color, halo, align: "center" });
    return true;
  }

  placeName(text, point, radius, size, weight, about, sides = SIDES) {
    const spotsFor = (half) =>
      sides.map(([x, y]) => point.add([x * (radius + 3 + half.x), y * (radius + 1 + half.y)]));
    return this.placeText(text, size * this.scale, weight, spotsFor, about);
  }
}

// From the place to the gateway that feeds its beam.
function paintPath(context, from, to) {
  const bend = from
    .add(to)
    .divideBy(2)
    .add(L.point(from.y - to.y, to.x - from.x).multiplyBy(0.12));
  const path = new Path2D(`M${from.x},${from.y}Q${bend.x},${bend.y} ${to.x},${to.y}`);
  context.setLineDash([6, 4]);
  stroke(context, path, themeColor("ink"), 1.8);
  context.setLineDash([]);
}

function paintMarks(board, map) {
  const { context, scale } = board;
  const { selected, pins = [], gateways } = shown.scene;
  const pointOf = (at) => map.latLngToLayerPoint(at);
  if (selected?.gateway) paintPath(context, pointOf(selected.at), pointOf(selected.gateway));
  const marks = [];
  const add = (mark, radius, size, paint, mayStay) => {
    const place = { lat: mark.at[0], lon: mark.at[1], row: mark.row };
    const about = mark === selected ? {} : { place, tip: mark.tip }; // its name must not block the clicks beside it
    const point = board.placeMark(pointOf(mark.at), radius * scale, about, mayStay);
    marks.push({ name: mark.name, point, radius: radius * scale, size, paint, about });
  };
  for (const pin of pins) add(pin, 11, 15, (point, radius) => paintPin(context, point, radius, pin.number));
  if (selected && !selected.isPinned)
    add(selected, 7, 16, (point, radius) => paintPlace(context, point, radius));
  for (const gateway of gateways) {
    const paint = (point, radius) => paintGateway(context, point, radius, gateway.kind);
    add(gateway, 11, 14.5, paint, !hasDotNear(map, L.latLng(gateway.at)));
  }
  for (const { point, radius, paint } of marks) paint(point, radius);
  const named = new Set();
  for (const { name, point, radius, size, about } of marks) {
    if (name && !named.has(name)) board.placeName(name, point, radius, size, 700, about);
    named.add(name);
  }
  return named;
}

// Each beam's number, at its centre or as near as it can be within its cell.
function paintNumbers(board, map) {
  const size = Math.min(Math.max(0.85 * (map.options.crs.scale(map.getZoom()) / 360), 9.5), 20);
  if (map.getZoom() < 3.2) return;
  const color = themeColor("number");
  for (const { label, centre, cell, color: tint } of styledBeams()) {
    const middle = map.latLngToLayerPoint(centre);
    const spotsFor = () =>
      [0, 0.6, 1.1, 1.6]
        .flatMap((steps) => SIDES.map((side) => middle.add(L.point(side).multiplyBy(steps * size))))
        .filter((spot) => holds(cell, map.layerPointToLatLng(spot)));
    const halo = tint && tintOpacity(map) === 1 ? `${tint}cc` : themeColor("paper");
    if (label && board.sight.contains(middle))
      board.placeText(label, size, 700, spotsFor, { color, halo, isNumber: true });
  }
}

function paintTowns(board, map, named) {
  // Towns keep their distance, so that their names never crowd out the beams or the sites.
  const gap = Math.max(10, 34 - 8 * Math.max(map.getZoom() - 5.2, 0));
  const color = themeColor("town");
  for (const { name, lat, lon, kind, point } of townsInSight(map, board.sight)) {
    const dot = boxAround(point, 2);
    if (named.has(name) || !board.isFree(dot, gap)) continue;
    const place = { lat, lon, name: kind === "village" ? name : undefined };
    const weight = { capital: 500, seat: 400, village: "italic 400" }[kind];
    if (!board.placeName(name, point, 2, 13, weight, { gap, color, place, isTown: true }, SIDES.slice(0, 4)))
      continue;
    board.taken.push({ box: boxAround(point, 5), place });
    fill(board.context, disc(point, 2.2), color);
  }
}

// Gives what was painted, and where. Nothing is painted in the `covered` boxes.
export function paintLabelsIn(context, map, sight, covered = []) {
  const board = new Board(context, sight, covered);
  const named = paintMarks(board, map);
  paintNumbers(board, map);
  paintTowns(board, map, named);
  return board.taken.slice(covered.length);
}

// The boxes under the map's own controls, and under those of the page that lie over it.
function coveredBoxes(sight) {
  const frame = window.frameElement.getBoundingClientRect();
  const boxOf = (control, { x, y }) => {
    const { left, top, right, bottom } = control.getBoundingClientRect();
    return L.bounds(sight.min.add([left - x, top - y]), sight.min.add([right - x, bottom - y]));
  };
  const ofPage = window.parent.document.querySelectorAll(".st-key-stage-over :is(input, button)");
  return [
    ...[...document.querySelectorAll(".leaflet-control")].map((each) => boxOf(each, { x: 0, y: 0 })),
    ...[...ofPage].map((each) => boxOf(each, frame)),
  ];
}

export function paintLabels(context, map) {
  const sight = sightOf(map);
  onScreen = paintLabelsIn(context, map, sight, coveredBoxes(sight));
  map.labels = onScreen.filter(({ text }) => text);
  const names = map.labels.filter(({ isNumber }) => !isNumber).map(({ text }) => text);
  Object.assign(context.canvas, { role: "img", ariaLabel: names.join(", ") });
}

// The town, gateway or pin whose mark or name is at a point: its `place`, and perhaps a `tip`.
export function labelAt(map, latlng) {
  const point = map.latLngToLayerPoint(latlng);
  return onScreen.find(({ box, place }) => place && box.contains(point));
}
