// Every label is set as text, never as HTML.

export function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export function withTip(layer, text) {
  return layer.bindTooltip(element("div", "tip", text), { sticky: true, direction: "top", offset: [0, -8] });
}
