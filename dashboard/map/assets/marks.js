// The marks on the map, which its legend and its pictures share.

import { disc, fill, stroke, write } from "./canvas.js";
import { themeColor } from "./dom.js";

// A dish on its stand, in a circle of radius 12.
const DISH = new Path2D("M-5.2,-5.2A7,7 0 0 0 4.7,4.7zM-1,0.2L4,-4.8L5,-3.8L0,1.2zM-3,3L0,5L-0.5,7.5H-6z");
const CROSS = new Path2D("M-5,-5L5,5M5,-5L-5,5");

export function paintGateway(context, point, radius, kind) {
  const [ink, paper] = [themeColor("ink"), themeColor("paper")];
  const [ground, sign] = { active: [ink, paper], backup: [paper, ink], down: [themeColor("off"), "#fff"] }[
    kind
  ];
  stroke(context, disc(point, radius), sign, 3);
  fill(context, disc(point, radius), ground);
  context.save();
  context.translate(point.x, point.y);
  context.scale(radius / 12, radius / 12);
  Object.assign(context, { fillStyle: sign });
  if (kind === "down") stroke(context, CROSS, sign, 2.5);
  else context.fill(DISH);
  context.restore();
}

export function paintPlace(context, point, radius) {
  stroke(context, disc(point, radius), "#fff", 5);
  fill(context, disc(point, radius), themeColor("place"));
}

export function paintPin(context, point, radius, number) {
  stroke(context, disc(point, radius), "#fff", 4);
  fill(context, disc(point, radius), themeColor("accent"));
  write(context, number, point.x, point.y + 0.5, {
    font: `700 ${1.3 * radius}px`,
    color: "#fff",
    align: "center",
  });
}

// A legend's symbol, in a square of 18 pixels around the point.
export function paintKey(context, point, { shape, color }) {
  const { x, y } = point;
  if (shape === "swatch") fill(context, new Path2D(`M${x - 8},${y - 9}h16v18h-16z`), color);
  else if (shape === "dot") fill(context, disc(point, 5.5), color);
  else if (shape === "place") paintPlace(context, point, 5);
  else if (shape === "beam" || shape === "interfering") {
    context.setLineDash(shape === "beam" ? [] : [3, 2.5]);
    stroke(context, disc(point, 7), themeColor("ink"), 1.8);
    context.setLineDash([]);
  } else if (shape === "colors") {
    for (const [n, each] of color.entries()) {
      const [from, to] = [n, n + 1].map((part) => (2 * Math.PI * part) / color.length);
      const slice = new Path2D(`M${x},${y}`);
      slice.arc(x, y, 9, from, to);
      fill(context, slice, each);
    }
  } else paintGateway(context, point, 7.5, shape);
}
