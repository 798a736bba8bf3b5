// Tells the server once the map has been drawn, or has had long enough.

const PATIENCE_MS = 5000;

export default function watchMap({ setTriggerValue }) {
  const start = Date.now();
  const timer = setInterval(() => {
    const isDrawn = document.querySelector("iframe")?.contentDocument?.querySelector("[data-states]");
    if (!isDrawn && Date.now() - start < PATIENCE_MS) return;
    clearInterval(timer);
    setTriggerValue("drawn", true);
  }, 50);
  return () => clearInterval(timer);
}
