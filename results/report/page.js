// @ts-check
// Adds values, hiding and sorting to a page that is whole without them.
"use strict";

/**
 * A spot is a place with a value; see interactive.go.
 * @typedef {{x: number, y: number, panel: number, series: number, heading: string, value: string, rx: number, ry: number}} Spot
 * @typedef {{series: string[], panels: string[][], spots: [number, number, number, number, string, string, number?, number?][]}} Meanings
 */

const tip = /** @type {HTMLElement} */ (document.getElementById("tip"));
/** How near the pointer must be to a spot, in CSS pixels. */
const reach = 48;
/** Whether the keys were used since the pointer last moved. Scrolling under it then hides no tip. */
let pointerRests = false;

/** @param {string} tag @param {string} className @param {...(Node|string)} children */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function hideTip() {
  tip.hidden = true;
  document.querySelector(".ring.on")?.classList.remove("on");
}

/** Puts the tip beside a place in the window or, failing that, above it. @param {DOMPoint} at */
function placeTip(at) {
  const gap = 16, room = document.documentElement.clientWidth, { offsetWidth: width, offsetHeight: height } = tip;
  let left = at.x + gap + width < room ? at.x + gap : at.x - gap - width;
  let top = Math.max(0, Math.min(at.y - height / 2, innerHeight - height));
  if (left < 0) {
    left = Math.max(0, Math.min(at.x - width / 2, room - width));
    top = at.y > height + gap ? at.y - gap - height : at.y + gap;
  }
  tip.style.left = `${left + scrollX}px`;
  tip.style.top = `${top + scrollY}px`;
}

/** @param {SVGSVGElement} svg @param {Element} figure holds the svg and its twin for a phone */
function enliven(svg, figure) {
  /** @type {Meanings} */
  const meanings = JSON.parse(svg.dataset.meanings ?? "");
  /** @type {Spot[]} */
  const spots = meanings.spots.map(([x, y, panel, series, heading, value, rx = 0, ry = 0]) => ({ x, y, panel, series, heading, value, rx, ry }));
  const ring = /** @type {SVGCircleElement} */ (svg.querySelector(".ring"));
  /** @type {Spot|undefined} */
  let current;

  function visible() {
    const hidden = [...svg.querySelectorAll("[data-key].off")].map((key) => Number(key.getAttribute("data-key")));
    return spots.filter((s) => !hidden.includes(s.series));
  }

  /** @param {Spot} spot @param {boolean} chosen */
  function row(spot, chosen) {
    const mark = svg.querySelector(`[data-series="${spot.series}"] path`), swatch = element("i", "");
    if (mark) swatch.style.background = getComputedStyle(mark)[mark.hasAttribute("fill") ? "fill" : "stroke"];
    const name = element("span", "", meanings.series[spot.series]);
    return element("div", chosen ? "row chosen" : "row", swatch, name, element("span", "", spot.value));
  }

  /** Shows a spot's value, and those of other series at the same place. @param {Spot|undefined} spot */
  function show(spot) {
    hideTip();
    current = spot;
    if (!spot) return;
    const [title, headingName, valueName] = meanings.panels[spot.panel];
    /** @param {...string} parts */
    const line = (...parts) => parts.filter(Boolean).join(": ");
    tip.replaceChildren(element("div", "about", title), element("div", "", line(headingName, spot.heading)));
    if (meanings.series[spot.series] && meanings.series[spot.series] !== spot.heading) {
      const alike = visible().filter((s) => s.panel === spot.panel && s.heading === spot.heading && (s === spot || s.series !== spot.series));
      tip.append(element("div", "about", valueName), ...alike.map((s) => row(s, s === spot)));
    } else {
      tip.append(element("div", "chosen", line(valueName, spot.value)));
    }
    ring.setAttribute("cx", String(spot.x));
    ring.setAttribute("cy", String(spot.y));
    ring.classList.add("on");
    tip.hidden = false;
    placeTip(new DOMPoint(spot.x, spot.y).matrixTransform(svg.getScreenCTM() ?? undefined));
  }

  /** Shows a spot that a key chose, and scrolls the page to keep it in sight. @param {Spot|undefined} spot */
  function follow(spot) {
    if (spot) {
      const { y } = new DOMPoint(spot.x, spot.y).matrixTransform(svg.getScreenCTM() ?? undefined);
      const margin = Math.min(80, innerHeight / 4);
      scrollBy(0, Math.min(0, y - margin) + Math.max(0, y + margin - innerHeight));
      pointerRests = true;
    }
    show(spot);
  }

  /** @param {MouseEvent} event */
  function point(event) {
    const toScreen = svg.getScreenCTM();
    if (!toScreen || /** @type {Element} */ (event.target).closest("[data-key]")) return show(undefined);
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen.inverse());
    let nearest, least = reach / toScreen.a;
    for (const s of visible()) {
      const distance = Math.hypot(Math.max(0, Math.abs(s.x - at.x) - s.rx), Math.max(0, Math.abs(s.y - at.y) - s.ry));
      if (distance < least) [nearest, least] = [s, distance];
    }
    if (nearest !== current || tip.hidden) show(nearest);
  }

  /** Left and right go from spot to spot; up and down, from line to line. @param {KeyboardEvent} event */
  function step(event) {
    const move = { ArrowRight: 1, ArrowLeft: -1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!move || event.target !== svg) return;
    event.preventDefault();
    let stops = visible();
    const from = current ?? stops[0];
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      /** @type {Map<string, Spot>} the spot of each line that is nearest across the page */
      const lines = new Map();
      for (const s of stops) {
        const line = `${s.panel} ${s.series}`, rival = lines.get(line);
        if (!rival || s === from || Math.abs(s.x - from.x) < Math.abs(rival.x - from.x)) lines.set(line, s);
      }
      stops = [...lines.values()];
    }
    follow(stops.at((stops.indexOf(from) + move) % stops.length));
  }

  if (spots.length > 0) {
    svg.tabIndex = 0;
    svg.setAttribute("role", "group");
    svg.addEventListener("pointermove", point);
    svg.addEventListener("click", point);
    svg.addEventListener("keydown", step);
    svg.addEventListener("focus", () => svg.matches(":focus-visible") && follow(visible()[0]));
    svg.addEventListener("blur", hideTip);
    svg.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && !pointerRests && hideTip());
  }

  for (const key of /** @type {NodeListOf<SVGGElement>} */ (svg.querySelectorAll("[data-key]"))) {
    const n = key.dataset.key;
    const toggle = () => {
      const off = !key.classList.contains("off");
      for (const part of figure.querySelectorAll(`[data-key="${n}"], [data-series="${n}"]`)) {
        part.classList.toggle("off", off);
        if (part.hasAttribute("data-key")) part.setAttribute("aria-pressed", String(!off));
      }
    };
    key.tabIndex = 0;
    key.setAttribute("role", "button");
    key.setAttribute("aria-pressed", "true");
    key.addEventListener("click", toggle);
    key.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      toggle();
    });
  }
}

