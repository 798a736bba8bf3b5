// The frame follows the light or dark theme of the page around it.

function apply() {
  const app = window.parent.document.querySelector(".stApp");
  const red = app ? Number(window.parent.getComputedStyle(app).backgroundColor.match(/\d+/)[0]) : 255;
  document.documentElement.classList.toggle("dark", red < 128);
}

export function followTheme() {
  apply();
  window.addEventListener("message", apply);
}
