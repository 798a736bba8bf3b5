// Streamlit adds a history entry for each change of the address. Within a page, replace it, so Back leaves.
export default function quietHistory() {
  history.pushState = (state, title, url) => {
    const samePage = new URL(url, location).pathname === location.pathname;
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, url);
  };
}