/** Returns what a cell sorts by: a number, text, or null if it has no value. @param {HTMLTableCellElement} cell */
function sortKey(cell) {
  const text = cell.textContent ?? "";
  if (cell.dataset.order) return Number(cell.dataset.order);
  if (cell.classList.contains("label") || cell.querySelector(".badge")) return text;
  const number = parseFloat(text.replaceAll(",", ""));
  return Number.isNaN(number) ? null : number;
}

/** Makes each heading a button that sorts up, then down, then not at all. @param {HTMLTableElement} table */
function makeSortable(table) {
  const body = table.tBodies[0], rows = [...body.rows], headings = [...table.rows[0].cells];
  const collator = new Intl.Collator("en", { numeric: true });
  headings.forEach((heading, column) => {
    const button = element("button", "", ...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const was = heading.getAttribute("aria-sort");
      const direction = was === null ? 1 : was === "ascending" ? -1 : 0;
      for (const h of headings) h.removeAttribute("aria-sort");
      const keyed = rows.map((row) => ({ row, key: sortKey(row.cells[column]) }));
      if (direction !== 0) {
        heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
        keyed.sort(({ key: a }, { key: b }) => {
          if (a === null || b === null) return Number(a === null) - Number(b === null);
          return direction * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b)));
        });
      }
      body.append(...keyed.map((k) => k.row));
    });
  });
}

/**
 * Lines up the columns that name a table's rows, which stay in sight as it scrolls. If they would
 * leave too little room for the numbers, they scroll too.
 * @param {HTMLTableElement} table
 */
function pinLabels(table) {
  const headings = [...table.rows[0].cells].filter((cell) => cell.classList.contains("label"));
  table.style.setProperty("--labels", String(headings.length));
  const lineUp = () => {
    const widths = headings.map((heading) => heading.getBoundingClientRect().width);
    const loose = widths.reduce((a, b) => a + b, 0) > 0.75 * (table.parentElement?.clientWidth ?? 0);
    table.classList.toggle("loose", loose);
    let left = 0;
    widths.forEach((width, column) => {
      for (const row of table.rows) row.cells[column].style.left = loose ? "" : `${left}px`;
      left += width;
    });
  };
  lineUp();
  const observer = new ResizeObserver(lineUp);
  for (const watched of [table.parentElement ?? table, ...headings]) observer.observe(watched);
}

for (const figure of document.querySelectorAll("figure")) {
  for (const svg of figure.querySelectorAll("svg")) enliven(svg, figure);
}
document.querySelectorAll("table").forEach(makeSortable);
document.querySelectorAll("table").forEach(pinLabels);
document.addEventListener("pointermove", () => (pointerRests = false), true);
document.addEventListener("keydown", (event) => event.key === "Escape" && hideTip());
document.addEventListener("pointerdown", (event) => /** @type {Element} */ (event.target).closest("svg") || hideTip());
addEventListener("resize", hideTip);
document.body.classList.add("live");
