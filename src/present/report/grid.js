// An example or a test as a grid with a time slider. A cell is a pair of numbers. An atom of a cell is a
// mark, one of two cells a link or an edge, and one of a cell and a number is a mark at that time. The trace
// is such a predicate of the context, whether given or derived, and the moves are those of the observations.

const SIDE = 40;
const MOST_TILES = 2500;
const SHOWN_LAYERS = 4;
const SHOWN_LINKS = 12;
const PAIR = String.raw`\w*\((-?\d+),(-?\d+)\)`;
const PLACED = new RegExp(String.raw`^([^()]+)\(${PAIR}(?:,(?:(-?\d+)|${PAIR}))?\)\.?$`);

/** Those of the atoms that have a place, as {name, x, y, time, to}. */
function placed(atoms) {
  return atoms.map((atom) => PLACED.exec(atom)).filter(Boolean).map(([, name, x, y, time, toX, toY]) => ({
    name,
    x: Number(x),
    y: Number(y),
    time: time && Number(time),
    to: toX && { x: Number(toX), y: Number(toY) },
  }));
}

const isTimed = (atom) => atom.time !== undefined;
const cellKey = (cell) => `${cell.x},${cell.y}`;
const joinsNeighbours = ({ x, y, to }) => to && Math.abs(to.x - x) + Math.abs(to.y - y) === 1;
const midpoint = ({ x, y, to }) => ({ x: (x + to.x) / 2, y: (y + to.y) / 2 });

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(key(item))) groups.set(key(item), []);
    groups.get(key(item)).push(item);
  }
  return groups;
}

function extent(values) {
  return values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]);
}

/** What there is to draw; null if it is no grid. */
function sceneOf(map, shown) {
  const context = placed([...shown.context, ...(shown.derived ?? [])]);
  const walker = (context.find((atom) => atom.name === "agent_at" && isTimed(atom)) ?? context.find(isTimed))?.name;
  const isStep = (atom) => atom.name === walker && isTimed(atom);
  const trace = [...map, ...context].filter(isStep).sort((a, b) => a.time - b.time);
  const missing = new Set(shown.missing);
  const moves = {
    right: placed(shown.inclusions.filter((atom) => !missing.has(atom))),
    missing: placed(shown.missing),
    extra: placed(shown.extra),
  };
  const marks = [...map, ...context].filter((atom) => !isStep(atom));
  const active = [...trace, ...Object.values(moves).flat()];
  if (active.length === 0) return null;
  const cells = [...active, ...marks.flatMap((atom) => (atom.to ? [atom, atom.to] : [atom]))];
  const [xs, ys] = [extent(cells.map((cell) => cell.x)), extent(cells.map((cell) => cell.y))];
  if ((xs[1] - xs[0] + 1) * (ys[1] - ys[0] + 1) > MOST_TILES) return null;
  const tiles = [...groupBy(cells, cellKey).values()].map(([cell]) => cell);
  // What holds of every cell, or joins most of them, says nothing in a picture.
  const layers = [...groupBy(marks, (atom) => atom.name)]
    .map(([name, atoms]) => ({ name, atoms, isEdges: atoms.every(joinsNeighbours) }))
    .filter(({ atoms, isEdges }) => {
      if (isEdges) return groupBy(atoms, (atom) => cellKey(midpoint(atom))).size < tiles.length * 0.6;
      return isTimed(atoms[0]) || atoms.length < tiles.length / (atoms[0].to ? 2 : 1);
    });
  const times = [...new Set(active.filter(isTimed).map((atom) => atom.time))].sort((a, b) => a - b);
  return { walker, trace, moves, layers, tiles, times, xs, ys };
}

function square(kind, inset) {
  const side = SIDE - 2 * inset;
  return svg("rect", { class: kind, x: -side / 2, y: -side / 2, width: side, height: side, rx: 5 });
}

const colourOf = (layer) => `var(--mark${layer % 6})`;
const agentShape = () => svg("circle", { class: "agent", r: 9 });
const crossShape = () => svg("path", { class: "bad-move", d: "M-8-8L8 8M8-8L-8 8" });

