// Stores each new version of the work, and hands stored work back. It talks to routes.py, one thing at a time,
// and asks for a run only to have the server open what it has handed back.

import { allRecords, FILES, putRecord, setAside, storedFile } from "./database.js";
import { claimRecords, newestOwnWork, recall, remember, watchForLeaving } from "./tab.js";

const LARGE_BYTES = 6e6;
const MOST_ATTEMPTS = 3; // at a large record, which might be what ends the tab or the server each time
const ATTEMPTS = "sgdc-attempts-"; // in localStorage, before the digest of the record's list
const RETRY_MS = 2000;
const html = document.documentElement;
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

let state; // what the latest run said
let tools; // the component's element, and its way to ask for a run
let session;
let queue = Promise.resolve();

function enqueue(task) {
  queue = queue.then(task).catch(console.error);
}

function request(path, options) {
  return fetch(new URL(`${state.url}/${path}`, location), options).catch(() => undefined);
}

// Saving

function showProgress() {
  const isUnsaved = session.isRestored && state.version > session.savedVersion;
  html.toggleAttribute("data-saving", isUnsaved && !session.failure);
  html.toggleAttribute("data-save-failed", Boolean(session.failure));
  const { failed, full, offline } = state.words;
  const cause = { QuotaExceededError: full, offline }[session.failure] ?? session.failure;
  const notice = Object.assign(document.createElement("p"), {
    className: "sgdc notice warning",
    role: "alert",
  });
  notice.textContent = failed.replace("{cause}", cause);
  tools.parentElement.replaceChildren(...(session.failure ? [notice] : []));
  if (session.isRestored)
    remember({ saving: isUnsaved, secret: state.secret, savedVersion: session.savedVersion });
}

// Gives whether it was stored. A file that this session has not stored itself may be damaged, so it is fetched.
async function store(record) {
  for (const skipped of [session.digests, new Set()]) {
    const added = new Map();
    for (const digest of FILES.map((name) => record[name]).filter((each) => each && !skipped.has(each))) {
      const response = await request(`record/${digest}`);
      if (!response?.ok) return false; // the work has moved on
      added.set(digest, await response.arrayBuffer());
    }
    if (await putRecord({ ...record, time: Date.now() }, added)) {
      for (const digest of added.keys()) session.digests.add(digest);
      return true;
    }
  }
  return false;
}

async function saveLatest() {
  const response = await request("record");
  const { version, record, failure } = response?.ok ? await response.json() : { failure: "offline" };
  session.failure = failure;
  if (failure || !(await store(record))) return;
  session.savedVersion = version;
  remember(record.apart ? { apart: record.id } : { own: record.id, apart: undefined });
  html.dataset.savedSites = record.count;
  const address = new URL(location); // a link's list has no more need of it
  address.searchParams.delete("sites");
  history.replaceState(history.state, "", address.href.replaceAll("%2C", ","));
  dispatchEvent(new Event("sgdc-records"));
}

async function save() {
  if (!session.isRestored || state.version <= session.savedVersion) return;
  await saveLatest().catch((error) => {
    session.failure = error?.name ?? "Error";
  });
  showProgress();
  const mayPass = !session.failure || session.failure === "offline";
  if (mayPass && state.version > session.savedVersion) setTimeout(enqueue, RETRY_MS, save);
}

// Restoring

// Sends a record's files, unless it is large and has been tried too often.
async function uploadFiles(record, isAskedFor) {
  const digests = FILES.map((name) => record[name]).filter(Boolean);
  const files = await Promise.all(digests.map(storedFile));
  if (files.some((file) => file?.size > LARGE_BYTES)) {
    const attempts = Number(localStorage.getItem(ATTEMPTS + record.sites));
    localStorage.setItem(ATTEMPTS + record.sites, attempts + 1);
    record.gave_up = !isAskedFor && attempts >= MOST_ATTEMPTS;
  }
  for (const [place, body] of files.entries()) {
    if (body && !record.gave_up) await request(`uploads/${digests[place]}`, { method: "PUT", body });
  }
}

