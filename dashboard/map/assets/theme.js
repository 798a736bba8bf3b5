// The frame follows the light or dark theme of the page around it.

function apply() {
  const app = window.parent.document.querySelector(".stApp");
  const isDark = app && Number(window.parent.getComputedStyle(app).backgroundColor.match(/\d+/)[0]) < 128;
  if (document.documentElement.classList.contains("dark") === Boolean(isDark)) return;
  document.documentElement.classList.toggle("dark");
  window.dispatchEvent(new Event("themechange"));
}

export function followTheme() {
  apply();
  window.addEventListener("message", apply);
  // The colours are in the style sheet, which may arrive after the first paint.
  document.addEventListener("load", () => window.dispatchEvent(new Event("themechange")), true);
}
