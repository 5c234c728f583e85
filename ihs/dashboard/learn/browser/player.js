// Draws the frames of ihs/plots/frames.py, and plays them. Text only ever goes into textContent.
const SVG = "http://www.w3.org/2000/svg";

function add(parent, tag, className = "", text = "", style = {}) {
  const element = parent.appendChild(document.createElement(tag));
  Object.assign(element, { className, textContent: text });
  Object.assign(element.style, style);
  return element;
}

function drawLines(field, title, panel) {
  const [least, most] = panel.range;
  const height = (value) => 90 - (80 * (value - least)) / (most - least || 1);
  const picture = field.appendChild(document.createElementNS(SVG, "svg"));
  picture.setAttribute("viewBox", `0 0 ${panel.until} 100`);
  picture.setAttribute("preserveAspectRatio", "none");
  panel.lines.forEach(({ name, colour, values }, index) => {
    const line = picture.appendChild(document.createElementNS(SVG, "polyline"));
    const points = values.map((value, place) => `${place},${height(value)}`);
    line.setAttribute("points", [points[0], ...points].join(" "));
    Object.assign(line.style, { stroke: colour, strokeDasharray: index ? "2 6" : "" });
    add(title, "span", "key", `${index ? "┈" : "━"} ${name}`, { color: colour });
  });
}

function drawPanel(stage, panel, height) {
  const share = (place) => `${(100 * place) / panel.until}%`;
  const whole = add(stage, "div", `panel ${panel.width ?? ""}`);
  const title = add(whole, "div", "title", panel.title);
  const labels = add(whole, "div", "labels");
  panel.rows.forEach((row) => add(labels, "div", "", row, { lineHeight: `${height}px`, height: `${height}px` }));
  const field = add(whole, "div", "field", "", { height: `${height * panel.rows.length}px` });
  for (const [place, text] of panel.ticks) add(add(field, "div", "tick", "", { left: share(place) }), "span", "", text);
  for (const box of panel.boxes) {
    const element = add(field, "div", `box ${box.look}`, box.text, {
      left: share(box.start),
      width: share(box.end - box.start),
      top: `${height * box.row + 2}px`,
      lineHeight: `${height - 4}px`,
      height: `${height - 4}px`,
    });
    element.style.setProperty("--colour", box.colour ?? "transparent");
    element.title = box.hint ?? "";
    if (box.short) element.dataset.short = box.short;
  }
  if (panel.line !== undefined) add(field, "div", "line", "", { left: share(panel.line) });
  if (panel.lines) drawLines(field, title, panel);
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".player");
  // A rerun of the page with the same film must not rewind it.
  const film = JSON.stringify(data);
  if (root.film === film) return;
  root.film = film;
  clearInterval(root.timer);
  root.timer = null;
  root.replaceChildren();

  const last = data.frames.length - 1;
  const controls = add(root, "div", "controls", "", { display: last ? "" : "none" });
  const play = add(controls, "button", "primary", "Play");
  const step = add(controls, "button", "", "Step");
  const rewind = add(controls, "button", "", "Start again");
  const slider = Object.assign(add(controls, "input"), { type: "range", max: last, ariaLabel: "Frame" });
  const count = add(controls, "span", "count");
  const caption = add(root, "div", last ? "caption tall" : "caption");
  const stage = add(root, "div", "stage");

  let isFresh;
  function show(index) {
    slider.value = index;
    isFresh = false;
    count.textContent = `${index + 1} of ${last + 1}`;
    caption.textContent = data.frames[index].caption;
    stage.replaceChildren();
    data.frames[index].panels.forEach((panel) => drawPanel(stage, panel, data.row));
    const cut = [...stage.querySelectorAll("[data-short]")].filter((box) => box.scrollWidth > box.clientWidth);
    cut.forEach((box) => (box.textContent = box.dataset.short));
    if (index === last || !root.isConnected) pause();
  }
  function pause() {
    clearInterval(root.timer);
    root.timer = null;
    play.textContent = "Play";
  }
  const onward = () => show((slider.valueAsNumber + 1) % (last + 1));
  const byHand = (act) => () => (pause(), act());

  play.onclick = () => {
    if (root.timer) return pause();
    play.textContent = "Pause";
    root.timer = setInterval(onward, 1000 * data.seconds);
    // A film opens at the frame that its question is about, and the first Play shows all of it.
    if (isFresh && data.first) show(0);
    else onward();
  };
  step.onclick = byHand(onward);
  rewind.onclick = byHand(() => show(0));
  slider.oninput = byHand(() => show(slider.valueAsNumber));
  show(data.first);
  isFresh = true;
}
