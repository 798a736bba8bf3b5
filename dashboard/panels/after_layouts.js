// Asks the server for a part that was left for later, once the page has been idle long enough to be painted.
// A request that reaches Streamlit as a run ends would make it drop that run's last messages.

const PAUSE_MS = 400;
const POLL_MS = 50;

// Streamlit calls this after each run, and calls what it returns only when the part goes.
export default function askLater({ parentElement, setTriggerValue }) {
  const stop = () => clearInterval(parentElement.timer);
  stop();
  let idleMs = 0;
  parentElement.timer = setInterval(() => {
    const isIdle = document.querySelector("[data-test-script-state=notRunning]");
    idleMs = isIdle ? idleMs + POLL_MS : 0;
    if (idleMs < PAUSE_MS) return;
    stop();
    setTriggerValue("drawn", true);
  }, POLL_MS);
  return stop;
}
