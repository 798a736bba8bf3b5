// The frame follows the page around it: its light or dark theme, and its typeface.

const page = window.parent.document;

async function loadTypeface() {
  const sheets = [...page.styleSheets].filter(({ href }) => href?.startsWith(location.origin));
  const rules = sheets.flatMap(({ cssRules }) => [...cssRules]);
  const rule = rules.find(({ cssText }) => /^@font-face.*Source Sans.*Upright/.test(cssText));
  if (!rule) return;
  const url = new URL(
    rule.style.getPropertyValue("src").match(/url\("?([^")]+)/)[1],
    rule.parentStyleSheet.href,
  );
  document.fonts.add(await new FontFace("Source Sans", `url("${url}")`, { weight: "200 900" }).load());
}

// `redraw` is called whenever the look has changed.
export function followPage(redraw) {
  function applyTheme() {
    const app = page.querySelector(".stApp");
    const isDark = Number(window.parent.getComputedStyle(app).backgroundColor.match(/\d+/)[0]) < 128;
    if (document.documentElement.classList.contains("dark") === isDark) return;
    document.documentElement.classList.toggle("dark");
    redraw();
  }

  applyTheme();
  window.addEventListener("message", applyTheme);
  document.addEventListener("load", redraw, true); // the colours are in the style sheet, which may come late
  loadTypeface().then(redraw, () => {});
  // The page leaves Present on Escape, and does not hear the frame's keys.
  document.addEventListener(
    "keydown",
    ({ key }) => key === "Escape" && page.dispatchEvent(new KeyboardEvent("keydown", { key })),
  );
}
