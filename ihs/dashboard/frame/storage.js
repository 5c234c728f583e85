// The browser's side of saved work. Python sends one request at a time, and each gets a reply.

const NAME = "ihs-scheduler";
const STORE = "work";
const SPARED = `${NAME} spared`;
const EXPERIMENT = `${NAME} experiment`;
// Notes by which other tabs learn that something was stored, or that all was forgotten.
const CHANGED = `${NAME} changed`;
const FORGOTTEN = `${NAME} forgotten`;
const MOST_SHOPS = 20;
const MOST_VERSIONS = 5;
const REPEAT_MS = 3000;
const WATCH_MS = 1000;
const RETRY_MS = [100, 400];
const TEXTS = ["name", "family", "digest", "kind", "about", "content"];
const FAILURES = { QuotaExceededError: "full", SecurityError: "blocked" };

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const newMark = () => `${Date.now()} ${Math.random()}`;

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = request.onblocked = () => reject(request.error);
  });

async function inStore(mode, work) {
  const opening = indexedDB.open(NAME, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await done(opening);
  try {
    const transaction = database.transaction(STORE, mode);
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return (await Promise.all([work(transaction.objectStore(STORE)), ended]))[0];
  } finally {
    database.close();
  }
}

// The small notes of where one was are a convenience, so their failure is no fault.
function note(place, key, value) {
  try {
    if (value === undefined) return JSON.parse(window[place].getItem(key));
    if (value === null) window[place].removeItem(key);
    else window[place].setItem(key, JSON.stringify(value));
  } catch {}
  return null;
}

const spared = () => [note("localStorage", SPARED)].flat().filter(Boolean);

async function records(store) {
  const [ids, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
  const field = (value, key, type) => (typeof value?.[key] === type ? value[key] : undefined);
  return ids
    .map((id, index) => ({
      id,
      at: field(values[index], "at", "number") ?? 0,
      ...Object.fromEntries(
        TEXTS.map((key) => [key, field(values[index], key, "string")]),
      ),
    }))
    .sort((a, b) => b.at - a.at);
}

const forgetting = () => String(note("localStorage", FORGOTTEN) ?? "");

// It changes whenever the storage does, and is cheap to get since no record is read.
const stamp = async (store) =>
  JSON.stringify([note("localStorage", CHANGED), forgetting(), await done(store.getAllKeys())]);

async function list(store) {
  const two = "2-digit";
  const style = { day: "numeric", month: "short", hour: two, minute: two, second: two };
  const marks = { stamp: await stamp(store), forgetting: forgetting() };
  const lines = (await records(store)).map(({ content, name, about, ...line }) => ({
    ...line,
    name: name?.slice(0, 200),
    about: about?.slice(0, 60),
    when: line.at ? new Date(line.at).toLocaleString("en-GB", style) : "",
  }));
  return { lines, ...marks };
}

// Out go the record that this one grew from, unless another tab has changed it, and the oldest
// of its kind.
function outdated(all, record, [oldId, oldAt]) {
  const versions = new Map([[record.family, 1]]);
  const safe = new Set([record.id, ...spared()]);
  return all.filter(({ id, at, family, content, kind = "" }) => {
    if (safe.has(id) || !family || !content || kind !== record.kind) return false;
    if (id === oldId && at === oldAt) return true;
    if (!kind && content === record.content) return true;
    if (!versions.has(family) && versions.size >= MOST_SHOPS) return true;
    versions.set(family, (versions.get(family) ?? 0) + 1);
    return versions.get(family) > MOST_VERSIONS;
  });
}

const capped = (content, most) =>
  typeof content !== "string" ? null : content.length > most || content;

// Without this a browser may clear the storage when its disk runs low. It may ask the visitor.
let hasAskedToPersist = false;
function askToPersist() {
  if (!hasAskedToPersist) navigator.storage?.persist?.().catch(() => {});
  hasAskedToPersist = true;
}

const ACTIONS = {
  greet: ({ most }) =>
    inStore("readonly", async (store) => {
      const listed = await list(store);
      const recipes = {};
      for (const { id } of listed.lines.filter(({ kind }) => kind === "recipes")) {
        recipes[id] = capped((await done(store.get(id))).content, most);
      }
      return {
        ...listed,
        recipes,
        tab: note("sessionStorage", NAME),
        last: note("localStorage", NAME),
        experiment: note("sessionStorage", EXPERIMENT),
      };
    }),
  pause: ({ ms }) => sleep(ms).then(() => ({})),
  // It ends when the storage has changed, or after `ms`. No event tells of a cleared database.
  async watch({ stamp: known, ms }, isWanted) {
    const until = Date.now() + (ms ?? Infinity);
    while (isWanted() && Date.now() < until) {
      if ((await inStore("readonly", stamp)) !== known) return inStore("readonly", list);
      await sleep(WATCH_MS);
    }
    return {};
  },
  async load({ id, most }) {
    const record = await inStore("readonly", (store) => done(store.get(id)));
    if (record?.kind === "experiment") note("sessionStorage", EXPERIMENT, id);
    return { content: capped(record?.content, most) };
  },
  spare({ id }) {
    note("localStorage", SPARED, [...new Set([...spared(), id])]);
    return {};
  },
  store: ({ record, replaces, forgetting: known }) =>
    inStore("readwrite", async (store) => {
      const all = await records(store);
      if (forgetting() && forgetting() !== known) return list(store);
      // The new record goes in first: if that fails, the old ones stay.
      await done(store.put({ ...record, at: Date.now() }, record.id));
      for (const { id } of outdated(all, record, replaces ?? [])) store.delete(id);
      note("localStorage", CHANGED, newMark());
      if (record.kind === "experiment") note("sessionStorage", EXPERIMENT, record.id);
      askToPersist();
      return { ...(await list(store)), stored: true };
    }),
  forget() {
    note("localStorage", FORGOTTEN, newMark());
    for (const key of [NAME, EXPERIMENT]) note("sessionStorage", key, null);
    for (const key of [NAME, SPARED, CHANGED]) note("localStorage", key, null);
    return inStore("readwrite", async (store) => {
      await done(store.clear());
      return list(store);
    });
  },
};

// Storage may fail for a moment, as when a browser has closed its database behind our back.
async function answer(request, isWanted) {
  for (const wait of [...RETRY_MS, null]) {
    try {
      return await ACTIONS[request.do](request, isWanted);
    } catch (error) {
      if (wait === null) {
        return { failure: FAILURES[error?.name] ?? ("indexedDB" in window ? "failed" : "blocked") };
      }
      await sleep(wait);
    }
  }
}

async function rescue(id) {
  const value = await inStore("readonly", (store) => done(store.get(id)));
  const link = document.createElement("a");
  let content = JSON.stringify(value);
  link.download = "saved-work.json";
  try {
    content = Uint8Array.from(atob(value.content.toString()), (letter) => letter.charCodeAt(0));
    link.download += ".gz";
  } catch {}
  link.href = URL.createObjectURL(new Blob([content]));
  link.click();
}

export default function ({ data, parentElement, setTriggerValue }) {
  const state = (window.ihsStorage ??= {});
  const button = parentElement.querySelector("button");
  button.hidden = !data.unreadable;
  button.onclick = () => rescue(data.unreadable);
  if (data.place) {
    note("sessionStorage", NAME, data.place);
    if (data.place.id) note("localStorage", NAME, data.place);
  }

  state.send = (reply) => setTriggerValue("reply", reply);
  const turn = data.request?.turn;
  if (turn === state.turn) return;
  state.turn = turn;
  clearInterval(state.timer);
  if (!turn) return;
  answer(data.request, () => state.turn === turn).then((reply) => {
    // A reply is lost if the connection is down, or if it meets a click.
    const send = () => state.send({ ...reply, turn });
    if (state.turn !== turn) return;
    state.timer = setInterval(send, REPEAT_MS);
    send();
  });
}
