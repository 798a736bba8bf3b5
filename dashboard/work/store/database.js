// The IndexedDB database. "records" has the work, and "files" the lists and footprints that records name by
// digest. A record goes only when the visitor deletes it, and a file when no record names it.

export const FILES = ["sites", "existing", "footprints"];

function done(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = ({ target }) => reject(target.error);
  });
}

let connection;

function database() {
  if (!connection) {
    const opening = indexedDB.open("sgdc", 1);
    opening.onupgradeneeded = () => {
      opening.result.createObjectStore("records", { keyPath: "id" });
      opening.result.createObjectStore("files");
    };
    connection = done(opening);
  }
  return connection;
}

// Runs `task(records, files)` as one transaction, and gives its result once that is stored.
// The task may wait for the database, and for nothing else.
async function transact(mode, task) {
  try {
    const transaction = (await database()).transaction(["records", "files"], mode);
    const working = task(transaction.objectStore("records"), transaction.objectStore("files"));
    working.catch(() => transaction.abort()).catch(() => {}); // it may have been aborted already
    const [result] = await Promise.all([working, done(transaction)]);
    return result;
  } catch (error) {
    connection = undefined; // the browser may have closed it
    throw error;
  }
}

// Every record, the one that changed last first.
export async function allRecords() {
  const all = await transact("readonly", (records) => done(records.getAll()));
  return all.sort((a, b) => b.time - a.time);
}

// The same for two records that hold the same work, whatever is selected in it.
export function contentOf({ sites, existing, footprints, settings, set_aside }) {
  return JSON.stringify([sites ?? null, existing ?? null, footprints ?? null, settings, Boolean(set_aside)]);
}

async function dropUnnamedFiles(records, files) {
  const all = await done(records.getAll());
  const named = new Set(all.flatMap((record) => FILES.map((name) => record[name])));
  for (const digest of await done(files.getAllKeys())) {
    if (!named.has(digest)) files.delete(digest);
  }
}

// Stores a record, with the files in the map `added`. Gives false, and stores nothing, if it lacks a file.
// They are ArrayBuffers, since Safari's private windows are reported to refuse Blobs.
export function putRecord(record, added) {
  return transact("readwrite", async (records, files) => {
    for (const digest of FILES.map((name) => record[name])) {
      if (digest && !added.has(digest) && !(await done(files.getKey(digest)))) return false;
    }
    for (const [digest, content] of added) files.put(content, digest);
    records.put(record);
    await dropUnnamedFiles(records, files);
    return true;
  });
}

// Copies a record as it is now to a new id, and gives the copy; undefined if there is no such record.
export function copyRecord(id, newId) {
  return transact("readwrite", async (records) => {
    const original = await done(records.get(id));
    if (!original) return undefined;
    const copy = { ...original, id: newId };
    records.put(copy);
    return copy;
  });
}

export function deleteRecords(ids) {
  return transact("readwrite", async (records, files) => {
    for (const id of ids) records.delete(id);
    await dropUnnamedFiles(records, files);
  });
}

// Marks a record that could not be opened, and its copies, so that they are opened only on request.
// Their files get names of their own, so that the same list can be saved again, whole, beside a damaged one.
export function setAside(id) {
  return transact("readwrite", async (records, files) => {
    const damaged = await done(records.get(id));
    if (!damaged || damaged.set_aside) return;
    const renamed = {};
    for (const name of FILES.filter((each) => typeof damaged[each] === "string")) {
      renamed[name] = `aside-${id}-${name}`;
      files.put(await done(files.get(damaged[name])), renamed[name]);
    }
    for (const record of await done(records.getAll())) {
      if (contentOf(record) === contentOf(damaged)) records.put({ ...record, ...renamed, set_aside: true });
    }
  });
}

// A file as a Blob; undefined if it is lost. Releases 1.1 and 1.2 stored Blobs, which this takes too.
export async function storedFile(digest) {
  const content = await transact("readonly", (_, files) => done(files.get(digest))).catch(() => undefined);
  return content && new Blob([content]);
}
