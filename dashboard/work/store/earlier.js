// The list of earlier work on the Settings page. Only opening some needs the server: sync.js does that.

import { allRecords, contentOf, deleteRecords } from "./database.js";
import { openChannel, remember, shownId } from "./tab.js";

const ANSWER_MS = 700;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A button that asks once more.
function confirmed(label, confirmation, onclick) {
  return element("details", {}, element("summary", {}, label), element("button", { onclick }, confirmation));
}

// One record for each distinct piece of work in the store, but for the one on screen.
async function earlierRecords() {
  const records = await allRecords().catch(() => []);
  const seen = new Set(records.filter(({ id }) => id === shownId()).map(contentOf));
  return records.filter((record) => !seen.has(contentOf(record)) && seen.add(contentOf(record)));
}

// The ids of the records that other tabs say, within a moment, that they show.
async function shownInOtherTabs() {
  const ids = [];
  const channel = openChannel();
  channel?.addEventListener("message", ({ data }) => ids.push(...(data.shows ?? [])));
  channel?.postMessage({ asks: true });
  await new Promise((resolve) => setTimeout(resolve, ANSWER_MS));
  channel?.close();
  return ids;
}

// Deletes a record and its copies, but for any that an open tab shows. Gives whether all went.
async function remove(target) {
  const copies = (await allRecords()).filter((record) => contentOf(record) === contentOf(target));
  const inUse = new Set(await shownInOtherTabs());
  await deleteRecords(copies.map(({ id }) => id).filter((id) => !inUse.has(id)));
  return !copies.some(({ id }) => inUse.has(id));
}

async function forgetAll() {
  await deleteRecords((await allRecords()).map(({ id }) => id));
  remember({ own: undefined, apart: undefined });
  delete document.documentElement.dataset.savedSites;
}

// Such as "3/1/2027, 10:05:42 · sites: 2 · Escola Ipê · last change: the order".
function description(record, { words, lang }) {
  const locale = lang === "pt" ? "pt-BR" : undefined;
  const count = words.sites.replace("{count}", Number(record.count).toLocaleString(lang));
  const parts = [
    new Date(record.time).toLocaleString(locale),
    ...(record.sites ? [count, record.first] : [words.settings_only]),
    record.last_change && words.last_change.replace("{change}", () => record.last_change[lang]),
    record.apart && words.apart,
    record.set_aside && words.set_aside,
  ];
  return parts.filter(Boolean).join(" · ");
}

export default function listEarlierWork({ data, parentElement }) {
  const { words } = data;

  function line(record) {
    const open = () => dispatchEvent(new CustomEvent("sgdc-open", { detail: record.id }));
    const erase = async () => draw((await remove(record)) ? "" : words.in_use);
    const text = element("p", { className: "sgdc small" }, description(record, data));
    return element(
      "li",
      {},
      text,
      element("button", { onclick: open }, words.open),
      confirmed(words.delete, words.delete_for_good, erase),
    );
  }

  async function draw(notice) {
    const forget = confirmed(words.forget, words.forget_for_good, () =>
      forgetAll().then(() => draw(words.forgotten)),
    );
    const notices = notice ? [element("p", { className: "sgdc notice info", role: "status" }, notice)] : [];
    parentElement.replaceChildren(
      element("ul", {}, ...(await earlierRecords()).map(line)),
      forget,
      ...notices,
    );
  }

  const redraw = () => draw();
  redraw();
  addEventListener("sgdc-records", redraw);
  return () => removeEventListener("sgdc-records", redraw);
}
