// Present fills the screen, which a browser allows only straight after a click. Escape leaves it.
export default function present() {
  if (window.sgdcPresent) return;
  window.sgdcPresent = true;
  const leave = () => document.querySelector(".st-key-leave-present button")?.click();
  document.addEventListener("click", ({ target }) => {
    if (target.closest?.(".st-key-present button"))
      document.documentElement.requestFullscreen?.().catch(() => {});
    if (target.closest?.(".st-key-leave-present button") && document.fullscreenElement)
      document.exitFullscreen();
  });
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || leave());
  document.addEventListener("keydown", ({ key }) => key === "Escape" && leave());
}
