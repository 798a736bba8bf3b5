// Which records are this tab's. It remembers that in sessionStorage, which outlasts a reload:
//
//   own       the id of its record of the visitor's own work
//   apart     the id of its record of what a link brought, while it shows that
//   greeted   it has looked in the store before
//   secret    names its latest session to the server, and savedVersion what it has stored of that one's work
//   saving    a change has not been stored yet
//   importing a file was in the import box when the page or the connection went
//   released  the page has gone. A duplicated tab inherits all the rest, but never this, and so makes copies.

import { allRecords, copyRecord } from "./database.js";

const MEMORY = "sgdc-tab";
const EARLIER_MEMORY = "sgdc-record"; // of releases 1.1 and 1.2, where two tabs could share a record

export function recall() {
  try {
    return JSON.parse(sessionStorage.getItem(MEMORY)) ?? { own: sessionStorage.getItem(EARLIER_MEMORY) };
  } catch {
    return {}; // the browser allows no storage
  }
}

export function remember(changes) {
  try {
    sessionStorage.setItem(MEMORY, JSON.stringify({ ...recall(), ...changes }));
  } catch {
    // The tab's work is still saved, and is found again as the newest.
  }
}

// The record that the tab shows.
export function shownId() {
  const { own, apart } = recall();
  return apart ?? own;
}

// The line to this browser's other tabs; undefined where it allows no storage.
export function openChannel() {
  try {
    return new BroadcastChannel("sgdc");
  } catch {
    return undefined;
  }
}

// Call this once for each page.
export function watchForLeaving() {
  const noteImport = () =>
    remember({ importing: Boolean(document.querySelector(".st-key-import [data-testid=stFileChip]")) });
  const channel = openChannel();
  channel?.addEventListener("message", ({ data }) => {
    if (data.asks) channel.postMessage({ shows: [recall().own, recall().apart] });
  });
  addEventListener("pagehide", () => {
    noteImport();
    remember({ released: true });
  });
  addEventListener("pageshow", ({ persisted }) => persisted && remember({ released: false }));
  const app = document.querySelector("[data-test-connection-state]");
  new MutationObserver(() => {
    if (app.dataset.testConnectionState !== "CONNECTED") noteImport();
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

function newId() {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

// A full store still reads, and the tab's first save then goes to the new id.
function copyOf(record) {
  const id = newId();
  return copyRecord(record.id, id).catch(() => ({ ...record, id }));
}

export function newestOwnWork(records) {
  return records.find(({ apart, set_aside }) => !apart && !set_aside);
}

// Gives the tab's `own` and `apart` records, copying any that another tab might write to, and whether one
// that it had `isGone`. With no record of its own it takes the newest, unless it is only being reloaded.
export async function claimRecords({ before, isSameTab, isReload }) {
  const records = await allRecords();
  const claimed = { isGone: false };
  for (const kind of ["own", "apart"]) {
    const record = records.find(({ id, set_aside }) => id === before[kind] && !set_aside);
    if (record) claimed[kind] = isSameTab ? record : await copyOf(record);
    else if (before[kind]) claimed.isGone = true;
  }
  const staysEmpty = isReload && before.greeted && !before.own;
  const newest = newestOwnWork(records);
  if (!claimed.own && !staysEmpty && newest) claimed.own = await copyOf(newest);
  remember({ own: claimed.own?.id, apart: claimed.apart?.id, greeted: true });
  return claimed;
}
