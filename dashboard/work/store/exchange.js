// Carries out what keeping.py asks, one thing at a time. The server asks again until it has the reply.

import {
  allRecords,
  contentOf,
  deleteRecords,
  FILES,
  PIECE_BYTES,
  piece,
  putRecord,
  setAside,
} from "./database.js";
import { claimRecords, newestOwnWork, recall, remember, watchForLeaving } from "./tab.js";

const MOST_ATTEMPTS = 3; // at a large record, which might be what ends the tab or the server each time
const ATTEMPTS = "sgdc-attempts-"; // in localStorage, before the digest of the record's list
const RETRY_MS = 4000;
const POLL_MS = 30;
const html = document.documentElement;

// The record that the tab shows.
function shownId() {
  const { own, apart } = recall();
  return apart ?? own;
}

// A line for each distinct piece of work in the store, but for the one on screen.
async function earlierWork() {
  const records = await allRecords();
  const shown = records.find(({ id }) => id === shownId());
  const seen = new Set(shown ? [contentOf(shown)] : []);
  const lines = [];
  for (const record of records) {
    if (seen.has(contentOf(record))) continue;
    seen.add(contentOf(record));
    const { id, count, first, apart, set_aside } = record;
    const time = new Date(record.time).toLocaleString();
    lines.push({ id, count, first, apart, set_aside, time, has_list: Boolean(record.sites) });
  }
  return lines;
}

// The record as the server takes it: with the first piece of each file in place of its digest.
async function withFirstPieces(session, record, isAskedFor = false) {
  if (!record) return undefined;
  const sent = { ...record };
  for (const name of FILES) sent[name] = record[name] ? await piece(record[name], 0) : null;
  const counter = ATTEMPTS + record.sites;
  if (FILES.some((name) => sent[name]?.size > PIECE_BYTES) && !session.attempts.has(counter)) {
    const attempts = Number(localStorage.getItem(counter));
    sent.gave_up = !isAskedFor && attempts >= MOST_ATTEMPTS;
    localStorage.setItem(counter, attempts + 1);
    session.attempts.add(counter);
  }
  return sent;
}

async function greet(session) {
  const { before, isSameTab, isReload } = session;
  const reply = {
    reloaded: isReload,
    previous_session: isSameTab ? before.secret : undefined,
    change_lost: isSameTab && before.saving,
    import_lost: isSameTab && isReload && before.importing,
  };
  try {
    const { own, apart, isGone } = await claimRecords(session);
    reply.record_gone = isGone;
    reply.record = await withFirstPieces(session, own);
    reply.apart_record = await withFirstPieces(session, apart);
  } catch {
    // The store cannot be used. That is worth a warning only once there is something to save.
  }
  return reply;
}

// With no `wanted` id, the visitor's own work.
async function open(session, wanted) {
  const records = await allRecords();
  const named = records.find(({ id }) => id === (wanted || recall().own));
  const record = wanted ? named : (named ?? newestOwnWork(records));
  return { record: await withFirstPieces(session, record, true) };
}

// Deletes a record and its copies, but for any that an open tab shows.
async function remove(page, wanted) {
  const records = await allRecords();
  const target = records.find(({ id }) => id === wanted);
  const ids = records.filter((each) => target && contentOf(each) === contentOf(target)).map(({ id }) => id);
  const inUse = new Set([shownId(), ...(await shownInOtherTabs(page))]);
  await deleteRecords(ids.filter((id) => !inUse.has(id)));
  return { in_use: ids.some((id) => inUse.has(id)) };
}

// The ids of the records that other tabs say, within a moment, that they show.
function shownInOtherTabs({ channel }) {
  const ids = [];
  const collect = ({ data }) => ids.push(...(data.shows ?? []));
  channel.addEventListener("message", collect);
  channel.postMessage({ asks: true });
  return new Promise((resolve) => {
    setTimeout(() => {
      channel.removeEventListener("message", collect);
      resolve(ids);
    }, 700);
  });
}

async function forget() {
  await deleteRecords((await allRecords()).map(({ id }) => id));
  remember({ own: undefined, apart: undefined, saving: false });
  delete html.dataset.savedSites;
  return {};
}

async function answer(page, { action, record, number }) {
  const { session } = page;
  const actions = {
    greet: () => greet(session),
    open: () => open(session, record),
    delete: () => remove(page, record),
    forget,
  };
  if (session.answer?.number !== number) {
    const reply = await actions[action]().catch(() => ({}));
    session.answer = { ...reply, number, earlier: await earlierWork().catch(() => []) };
  }
  page.reply("found", session.answer);
}

// The record's files by digest, but for those in `skipped`. Undefined if the server has moved on from one.
async function fetchFiles(record, skipped) {
  const contents = new Map();
  for (const file of FILES.map((name) => record[name])) {
    if (!file || skipped.has(file.digest)) continue;
    const response = await fetch(new URL(file.url, location)).catch(() => undefined);
    if (!response?.ok) return undefined;
    contents.set(file.digest, await response.arrayBuffer());
  }
  return contents;
}