/** Each layer has a shape, and a corner of the cell to show it in. */
function markShape(layer, scale) {
  const shapes = ["M-4-4H4V4H-4Z", "M0-5L5 4H-5Z", "M0-5L5 0L0 5L-5 0Z", "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "M0 5L5-4H-5Z"];
  const [x, y] = scale === 1 ? [[-10, -10], [10, -10], [10, 10], [-10, 10]][layer % 4] : [0, 0];
  return svg("path", { d: shapes[layer % 5], style: `fill:${colourOf(layer)}`, transform: `translate(${x} ${y}) scale(${scale})` });
}

function edgeShape(layer, isUpright) {
  return svg("path", { class: "edge", style: `stroke:${colourOf(layer)}`, d: isUpright ? "M0-18V18" : "M-18 0H18" });
}

function linkShape(layer, [x1, y1], [x2, y2]) {
  const bend = `${(x1 + x2) / 2 + (y2 - y1) / 6} ${(y1 + y2) / 2 - (x2 - x1) / 6}`;
  return [
    svg("path", { class: "link", style: `stroke:${colourOf(layer)}`, d: `M${x1} ${y1}Q${bend} ${x2} ${y2}` }),
    svg("circle", { cx: x2, cy: y2, r: 3.5, style: `fill:${colourOf(layer)}` }),
  ];
}

/** `hidden` has the names of the layers that are switched off. */
function drawScene(scene, time, isTest, hidden) {
  /** @type {(cell: {x: number, y: number}) => [number, number]} */
  const point = (cell) => [(cell.x - scene.xs[0] + 0.5) * SIDE, (scene.ys[1] - cell.y + 0.5) * SIDE];
  const at = (cell, shape, title) =>
    svg("g", { transform: `translate(${point(cell)})`, "data-cell": cellKey(cell) }, shape, svg("title", {}, `${title} (${cellKey(cell)})`));
  const now = (atoms) => atoms.filter((atom) => !isTimed(atom) || atom.time === time);
  const mark = (atom, layer) => {
    if (scene.layers[layer].isEdges) return at(midpoint(atom), edgeShape(layer, atom.y === atom.to.y), atom.name);
    return atom.to ? linkShape(layer, point(atom), point(atom.to)) : at(atom, markShape(layer, 1), atom.name);
  };
  const line = (kind, steps) => svg("polyline", { class: kind, points: steps.map(point).join(" ") });
  const [width, height] = [scene.xs, scene.ys].map(([least, most]) => (most - least + 1) * SIDE);
  const labels = ([least, most]) => range(least, most).filter((value) => most - least < 20 || value % 5 === 0);
  return svg(
    "svg",
    { class: "grid", viewBox: `-20 0 ${width + 20} ${height + 16}`, role: "img", "aria-label": "The grid" },
    labels(scene.xs).map((x) => svg("text", { x: point({ x, y: 0 })[0], y: height + 13, "text-anchor": "middle" }, x)),
    labels(scene.ys).map((y) => svg("text", { x: -5, y: point({ x: 0, y })[1] + 4, "text-anchor": "end" }, y)),
    scene.tiles.map((cell) => at(cell, square("tile", 1.5), "cell")),
    Object.entries(scene.moves).map(([kind, atoms]) =>
      now(atoms).map((atom) => at(atom, square(`move ${isTest && kind === "missing" ? "extra" : kind}`, 2.5), atom.name))),
    scene.layers.map(({ name, atoms }, layer) => !hidden.has(name) && now(atoms).map((atom) => mark(atom, layer))),
    line("trace future", scene.trace.filter((step) => step.time >= time)),
    line("trace", scene.trace.filter((step) => step.time <= time)),
    isTest && now(scene.moves.missing).map((atom) => at(atom, crossShape(), "first bad move")),
    now(scene.trace).map((step) => at(step, agentShape(), step.name)),
  );
}

function gridLegend(scene, isTest, hidden, redraw) {
  const moves = isTest
    ? [legendEntry(square("move right", 3), "predicted"), legendEntry([square("move extra", 3), crossShape()], "first bad move")]
    : [
        legendEntry(square("move right", 3), "given and predicted"),
        legendEntry(square("move missing", 3), "only given"),
        legendEntry(square("move extra", 3), "only predicted"),
      ];
  const layers = scene.layers.map(({ name, atoms, isEdges }, layer) => {
    const checkbox = html("input", { type: "checkbox" });
    checkbox.checked = !hidden.has(name);
    checkbox.onchange = () => {
      hidden[checkbox.checked ? "delete" : "add"](name);
      redraw();
    };
    if (isEdges) return legendEntry(edgeShape(layer, true), name, checkbox);
    return legendEntry(atoms[0].to ? linkShape(layer, [-16, 8], [16, -4]) : markShape(layer, 2.6), name, checkbox);
  });
  return [
    html("div", { class: "legend" }, scene.walker && legendEntry(svg("g", { transform: "scale(1.7)" }, agentShape()), scene.walker), moves),
    layers.length > 0 && html("div", { class: "legend" }, layers),
  ];
}

/** Remembers from one example to the next which layers are shown: of many, those that the rules name. */
class Grids {
  constructor(map, rules) {
    this.map = placed(map);
    this.words = new Set(rules.join(" ").split(/[^\w'-]+/));
    this.known = new Set();
    this.hidden = new Set();
  }

  /** The board and its legend; null if there is no grid. It opens at the time of the first fault. */
  draw(shown, isTest) {
    const scene = sceneOf(this.map, shown);
    if (!scene) return null;
    for (const { name, atoms, isEdges } of scene.layers.filter((layer) => !this.known.has(layer.name))) {
      this.known.add(name);
      const isTangle = atoms[0].to && !isEdges && atoms.length > SHOWN_LINKS;
      if (isTangle || (!this.words.has(name) && scene.layers.length > SHOWN_LAYERS)) this.hidden.add(name);
    }
    const [firstFault] = extent([...scene.moves.missing, ...scene.moves.extra].filter(isTimed).map((atom) => atom.time));
    const last = scene.times.length - 1;
    const start = scene.times.includes(firstFault) ? scene.times.indexOf(firstFault) : Math.floor(last / 2);
    const slider = html("input", { type: "range", min: 0, max: last, value: start, "aria-label": "Time" });
    const [picture, clock] = [html("div", {}), html("output", {})];
    const redraw = () => {
      const time = scene.times[slider.value];
      picture.replaceChildren(drawScene(scene, time, isTest, this.hidden));
      clock.textContent = `time ${time} of ${scene.times[last]}`;
    };
    slider.oninput = redraw;
    redraw();
    return {
      board: html("div", { class: "board" }, picture, last >= 0 && html("div", { class: "clock" }, clock, slider)),
      legend: gridLegend(scene, isTest, this.hidden, redraw),
    };
  }
}
