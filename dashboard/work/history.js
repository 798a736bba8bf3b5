// Streamlit adds a history entry for each change of the address. Here only a new page or a new place does.

const PLACE = ["lat", "lon", "area"];

function placeIn(url) {
  return PLACE.map((name) => url.searchParams.get(name)).join();
}

function write(state, title, address) {
  const [from, to] = [new URL(location), new URL(address, location)];
  const samePage = to.pathname === from.pathname;
  const { view } = window.sgdc;
  if (view && samePage && to.pathname === view.page) to.searchParams.set("view", view.text);
  if (document.documentElement.dataset.savedSites) to.searchParams.delete("sites");
  const moved = from.searchParams.has("lat") && placeIn(to) !== placeIn(from);
  const method = samePage && !moved ? "replaceState" : "pushState";
  History.prototype[method].call(history, state, title, to.href.replaceAll("%2C", ","));
}

// A restarted server starts its session from the address. Left to itself it would wait for, and lose, a click.
function runAgainOnReconnecting() {
  const app = document.querySelector("[data-test-connection-state]");
  new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") window.sgdc.tell("reconnected", true);
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

export default function watchHistory({ setTriggerValue }) {
  // The map's frame reads and writes this object too.
  window.sgdc ??= {};
  const isFirst = !window.sgdc.tell;
  window.sgdc.tell = setTriggerValue;
  if (!isFirst) return;
  runAgainOnReconnecting();
  history.pushState = write;
}
