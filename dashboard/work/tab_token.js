// Remembers this tab's session, and reports the one before it.
export default function tabToken({ data, setTriggerValue }) {
  try {
    const earlier = sessionStorage.getItem("sgdc-session");
    sessionStorage.setItem("sgdc-session", data.token);
    if (earlier && earlier !== data.token) setTriggerValue("earlier", earlier);
  } catch {
    // A browser may forbid storage; a reload then starts afresh.
  }
}
