// Keeps the visitor's work in IndexedDB. "records" has one entry for each visit that changed something, and
// "files" the lists and footprints that those name, by digest. A tab writes only to records of its own.

const MOST_RECORDS = 40;
const MOST_LISTS = 10;
const TAB_RECORD = "sgdc-record";

function done(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });
}

async function database() {
  const opening = indexedDB.open("sgdc", 1);
  opening.onupgradeneeded = () => {
    opening.result.createObjectStore("records", { keyPath: "id" });
    opening.result.createObjectStore("files");
  };
  return done(opening);
}

async function read(store, key) {
  const shelf = (await database()).transaction(store).objectStore(store);
  return done(key === undefined ? shelf.getAll() : shelf.get(key));
}

const newestFirst = (records) => records.sort((a, b) => b.time - a.time);

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result.split(",")[1]),
      onerror: () => reject(reader.error),
    });
    reader.readAsDataURL(blob);
  });
}

async function content(digest) {
  const blob = digest && (await read("files", digest));
  return digest ? base64(blob instanceof Blob ? blob : new Blob()) : null;
}

// Sends the wanted record, else this tab's, else the newest, and names the other lists.
async function send(tab, wanted) {
  const records = newestFirst(await read("records"));
  if (!records.length) return;
  const record =
    records.find(({ id }) => id === (wanted ?? sessionStorage.getItem(TAB_RECORD))) ?? records[0];
  const others = records.filter(
    (each, n) => each.sites && records.findIndex(({ sites }) => sites === each.sites) === n,
  );
  sessionStorage.setItem(TAB_RECORD, record.id);
  tab.waiting = !wanted;
  tab.tell("found", {
    asked_for: Boolean(wanted),
    record: { ...record, sites: await content(record.sites), footprints: await content(record.footprints) },
    others: others.map(({ id, time, count, first }) => ({
      id,
      count,
      first,
      time: new Date(time).toLocaleString(),
    })),
  });
}

async function fetched(file) {
  if (!file || (await read("files", file.digest))) return [];
  const response = await fetch(new URL(file.url, location));
  if (!response.ok) throw new DOMException("The work has changed again", "AbortError");
  return [[file.digest, await response.blob()]];
}

function tidy(records, files, all) {
  const lists = [...new Set(all.map(({ sites }) => sites))].slice(0, MOST_LISTS);
  const isKept = (each, n) =>
    lists.includes(each.sites) &&
    (n < MOST_RECORDS || all.findIndex(({ sites }) => sites === each.sites) === n);
  const named = new Set(all.filter(isKept).flatMap(({ sites, footprints }) => [sites, footprints]));
  for (const [n, each] of all.entries()) if (!isKept(each, n)) records.delete(each.id);
  files.getAllKeys().onsuccess = ({ target }) => {
    for (const digest of target.result) if (!named.has(digest)) files.delete(digest);
  };
}

async function save(tab, record) {
  const added = [...(await fetched(record.sites)), ...(await fetched(record.footprints))];
  const change = (await database()).transaction(["records", "files"], "readwrite");
  const [records, files] = [change.objectStore("records"), change.objectStore("files")];
  for (const [digest, blob] of added) files.put(blob, digest);
  const id = `${tab.id}-${record.list_number}`; // so that a list outlasts the one that replaces it
  records.put({
    ...record,
    id,
    time: Date.now(),
    sites: record.sites?.digest,
    footprints: record.footprints?.digest,
  });
  records.getAll().onsuccess = ({ target }) => tidy(records, files, newestFirst(target.result));
  await done(change);
  sessionStorage.setItem(TAB_RECORD, id);
  document.documentElement.dataset.savedSites = record.count;
}

async function forget() {
  const change = (await database()).transaction(["records", "files"], "readwrite");
  for (const store of change.objectStoreNames) change.objectStore(store).clear();
  await done(change);
  delete document.documentElement.dataset.savedSites;
}

async function follow(tab, { session, heard, request, record }) {
  if (tab.session !== session) {
    // A new visit, or a restarted server. Whatever was saved before stays as it is until that is restored.
    Object.assign(tab, { session, id: `${Date.now()}-${session}`, request: undefined, saved: undefined });
    await send(tab);
  }
  if (tab.waiting && !heard) return;
  if (request.number !== tab.request) {
    Object.assign(tab, { request: request.number, id: `${Date.now()}-${session}`, saved: undefined });
    await (request.action === "forget" ? forget() : send(tab, request.record));
  } else if (record && JSON.stringify(record) !== tab.saved) {
    await save(tab, record);
    tab.saved = JSON.stringify(record);
    if (tab.failed) tab.tell("failed", "");
    tab.failed = false;
  }
}

export default function keepWork({ data, setTriggerValue }) {
  window.sgdcStorage ??= { queue: Promise.resolve() };
  const tab = window.sgdcStorage;
  if (!data?.session) {
    tab.tell = setTriggerValue; // this is the component that only replies
    return;
  }
  tab.queue = tab.queue
    .then(() => follow(tab, data))
    .catch((error) => {
      // Only work that should have been saved is worth a warning, and only once.
      if (!data.record || tab.failed || error?.name === "AbortError") return;
      tab.failed = true;
      tab.tell("failed", error?.name ?? "Error");
    });
}
