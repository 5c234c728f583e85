// Taps and drags on the Gantt chart's bars. `_fullLayout` is private to plotly.js, and is read only
// in `plotUnder`.

const DRAG_PIXELS = 6;
const NEAR_PIXELS = 4;

function plotUnder(event, key) {
  const area = event.target.closest?.(`.st-key-${key} .draglayer`);
  const plot = area?.closest(".js-plotly-plot");
  if (!plot) return null;
  const { xaxis, yaxis } = plot._fullLayout;
  const box = plot.querySelector(".nsewdrag").getBoundingClientRect();
  return {
    bars: plot.data[0],
    value: (base) => xaxis.d2c(base),
    left: (value) => box.left + xaxis.c2p(value),
    at: (left) => xaxis.p2c(left - box.left),
    top: (row) => box.top + yaxis.c2p(row),
    row: (top) => Math.round(yaxis.p2c(top - box.top)),
    range: xaxis.range.map((end) => xaxis.r2c(end)),
  };
}

function barAt(view, x, y) {
  const { bars } = view;
  const row = view.row(y);
  let found = null;
  bars.y.forEach((own, index) => {
    if (own !== row) return;
    const start = view.value(bars.base[index]);
    const [left, right] = [view.left(start), view.left(start + bars.x[index])];
    const distance = Math.max(left - x, x - right, 0);
    if (distance <= (found?.distance ?? NEAR_PIXELS)) found = { index, left, right, row, distance };
  });
  if (!found) return null;
  // Work that pauses has several bars, and starts with the first.
  const [job, , operation] = bars.customdata[found.index];
  const first = bars.customdata.findIndex((facts) => facts[0] === job && facts[2] === operation);
  return { ...found, job, operation, first: view.left(view.value(bars.base[first])) };
}

function newGhost(view, bar) {
  const ghost = document.body.appendChild(document.createElement("div"));
  ghost.style.cssText = `position:fixed;z-index:999999;pointer-events:none;opacity:.8;
    box-sizing:border-box;border:2px solid #2f7ed8;border-radius:2px`;
  ghost.style.background = view.bars.marker.color[bar.index];
  ghost.style.width = `${Math.max(bar.right - bar.left, 6)}px`;
  ghost.style.height = `${view.top(0.42) - view.top(-0.42)}px`;
  return ghost;
}

export default function ({ data, setTriggerValue }) {
  const stop = new AbortController();
  const on = (type, listener) =>
    document.addEventListener(type, listener, { capture: true, signal: stop.signal });
  let held = null;
  const release = () => {
    held?.ghost?.remove();
    held = null;
  };

  // Plotly would take a swipe for zooming, and a press on a bar too.
  for (const type of ["touchstart", "touchmove", "touchend"]) {
    on(type, (event) => plotUnder(event, data.chart) && event.stopPropagation());
  }
  on("mousedown", (event) => held && event.stopPropagation());

  on("pointerdown", (event) => {
    const view = event.button === 0 && plotUnder(event, data.chart);
    const bar = view && barAt(view, event.clientX, event.clientY);
    held = bar ? { view, bar, x: event.clientX, y: event.clientY } : null;
    if (held && event.pointerType === "mouse") event.preventDefault();
  });
  on("pointermove", (event) => {
    if (!held) return;
    const { view, bar, x, y } = held;
    if (!held.ghost && Math.hypot(event.clientX - x, event.clientY - y) < DRAG_PIXELS) return;
    if (event.pointerType === "touch") return release();
    held.ghost ??= newGhost(view, bar);
    held.ghost.style.left = `${bar.left + event.clientX - x}px`;
    held.ghost.style.top = `${view.top(view.row(event.clientY) - 0.42)}px`;
  });
  on("pointerup", (event) => {
    if (!held) return;
    const { view, bar, x, ghost } = held;
    const shift = event.clientX - x;
    const drop = ghost && {
      row: view.row(event.clientY),
      start: Math.abs(shift) < DRAG_PIXELS ? null : view.at(bar.first + shift),
    };
    setTriggerValue("act", { job: bar.job, operation: bar.operation, range: view.range, ...drop });
    release();
  });
  on("pointercancel", release);
  on("keydown", (event) => event.key === "Escape" && release());
  return () => {
    release();
    stop.abort();
  };
}
