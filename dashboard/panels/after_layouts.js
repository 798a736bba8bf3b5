// Asks the server for a part that was left for later, once the page has had time to be painted.

const PAUSE_MS = 400;

export default function askLater({ setTriggerValue }) {
  const timer = setTimeout(() => setTriggerValue("drawn", true), PAUSE_MS);
  return () => clearTimeout(timer);
}
