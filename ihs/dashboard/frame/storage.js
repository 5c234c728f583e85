// The browser's side of saved work. Python sends one request at a time, and each gets a reply.

const NAME = "ihs-scheduler";
const STORE = "work";
const SPARED = `${NAME} spared`;
const MOST_SHOPS = 20;
const MOST_VERSIONS = 5;
const PAUSE_MS = 150;
const REPEAT_MS = 3000;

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
        ["name", "family", "digest", "content"].map((key) => [key, field(values[index], key, "string")]),
      ),
    }))
    .sort((a, b) => b.at - a.at);
}

async function lines(store) {
  const style = { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" };
  return (await records(store)).map(({ content, name, ...line }) => ({
    ...line,
    name: name?.slice(0, 200),
    when: line.at ? new Date(line.at).toLocaleString("en-GB", style) : "",
  }));
}

// Out go the record that this one grew from, unless another tab has changed it, and the oldest.
function outdated(all, record, [oldId, oldAt]) {
  const versions = new Map([[record.family, 1]]);
  const safe = new Set([record.id, ...spared()]);
  return all.filter(({ id, at, family, content }) => {
    if (safe.has(id) || !family || !content) return false;
    if ((id === oldId && at === oldAt) || content === record.content) return true;
    if (!versions.has(family) && versions.size >= MOST_SHOPS) return true;
    versions.set(family, (versions.get(family) ?? 0) + 1);
    return versions.get(family) > MOST_VERSIONS;
  });
}

const ACTIONS = {
  list: async () => ({
    lines: await inStore("readonly", lines),
    tab: note("sessionStorage", NAME),
    last: note("localStorage", NAME),
  }),
  pause: () => new Promise((resolve) => setTimeout(resolve, PAUSE_MS, {})),
  async load({ id, most }) {
    const content = (await inStore("readonly", (store) => done(store.get(id))))?.content;
    return { content: typeof content !== "string" ? null : content.length > most || content };
  },
  spare({ id }) {
    note("localStorage", SPARED, [...new Set([...spared(), id])]);
    return {};
  },
  store: ({ record, replaces }) =>
    inStore("readwrite", async (store) => {
      for (const { id } of outdated(await records(store), record, replaces ?? [])) store.delete(id);
      await done(store.put({ ...record, at: Date.now() }, record.id));
      return { lines: await lines(store) };
    }),
  async forget() {
    note("sessionStorage", NAME, null);
    for (const key of [NAME, SPARED]) note("localStorage", key, null);
    await inStore("readwrite", (store) => done(store.clear()));
    return { lines: [] };
  },
};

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
  Promise.resolve(data.request)
    .then(ACTIONS[data.request.do])
    .catch((error) => ({ failure: error?.name === "QuotaExceededError" ? "full" : "blocked" }))
    .then((reply) => {
      // A reply is lost if the connection is down, or if it meets a click.
      const send = () => state.send({ ...reply, turn });
      if (state.turn !== turn) return;
      state.timer = setInterval(send, REPEAT_MS);
      send();
    });
}
