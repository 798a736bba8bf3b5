// A request that a script sends just after a click on a page's link names the old page, and Streamlit may
// keep only that. If the run ends on the old page, the link is clicked again.
export default function finishMoves() {
  if (window.sgdcFinishesMoves) return;
  window.sgdcFinishesMoves = true;
  const LINKS = "a:is([data-testid=stTopNavLink], [data-testid=stSidebarNavLink])";
  const PATIENCE_MS = 300; // one run may be about to follow another
  const app = document.querySelector("[data-test-script-state]");
  let wanted; // the path of the page that was asked for
  let timer;

  function noteClick({ target, ctrlKey, metaKey, shiftKey }) {
    const opensElsewhere = ctrlKey || metaKey || shiftKey;
    wanted = opensElsewhere ? undefined : target.closest?.(LINKS)?.pathname;
  }

  function clickAgain() {
    const link = [...document.querySelectorAll(LINKS)].findLast(({ pathname }) => pathname === wanted);
    if (wanted !== location.pathname) link?.click();
    forget(); // once is enough
  }

  function forget() {
    wanted = undefined;
  }

  document.addEventListener("click", noteClick, true);
  // A search, Back and Forward may each lead to another page.
  document.addEventListener("keydown", forget, true);
  window.addEventListener("popstate", forget);
  new MutationObserver(() => {
    clearTimeout(timer);
    if (wanted && app.dataset.testScriptState === "notRunning") timer = setTimeout(clickAgain, PATIENCE_MS);
  }).observe(app, { attributeFilter: ["data-test-script-state"] });
}
