// Keeps the visitor's work in IndexedDB. "records" has one entry for each visit that changed something, and
// "files" the lists and footprints that those name, by digest. A tab saves only to records of its own.
// A record that could not be opened is marked `set_aside`: it is opened only on request, and never tidied away.

const MOST_RECORDS = 40;
const MOST_LISTS = 10;
const MOST_ATTEMPTS = 3; // at a large record, which might be what ends the tab or the server each time
const PIECE_BYTES = 6e6; // the server refuses a message of over 25 MB
const TAB_RECORD = "sgdc-record";
const FILES = ["sites", "footprints"];

class Superseded extends Error {}

function done(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = ({ target }) => reject(target.error);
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

async function write(change) {
  const writing = (await database()).transaction(["records", "files"], "readwrite");
  change(writing.objectStore("records"), writing.objectStore("files"));
  await done(writing);
}

function amend(id, changes) {
  return write((records) => {
    records.get(id).onsuccess = ({ target }) =>
      target.result && records.put({ ...target.result, ...changes });
  });
}

const newestFirst = (records) => records.sort((a, b) => b.time - a.time);

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result.split(",")[1] ?? ""),
      onerror: () => reject(reader.error),
    });
    reader.readAsDataURL(blob);
  });
}

async function piece(digest, offset) {
  try {
    const blob = await read("files", digest);
    return { digest, offset, size: blob.size, data: await base64(blob.slice(offset, offset + PIECE_BYTES)) };
  } catch {
    return { digest, offset }; // lost or unreadable, which the server reports
  }
}

function earlierLists(records) {
  return records
    .filter((each, n) => each.sites && records.findIndex(({ sites }) => sites === each.sites) === n)
    .map(({ time, id, count, first, set_aside }) => ({
      id,
      count,
      first,
      set_aside,
      time: new Date(time).toLocaleString(),
    }));
}

// Sends the wanted record, else this tab's, else the newest, with the first piece of each of its files.
async function send(tab, wanted) {
  const records = newestFirst(await read("records"));
  if (!records.length) return;
  const usable = records.filter((each) => wanted || !each.set_aside);
  const record = usable.find(({ id }) => id === (wanted ?? sessionStorage.getItem(TAB_RECORD))) ?? usable[0];
  const found = { asked_for: Boolean(wanted), others: earlierLists(records) };
  if (record) {
    found.record = { ...record, gave_up: !wanted && record.attempts >= MOST_ATTEMPTS };
    for (const name of FILES) found.record[name] = record[name] ? await piece(record[name], 0) : null;
    if (FILES.some((name) => found.record[name]?.size > PIECE_BYTES)) {
      tab.attempting = record.id;
      await amend(record.id, { attempts: (record.attempts ?? 0) + 1 }).catch(() => {}); // a full store still reads
    }
    sessionStorage.setItem(TAB_RECORD, record.id);
  }
  tab.waiting = !wanted;
  tab.tell("found", found);
}

// Its files get names of their own, so that the same list can be saved again, whole, beside a damaged copy.
async function setAside(id) {
  const record = await read("records", id);
  if (!record || record.set_aside) return;
  const names = FILES.filter((name) => typeof record[name] === "string");
  const blobs = await Promise.all(names.map((name) => read("files", record[name])));
  const renamed = Object.fromEntries(names.map((name) => [name, `aside-${id}-${name}`]));
  await write((records, files) => {
    for (const [n, name] of names.entries()) files.put(blobs[n], renamed[name]);
    records.put({ ...record, ...renamed, set_aside: true });
  }).catch(() => amend(id, { set_aside: true }));
}

// A file that this visit has not stored itself may be damaged, so it is fetched again.
async function fetched(tab, file) {
  if (!file || (tab.stored.has(file.digest) && (await read("files", file.digest)))) return [];
  const response = await fetch(new URL(file.url, location));
  if (!response.ok) throw new Superseded();
  return [[file.digest, await response.blob()]];
}

function tidy(records, files, all) {
  const sound = all.filter((each) => !each.set_aside);
  const lists = [...new Set(sound.map(({ sites }) => sites))].slice(0, MOST_LISTS);
  const isOld = (each, n) =>
    !lists.includes(each.sites) ||
    (n >= MOST_RECORDS && sound.findIndex(({ sites }) => sites === each.sites) !== n);
  const old = new Set(sound.filter(isOld));
  const named = new Set(
    all.filter((each) => !old.has(each)).flatMap((each) => FILES.map((name) => each[name])),
  );
  for (const { id } of old) records.delete(id);
  files.getAllKeys().onsuccess = ({ target }) => {
    for (const digest of target.result) if (!named.has(digest)) files.delete(digest);
  };
}

async function save(tab, record) {
  const added = (await Promise.all(FILES.map((name) => fetched(tab, record[name])))).flat();
  const id = `${tab.id}-${record.list_number}`; // so that a list outlasts the one that replaces it
  const digests = Object.fromEntries(FILES.map((name) => [name, record[name]?.digest]));
  await write((records, files) => {
    for (const [digest, blob] of added) files.put(blob, digest);
    records.put({ ...record, ...digests, id, time: Date.now() });
    records.getAll().onsuccess = ({ target }) => tidy(records, files, newestFirst(target.result));
  });
  for (const [digest] of added) tab.stored.add(digest);
  sessionStorage.setItem(TAB_RECORD, id);
  document.documentElement.dataset.savedSites = record.count;
}

async function forget() {
  await write((...stores) => {
    for (const store of stores) store.clear();
  });
  delete document.documentElement.dataset.savedSites;
}

async function afterRestoring(tab, unopened) {
  if (tab.attempting) await amend(tab.attempting, { attempts: 0 }).catch(() => {});
  if (unopened && unopened !== tab.unopened) await setAside(unopened).catch(() => {});
  Object.assign(tab, { attempting: undefined, unopened });
}

async function follow(tab, { session, heard, wanted, unopened, request, record }) {
  if (tab.session !== session) {
    // A new visit, or a restarted server. Whatever was saved before stays as it is until that is restored.
    const fresh = { request: undefined, saved: undefined, failed: false, waiting: false, stored: new Set() };
    Object.assign(tab, { session, id: `${Date.now()}-${session}`, ...fresh });
    await send(tab);
  }
  if (wanted) return tab.tell("piece", await piece(wanted.digest, wanted.offset));
  if (tab.waiting && !heard) return;
  await afterRestoring(tab, unopened);
  document.documentElement.dataset.restored = session;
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
      document.documentElement.dataset.restored = data.session;
      // Only work that should have been saved is worth a warning, and only once.
      if (!data.record || tab.failed || error instanceof Superseded) return;
      tab.failed = true;
      tab.tell("failed", error?.name ?? "Error");
    });
}
