// What the pages gain from a script. Each of them also works without it.
"use strict";

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// "/" goes to the search box.
addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.matches("input, select")) {
    event.preventDefault();
    document.getElementById("search").focus();
  }
});

// Empty fields stay out of the address, so that it is short enough to share.
addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
}, true);

for (const button of all("[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.onclick = async () => {
    await navigator.clipboard.writeText(button.previousElementSibling.textContent);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 1500);
  };
}

// Pointing at a set or a component lights its blocks.
for (const item of all("[data-members]")) {
  const light = (names) => () => {
    for (const block of all(".block")) block.classList.toggle("lit", names.includes(block.dataset.name));
  };
  item.onpointerenter = item.onfocus = light(JSON.parse(item.dataset.members));
  item.onpointerleave = item.onblur = light([]);
}

// A switch that is set with a pointer redraws at once. Keys step through its choices in peace.
for (const select of all("[data-switches] select")) {
  let typing = false;
  select.onkeydown = () => (typing = true);
  select.onpointerdown = () => (typing = false);
  select.onchange = () => typing || select.form.requestSubmit();
}

// Lets the picture be dragged, pinched and scrolled. It opens with the node `start` in view.
function panAndZoom(stage, svg, start) {
  const { width, height } = svg.viewBox.baseVal;
  const whole = () => Math.min(stage.clientWidth / width, stage.clientHeight / height, 1.6) * 0.95;
  const view = { x: width / 2, y: height / 2, scale: whole() }; // its centre, and pixels to a unit

  function draw() {
    view.x = Math.min(Math.max(view.x, 0), width);
    view.y = Math.min(Math.max(view.y, 0), height);
    const [w, h] = [stage.clientWidth / view.scale, stage.clientHeight / view.scale];
    svg.setAttribute("viewBox", `${view.x - w / 2} ${view.y - h / 2} ${w} ${h}`);
  }
  function pan(dx, dy) {
    view.x -= dx / view.scale;
    view.y -= dy / view.scale;
    draw();
  }
  function fromCentre(x, y) {
    const box = svg.getBoundingClientRect();
    return [x - box.x - box.width / 2, y - box.y - box.height / 2];
  }
  function zoom(factor, [x, y] = [0, 0]) {
    const scale = Math.min(Math.max(view.scale * factor, whole() / 2), 5);
    view.x += x / view.scale - x / scale;
    view.y += y / view.scale - y / scale;
    view.scale = scale;
    draw();
  }
  function reveal(node) {
    const box = node.getBoundingClientRect();
    const [x, y] = fromCentre(box.x + box.width / 2, box.y + box.height / 2);
    const out = (offset, size, room) => (2 * Math.abs(offset) + size > room ? -offset : 0);
    pan(out(x, box.width, stage.clientWidth), out(y, box.height, stage.clientHeight));
  }

  const keys = {
    "+": () => zoom(1.3),
    "=": () => zoom(1.3),
    "-": () => zoom(1 / 1.3),
    0: () => (Object.assign(view, { x: width / 2, y: height / 2, scale: whole() }), draw()),
    ArrowLeft: () => pan(60, 0),
    ArrowRight: () => pan(-60, 0),
    ArrowUp: () => pan(0, 60),
    ArrowDown: () => pan(0, -60),
  };
  stage.addEventListener("keydown", (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  for (const button of all("[data-key]", stage)) button.onclick = keys[button.dataset.key];
  stage.querySelector(".zoom").hidden = false;

  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 500)), fromCentre(event.clientX, event.clientY));
  }, { passive: false });

  const pointers = new Map();
  let travelled = 0;
  svg.onpointerdown = (event) => {
    if (event.button) return;
    pointers.set(event.pointerId, event);
    travelled = 0;
  };
  addEventListener("pointermove", (now) => {
    const before = pointers.get(now.pointerId);
    if (!before) return;
    pointers.set(now.pointerId, now);
    const gap = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    const other = [...pointers.values()].find((each) => each !== now);
    travelled += gap(before, now);
    if (other) zoom(gap(now, other) / (gap(before, other) || 1), fromCentre(other.clientX, other.clientY));
    else pan(now.clientX - before.clientX, now.clientY - before.clientY);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, (event) => pointers.delete(event.pointerId));
  }
  svg.ondragstart = () => false;
  // The click that ends a drag chooses nothing.
  svg.addEventListener("click", (event) => {
    if (event.detail && travelled > 5) event.preventDefault(), event.stopImmediatePropagation();
  }, true);
  svg.addEventListener("focusin", ({ target }) => target.matches(".node:focus-visible") && reveal(target));

  // A large diagram opens at a size that can be read, not whole.
  if (view.scale < 0.58) view.scale = 0.95;
  draw();
  if (start) reveal(start);
  new ResizeObserver(draw).observe(stage);
}

// Choosing a node lights all that is above and below it, and shows its systems.
function choosing(svg, start) {
  const nodes = all(".node", svg);
  const edges = all(".edge", svg);

  function reached(place, from, to) {
    const found = new Set([place]);
    for (const each of found) {
      for (const { dataset } of edges) if (dataset[from] === each) found.add(dataset[to]);
    }
    return found;
  }
  function choose(node) {
    const place = node?.dataset.place;
    const [above, below] = [reached(place, "lower", "upper"), reached(place, "upper", "lower")];
    const mark = (element, side) => {
      element.classList.remove("chosen", "above", "below", "apart");
      if (node) element.classList.add(side);
    };
    const side = (low, high) => (above.has(low) ? "above" : below.has(high) ? "below" : "apart");
    for (const each of nodes) mark(each, each === node ? "chosen" : side(each.dataset.place, each.dataset.place));
    for (const each of edges) mark(each, side(each.dataset.lower, each.dataset.upper));
    for (const panel of all(".panel")) panel.hidden = panel.id !== `panel-${place ?? "none"}`;
    document.getElementById("key").hidden = !node;
    for (const key of all("#key span")) key.firstChild.textContent = all(`.node.${key.className}`, svg).length;
  }
  function chooseAndRemember(node) {
    choose(node);
    const address = new URL(location);
    if (node) address.searchParams.set("node", node.dataset.id);
    else address.searchParams.delete("node");
    history.replaceState(null, "", address);
  }

  svg.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    chooseAndRemember(event.target.closest(".node"));
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && chooseAndRemember(null));
  choose(start);
}

const stage = document.getElementById("stage");
if (stage) {
  const svg = stage.querySelector("svg");
  const start = all(".node", svg).find((node) => node.dataset.id === stage.dataset.chosen);
  panAndZoom(stage, svg, start);
  choosing(svg, start);
}