// Hands what was found to restoring.py, and waits for the run that opens it.
async function handBack(found) {
  const { restores, token } = state;
  const records = [found.record, found.separate_record].filter(Boolean);
  html.toggleAttribute("data-restoring", true);
  for (const record of records) await uploadFiles(record, found.is_asked_for);
  let response;
  let askedAt = -Infinity;
  while (state.token === token && state.restores === restores) {
    const isIdle = document.querySelector("[data-test-script-state=notRunning]");
    if (!response?.ok || (isIdle && Date.now() - askedAt > RETRY_MS)) {
      if (!response?.ok)
        response = await request("uploads/found", { method: "PUT", body: JSON.stringify(found) });
      if (response?.ok) tools.setTriggerValue("restore", true);
      else await pause(RETRY_MS);
      askedAt = Date.now();
    }
    await pause(20);
  }
  for (const record of records.filter((each) => "gave_up" in each))
    localStorage.removeItem(ATTEMPTS + record.sites);
  if (records.some(({ id }) => id === state.damaged)) {
    await setAside(state.damaged).catch(() => {});
    if (recall().own === state.damaged) remember({ own: undefined });
  }
  if (!state.isSeparate) remember({ apart: undefined });
  html.removeAttribute("data-restoring");
}

async function restore(begun, before, isRestart) {
  const isSameTab = isRestart || Boolean(before.released);
  const isReload = isRestart || performance.getEntriesByType("navigation")[0]?.type === "reload";
  // A store that cannot be used is worth a warning only once there is something to save.
  const { own, apart, isGone } = await claimRecords({ before, isSameTab, isReload }).catch(() => ({}));
  const found = {
    record: own,
    separate_record: apart,
    record_gone: isGone,
    previous_secret: isSameTab && before.secret,
    change_lost: isSameTab && before.saving,
    import_lost: isSameTab && isReload && before.importing,
  };
  if (Object.values(found).some(Boolean)) {
    await handBack({ ...found, is_reload: isReload, saved_version: before.savedVersion });
  }
  if (session !== begun) return; // the server has restarted meanwhile
  session.isRestored = true;
  html.dataset.restored = state.token;
  showProgress();
  dispatchEvent(new Event("sgdc-records"));
  await save();
}

// Opens the record with this id, or with none the visitor's own work. What is on screen is stored first.
function openRecord(wanted) {
  enqueue(async () => {
    await save();
    const records = await allRecords().catch(() => []);
    const named = records.find(({ id }) => id === (wanted ?? recall().own));
    await handBack({ is_asked_for: true, record: wanted ? named : (named ?? newestOwnWork(records)) });
    await save();
  });
}

function startPage() {
  watchForLeaving();
  addEventListener("beforeunload", (event) => {
    if (html.matches("[data-saving], [data-save-failed]")) event.preventDefault();
  });
  addEventListener("sgdc-open", ({ detail }) => openRecord(detail));
  const takeClick = (event) => {
    if (!event.target.closest?.(".st-key-back-to-own-work button")) return;
    event.stopPropagation();
    openRecord();
  };
  document.addEventListener("click", takeClick, true);
}

function follow(component) {
  [state, tools] = [component.data, component];
  if (!session) startPage();
  if (session?.token !== state.token) {
    // A page has a second session when the server restarts.
    const [before, isRestart] = [recall(), Boolean(session)];
    const begun = { token: state.token, savedVersion: 0, digests: new Set() };
    session = begun;
    delete html.dataset.restored;
    remember({ released: false, importing: false });
    enqueue(() => restore(begun, before, isRestart));
  }
  showProgress();
  enqueue(save);
}

// Streamlit may load this script again, and the first copy then goes on.
export default function sync(component) {
  window.sgdcSync ??= follow;
  window.sgdcSync(component);
}
