// Draws the scene that map_scene.py describes, inside streamlit-folium's frame, and reports clicks.
// Every label is set as text, never as HTML.
window.sgdc = (() => {
  const BRAZIL = [[-35, -76], [7, -31]];
  const PANES = { land: 150, borders: 350, serving: 420, capitals: 450, sites: 590, selected: 640 };
  const NAMED_TO_THE_WEST = ["São Paulo", "Curitiba", "Goiânia", "Rio Branco"];
  const drawn = {};
  const tips = new WeakMap();
  let scene = {};
  let controls;

  function element(tag, className, text = "") {
    return Object.assign(document.createElement(tag), { className, textContent: text });
  }

  function withTip(layer, text) {
    return layer.bindTooltip(element("div", "tip", text), { sticky: true, direction: "top", offset: [0, -8] });
  }

  // Sent at once, without the component's 250 ms debounce. The time makes a repeated click a new value.
  function report(latlng, row) {
    if (scene.clickable) window.Streamlit.setComponentValue({ lat: latlng.lat, lon: latlng.lng, row, time: Date.now() });
  }

  function followTheme() {
    const app = window.parent.document.querySelector(".stApp");
    const red = app ? Number(window.parent.getComputedStyle(app).backgroundColor.match(/\d+/)[0]) : 255;
    document.documentElement.classList.toggle("dark", red < 128);
  }

  // Capitals come largest first, and a name that would overlap a larger one's is hidden.
  function declutter(map, capitals) {
    const placed = [];
    for (const marker of capitals) {
      const name = marker.options.title;
      const at = map.latLngToLayerPoint(marker.getLatLng());
      const box = L.bounds(at.subtract([0, 7]), at.add([(NAMED_TO_THE_WEST.includes(name) ? -1 : 1) * (12 + 6 * name.length), 7]));
      const fits = map.getZoom() >= 3.8 && !placed.some((other) => other.intersects(box));
      if (fits) placed.push(box);
      marker.getElement().hidden = !fits;
    }
  }

  function drawOutlines(map, { features }) {
    const ofKind = (kind) => features.filter((feature) => feature.properties.kind === kind);
    const layers = [["country", "land", "country"], ["state", "land", "state"], ["state", "borders", "border"], ["nation", "borders", "nation"]];
    for (const [kind, pane, className] of layers) L.geoJSON(ofKind(kind), { pane, className, interactive: false }).addTo(map);
    const capitals = ofKind("capital").map(({ geometry, properties: { name } }) => {
      const icon = L.divIcon({ className: "capital", html: element("span", NAMED_TO_THE_WEST.includes(name) ? "west" : "", name), iconSize: [4, 4] });
      const options = { icon, title: name, pane: "capitals", interactive: false, keyboard: false };
      return L.marker([...geometry.coordinates].reverse(), options).addTo(map);
    });
    declutter(map, capitals);
    map.on("zoomend", () => declutter(map, capitals));
  }

  function start(map, outlines) {
    for (const [name, zIndex] of Object.entries(PANES)) map.createPane(name).style.zIndex = zIndex;
    map.attributionControl.setPrefix(false).addAttribution("IBGE · Natural Earth · ITU-R");
    map.fitBounds(BRAZIL, { animate: false });
    // The frame gets its real size after the style sheets load: keep Brazil in view until the user moves.
    let moved = false;
    for (const type of ["pointerdown", "wheel", "keydown"]) document.addEventListener(type, () => (moved = true), true);
    new ResizeObserver(() => {
      map.invalidateSize({ animate: false });
      if (moved || drawn.recentred) return;
      map.fitBounds(BRAZIL, { animate: false });
      if (scene.selected && !map.getBounds().contains(scene.selected.at)) map.panTo(scene.selected.at, { animate: false });
    }).observe(map.getContainer());
    // Leaflet takes a drag that starts during a zoom's animation for a click.
    let pressed;
    document.addEventListener("pointerdown", (event) => (pressed = event), true);
    map.on("click", ({ latlng, originalEvent: { clientX, clientY } }) => {
      if (!pressed || Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) < 12) report(latlng);
    });
    map.on("keydown", ({ originalEvent: { key, target } }) => {
      if (key === "Enter" && target === map.getContainer()) report(map.getCenter());
    });
    followTheme();
    window.addEventListener("message", followTheme);
    fetch(outlines).then((response) => response.json()).then((data) => drawOutlines(map, data));
  }

  function polygon(rings, options) {
    const pairs = (flat) => flat.flatMap((lat, n) => (n % 2 ? [] : [[lat, flat[n + 1]]]));
    return L.polygon(rings.map(pairs), { smoothFactor: 0.3, ...options });
  }

  const PARTS = {
    heat: ({ image, bounds }) => [L.imageOverlay(image, bounds, { pane: "tilePane", className: "heat" })],
    beams: (beams) =>
      beams.map(({ rings, color, fill, tip }) => {
        const options = { color, fillOpacity: fill, weight: 1, opacity: fill ? 0.75 : 0.2, className: "beam" };
        const beam = withTip(polygon(rings, options), tip).on("add", () => tips.set(beam.getElement(), tip));
        // Where footprints overlap, name them all: the one on top need not be the one that serves.
        return beam.on("mousemove", ({ originalEvent: { clientX, clientY } }) => {
          const here = document.elementsFromPoint(clientX, clientY).map((path) => tips.get(path));
          if (here.some(Boolean)) beam.setTooltipContent(element("div", "tip", here.filter(Boolean).join("\n")));
        });
      }),
    serving: ({ rings, color, fill }) => [
      polygon(rings, { pane: "serving", fillColor: color, fillOpacity: 2.5 * fill, className: "serving", interactive: false }),
    ],
    gateways: (gateways) =>
      gateways.map(({ at, kind, tip }) => {
        const icon = L.divIcon({ className: `gateway ${kind}`, iconSize: [18, 18] });
        return withTip(L.marker(at, { icon, keyboard: false }), tip).on("click", () => report(L.latLng(at)));
      }),
    sites: (sites) =>
      sites.map(({ at, color, radius, tip, row }) => {
        const style = { radius, fillColor: color, fillOpacity: 0.9, color: "#fff", weight: radius > 4 ? 1.5 : 0.5 };
        const isOne = row !== undefined;
        const mark = L.circleMarker(at, { ...style, pane: isOne ? "sites" : "serving", className: "site", bubblingMouseEvents: !isOne });
        return withTip(mark, tip).on("click", () => isOne && report(L.latLng(at), row));
      }),
    selected: ({ at }) => {
      const icon = L.divIcon({ className: "selected", iconSize: [20, 20] });
      return [L.marker(at, { icon, pane: "selected", interactive: false, keyboard: false })];
    },
  };

  function legendBox({ legend, words }, open) {
    const box = Object.assign(element("details", "legend"), { open });
    box.appendChild(element("summary", "")).append(element("span", "", legend.title));
    box.firstChild.dataset.short = words.legend;
    if (legend.strip) {
      const line = box.appendChild(element("div", ""));
      for (const color of legend.strip) line.appendChild(element("i", "ring")).style.color = color;
    }
    for (const { shape, color, label } of legend.keys) {
      const line = box.appendChild(element("div", ""));
      line.appendChild(element("i", shape)).style.color = color;
      line.append(label);
    }
    box.setAttribute("aria-label", words.legend);
    L.DomEvent.disableClickPropagation(box);
    return box;
  }

  function drawControls(map) {
    const { legend, source, words } = scene;
    const content = JSON.stringify([legend, source, words]);
    if (controls?.content === content) return;
    const open = controls ? controls.legend.getContainer().open : window.innerWidth > 520;
    controls?.legend.remove();
    controls?.zoom.remove();
    controls = {
      content,
      zoom: L.control.zoom({ zoomInTitle: words.zoom_in, zoomOutTitle: words.zoom_out }).addTo(map),
      legend: Object.assign(L.control({ position: window.innerWidth > 520 ? "bottomleft" : "topright" }), { onAdd: () => legendBox(scene, open) }).addTo(map),
    };
    const home = Object.assign(element("a", "whole", "⌂"), { href: "#", title: words.whole, role: "button", ariaLabel: words.whole });
    L.DomEvent.disableClickPropagation(home).on(home, "click", (event) => (L.DomEvent.stop(event), map.fitBounds(BRAZIL)));
    controls.zoom.getContainer().append(home);
    map.attributionControl.setPrefix(element("strong", "source", source).outerHTML);
    map.getContainer().setAttribute("aria-label", words.region);
  }

  // Only the parts that changed are drawn again.
  function draw(map, next) {
    const previous = scene;
    scene = { ...next, serving: next.beams[next.selected?.beam] };
    for (const [name, layersOf] of Object.entries(PARTS)) {
      const content = JSON.stringify(scene[name]);
      if (drawn[name]?.content === content) continue;
      drawn[name]?.group.remove();
      drawn[name] = { content, group: L.layerGroup(scene[name] ? layersOf(scene[name]) : []).addTo(map) };
    }
    drawControls(map);
    map.getContainer().classList.toggle("clickable", scene.clickable);
    if (previous.recentred !== undefined && previous.recentred !== scene.recentred) {
      drawn.recentred = true;
      map.stop().setView(scene.selected.at, Math.max(map.getZoom(), 5), { animate: false });
    }
  }

  return { start, draw };
})();