// Gives whether it was stored. A file that this session has not stored itself may be damaged, so it is fetched.
async function store(session, record) {
  const stored = { ...record, time: Date.now() };
  for (const name of FILES) stored[name] = record[name]?.digest;
  for (const skipped of [session.digests, new Set()]) {
    const added = await fetchFiles(record, skipped);
    if (!added) return false;
    if (await putRecord(stored, added)) {
      for (const digest of added.keys()) session.digests.add(digest);
      return true;
    }
  }
  return false;
}

function isIdle() {
  return Boolean(document.querySelector("[data-test-script-state=notRunning]"));
}

// Sends the latest receipt once no run is under way. One that reaches Streamlit as a run ends makes it drop
// that run's last messages, and the page then keeps what the run should have taken away, such as a notice.
function sendReceipt(page, receipt) {
  clearTimeout(page.receiptTimer);
  if (isIdle()) page.receipt("saved", receipt);
  else page.receiptTimer = setTimeout(sendReceipt, POLL_MS, page, receipt);
}

async function save(page, { record, version }) {
  const { session } = page;
  if (session.savedVersion !== version) {
    if (!(await store(session, record))) return;
    session.savedVersion = version;
    remember(record.apart ? { apart: record.id } : { own: record.id, apart: undefined });
    html.dataset.savedSites = record.count;
    if (session.hasFailed) page.reply("failed", "");
    session.hasFailed = false;
  }
  sendReceipt(page, { version, earlier: await earlierWork() });
}

// Shows "Saving…" while the latest orders have a record that is not stored.
function showSaving({ latest, session }) {
  const isUnsaved = Boolean(latest.record) && session.savedVersion !== latest.version;
  html.toggleAttribute("data-saving", isUnsaved && !session.hasFailed);
  remember({ saving: isUnsaved });
}

async function finishRestoring(session, { unopened, apart }) {
  for (const counter of session.attempts) localStorage.removeItem(counter);
  session.attempts.clear();
  if (unopened && unopened !== session.unopened) {
    session.unopened = unopened;
    await setAside(unopened).catch(() => {});
    if (recall().own === unopened) remember({ own: undefined });
  }
  if (!apart) remember({ apart: undefined });
  html.dataset.restored = session.token;
}

async function follow(page, orders) {
  if (orders !== page.latest) return; // later orders have all that these had
  const { session } = page;
  if (orders.wanted) {
    page.reply("piece", await piece(orders.wanted.digest, orders.wanted.offset));
    return;
  }
  if (orders.request?.action !== "greet") await finishRestoring(session, orders);
  try {
    if (orders.record) await save(page, orders);
  } catch (error) {
    if (!session.hasFailed) page.reply("failed", error?.name ?? "Error");
    session.hasFailed = true;
  }
  showSaving(page);
  if (orders.request) await answer(page, orders.request);
}

// A reply that has arrived makes the page run, and so brings new orders.
function isUnfinished(orders) {
  return html.hasAttribute("data-saving") || (isIdle() && (orders.request || orders.wanted));
}

function retryIfUnfinished(page, orders) {
  if (orders !== page.latest) return;
  if (isUnfinished(orders)) enqueue(page, orders);
  else if (orders.request || orders.wanted)
    page.retry = setTimeout(retryIfUnfinished, RETRY_MS, page, orders);
}

function enqueue(page, orders) {
  clearTimeout(page.retry);
  page.queue = page.queue
    .then(() => new Promise((resolve) => setTimeout(resolve))) // Streamlit drops a reply that is sent while it is still drawing
    .then(() => follow(page, orders))
    .finally(() => {
      if (orders === page.latest) page.retry = setTimeout(retryIfUnfinished, RETRY_MS, page, orders);
    })
    .catch(console.error);
}

// A page has a second session when the server restarts.
function startSession(page, { session: token, secret }) {
  clearTimeout(page.receiptTimer); // a receipt is for the session that asked for the save
  const before = recall();
  const isRestart = Boolean(page.session);
  page.session = {
    token,
    before,
    isSameTab: isRestart || Boolean(before.released),
    isReload: isRestart || performance.getEntriesByType("navigation")[0]?.type === "reload",
    digests: new Set(),
    attempts: new Set(),
  };
  remember({ secret, released: false, saving: false, importing: false });
}

function startPage() {
  const channel = new BroadcastChannel("sgdc");
  channel.addEventListener("message", ({ data }) => {
    if (data.asks) channel.postMessage({ shows: [recall().own, recall().apart] });
  });
  watchForLeaving();
  return { channel, queue: Promise.resolve() };
}

// Streamlit calls this for three components: one brings the orders, and two carry messages back.
export default function keepWork({ data, setTriggerValue }) {
  window.sgdcStorage ??= startPage();
  const page = window.sgdcStorage;
  if (data.role === "replies") page.reply = setTriggerValue;
  else if (data.role === "receipts") page.receipt = setTriggerValue;
  else {
    if (page.session?.token !== data.session) startSession(page, data);
    page.latest = data;
    showSaving(page);
    enqueue(page, data);
  }
}
