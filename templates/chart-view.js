// What an interactive chart shows: its ECharts options, tooltip and zoom, as functions of a view.
// The layout comes ready-made from reports/internal/chart/options.go, whose types these mirror.
// The page puts this file and chart-input.js into one function, so their names stay private.

/**
 * @typedef {[number, number]} Pair
 * @typedef {{text: string, x: number, y: number, size: number, colour: string, anchor?: number,
 *   turn?: number, bold?: boolean, backed?: boolean}} Label
 * @typedef {{points: Pair[], colour: string, radius?: number, width?: number, dash?: number[]}} Shape
 * @typedef {Label & {series: number, target: Pair, leader?: Shape}} Note
 * @typedef {{min: number, max: number, log?: boolean, percent?: boolean, whole?: boolean, years?: boolean,
 *   categories?: string[], ticks: number[], labels: string[], size: number, turn?: number}} Scale
 * @typedef {[x: number, y: number | null, low?: number | null, high?: number | null]} Row
 * @typedef {{name?: string, type: string, data: Row[], itemStyle: {color: string}, lineStyle?: {width: number},
 *   entry: number, radius: number, dash?: number[], dots?: number[], labels?: string[], interval?: string,
 *   offset?: number, breadth?: number}} Series
 * @typedef {{name?: string, splitLine?: {show: boolean}}} Axis
 * @typedef {{title?: string, grid: Record<"left" | "top" | "width" | "height", string>, xAxis: Axis, yAxis: Axis,
 *   scales: Pair, labels: boolean[], zero?: boolean, guides?: number[], series?: Series[], ends?: Note[], notes?: Note[],
 *   behind?: {name: string, colour: string, bars: [x: number, value: number, left: number, right: number, height: number][]}}} Panel
 * @typedef {{font: string, label: string, axis: string, grid: string, guideDash: number[], tickGap: number,
 *   tickLength: number, leading: number, whiskerWidth: number}} Theme
 * @typedef {{width: number, height: number, theme: Theme, titles?: Label[], scales: Scale[], panels: Panel[],
 *   legend?: {name: string, text: Label, key: Shape[], area: number[]}[]}} Figure
 *
 * ECharts is given shares of each axis, 0 to 1, so that logarithms, categories and extreme sizes
 * are all one case. A view holds the range of shares on show for each scale, and the hidden entries.
 * @typedef {{figure: Figure, ranges: Pair[], hidden: Set<number>}} View
 * @typedef {{panel: Panel, series: Series, index: number}} Spot
 */

const DEEPEST_ZOOM = 200;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/** @type {(v: number, low: number, high: number) => number} */
const clamp = (v, low, high) => Math.max(low, Math.min(high, v));
/** @type {(s: Scale, v: number) => number} */
const warp = (s, v) => (s.log ? Math.log10(v) : v);
/** @type {(s: Scale, v: number) => number} */
const share = (s, v) => clamp((warp(s, v) - warp(s, s.min)) / (warp(s, s.max) - warp(s, s.min)), -1e4, 1e4);
/** @type {(s: Scale, u: number) => number} */
const valueAt = (s, u) => (s.log ? s.min ** (1 - u) * s.max ** u : s.min + u * (s.max - s.min));
/** @type {(figure: Figure) => Pair[]} */
const wholeRanges = (figure) => figure.scales.map(() => [0, 1]);
/** @type {(range: Pair) => boolean} */
const zoomed = ([from, to]) => to - from < 1;
/** @type {(p: Panel) => {left: number, top: number, width: number, height: number}} */
const areaOf = ({ grid }) => ({ left: +grid.left, top: +grid.top, width: +grid.width, height: +grid.height });
/** @type {(view: View, p: Panel) => Series[]} */
const shown = (view, p) => (p.series ?? []).filter((s) => !view.hidden.has(s.entry));

/** Values arrive rounded, so every digit is written. @type {(s: Scale, v: number) => string} */
function written(s, v) {
  if (s.categories?.[v] !== undefined) return s.categories[v];
  const n = +(s.percent ? v * 100 : v).toPrecision(14) + 0;
  const plain = n === 0 || (Math.abs(n) >= 1e-4 && Math.abs(n) < 1e15);
  const text = plain
    ? n.toLocaleString("en-US", { maximumSignificantDigits: 15, useGrouping: !s.years })
    : n.toExponential().replace(/e\+?(.*)/, (_, power) => "×10" + power.replace(/./g, (/** @type {string} */ c) => SUPERSCRIPTS["0123456789-".indexOf(c)]));
  return text.replace("-", "−") + (s.percent ? "%" : "");
}

/** Ticks for a zoomed axis. @type {(s: Scale, range: Pair, length: number, across: boolean) => [number, string][]} */
function ticksWithin(s, [from, to], length, across) {
  const low = valueAt(s, from), high = valueAt(s, to);
  const longest = Math.max(1, ...s.labels.map((l) => l.length));
  if (s.categories) {
    const room = s.turn ? s.size : Math.min(longest * s.size * 0.56 + 6, length / s.ticks.length);
    const every = Math.ceil((room * (high - low)) / length - 1e-6);
    return s.categories.flatMap((name, i) => (i % every ? [] : [[i, s.labels[s.ticks.indexOf(i)] ?? name]]));
  }
  const decades = s.log && high / low > 100;
  const [a, b] = decades ? [Math.log10(low), Math.log10(high)] : [low, high];
  const rough = (b - a) / clamp(length / (across ? (longest + 5) * 7 : 36), 2.5, 8);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(power * ([1, 2, 5].find((d) => d * power >= rough) ?? 10), decades || (s.whole && b - a > 2) ? 1 : 0);
  let values = Array.from({ length: 12 }, (_, k) => (Math.ceil(a / step) + k) * step).map((v) => (decades ? 10 ** v : v));
  if (s.log && !decades && high / low > 6) {
    values = [0, 1, 2].flatMap((k) => [1, 2, 5].map((d) => d * 10 ** (Math.floor(Math.log10(low)) + k)));
  }
  return values.map((v) => [v, written(s, v)]);
}

/** @type {(view: View, p: Panel, side: 0 | 1) => object} */
function axisOption({ figure: { scales, theme }, ranges }, p, side) {
  const s = scales[p.scales[side]], range = ranges[p.scales[side]], across = side === 0;
  /** @type {[number, string][]} */
  const ticks = zoomed(range)
    ? ticksWithin(s, range, across ? areaOf(p).width : areaOf(p).height, across)
    : s.ticks.map((v, i) => [v, s.labels[i]]);
  const labels = new Map();
  for (const [v, text] of ticks) {
    const u = share(s, v);
    if (u > range[0] - 1e-7 && u < range[1] + 1e-7) labels.set(clamp(u, ...range), text);
  }
  // Rich text is on for numbers only, so that braces in a name stay braces.
  const raise = (/** @type {string} */ run) => `{raised|${[...run].map((c) => "0123456789−"[SUPERSCRIPTS.indexOf(c)]).join("")}}`;
  const powers = !s.categories && [...labels.values()].some((text) => /[⁰¹²³⁴-⁹]/.test(text));
  // Zoomed labels with more digits than the margin was made for move inside the axes.
  const inside = !across && [...labels.values()].some((text) => s.labels.every((l) => text.length > l.length + 1));
  const source = across ? p.xAxis : p.yAxis, customValues = [...labels.keys()];
  return {
    ...source, name: "", type: "value", min: range[0], max: range[1], silent: true,
    startValue: s.log ? 0 : share(s, clamp(0, s.min, s.max)),
    axisLine: { show: across, onZero: false, lineStyle: { color: theme.axis } },
    axisTick: { show: across, customValues, length: theme.tickLength, lineStyle: { color: theme.axis } },
    splitLine: { show: source.splitLine?.show ?? true, lineStyle: { color: theme.grid } },
    axisLabel: {
      show: p.labels[side], customValues, inside, showMinLabel: true, showMaxLabel: true, rotate: s.turn ?? 0,
      color: theme.label, fontSize: s.size,
      lineHeight: across && !s.turn ? theme.leading : 1, // or ECharts hides the labels next to the first and last
      margin: across && !s.turn ? theme.tickGap - (theme.leading - s.size) / 2 : theme.tickGap,
      backgroundColor: inside ? "#fff" : undefined,
      rich: powers ? { raised: { fontSize: 0.75 * s.size, padding: [0, 0, 0.55 * s.size, 0] } } : undefined,
      formatter: (/** @type {number} */ u) => (powers ? labels.get(u)?.replace(/[⁰¹²³⁴-⁹⁻]+/, raise) : labels.get(u)) ?? "",
    },
  };
}

/** @type {(view: View, p: Panel, index: number) => object[]} */
function seriesOptions(view, p, index) {
  const { theme, scales } = view.figure, [x, y] = p.scales.map((i) => scales[i]);
  const range = view.ranges[p.scales[0]], pixel = (range[1] - range[0]) / areaOf(p).width;
  const common = { xAxisIndex: index, yAxisIndex: index, silent: true, progressive: 0, emphasis: { disabled: true } };
  const GAP = [NaN, NaN];
  /** @type {(data: number[][], z: number, lineStyle: object, areaStyle?: object) => object} */
  const line = (data, z, lineStyle, areaStyle) => ({ ...common, type: "line", showSymbol: false, data, z, lineStyle, areaStyle });
  /** @type {(level: number, color: string, type?: number[]) => object} */
  const rule = (level, color, type) => line([[0, share(y, level)], [1, share(y, level)]], 3, { color, width: 1, type });
  const options = (p.guides ?? []).map((level) => rule(level, theme.label, theme.guideDash));
  if (p.zero) options.push(rule(0, theme.axis));
  if (p.behind) {
    const outline = p.behind.bars.flatMap(([, , left, right, height]) => [[left, height], [right, height], GAP]);
    options.push(line(outline, 0, { opacity: 0 }, { color: p.behind.colour, opacity: 1, origin: "start" }));
  }
  for (const s of shown(view, p)) {
    /** @type {(row: Row, column: number) => number[]} */
    const at = (row, column) => [share(x, row[0]) + (s.offset ?? 0), share(y, row[column] ?? NaN)];
    const data = s.data.map((row) => at(row, 1));
    const dots = { ...s, ...common, type: "scatter", z: 6, itemStyle: { ...s.itemStyle, opacity: 1 } };
    if (s.type === "bar") options.push({ ...s, ...common, data, z: 2, barGap: "-100%", barWidth: (s.breadth ?? 0) / pixel });
    else if (s.type === "scatter") options.push({ ...dots, data });
    else options.push({ ...line(data, 4, { ...s.lineStyle, color: s.itemStyle.color, type: s.dash, join: "round" }), name: s.name });
    if (s.dots) options.push({ ...dots, data: s.dots.map((i) => data[i]) });
    if (s.interval && s.type === "line") {
      // Each stretch goes out along its highs and back along its lows, so the area under it is the band.
      /** @type {Row[][]} */
      const runs = [[]];
      for (const row of s.data) row[2] === null ? runs.push([]) : runs[runs.length - 1].push(row);
      const outline = runs.flatMap((run) => {
        const edge = (/** @type {number} */ column) =>
          run.flatMap((row) => (run.length > 1 ? [0] : [-3, 3]).map((d) => [at(row, column)[0] + d * pixel, at(row, column)[1]]));
        return [...edge(3), ...edge(2).reverse(), GAP];
      });
      options.push(line(outline, 1, { opacity: 0 }, { color: s.interval, opacity: 1 }));
    } else if (s.interval) {
      const cap = (/** @type {number[]} */ [u, v]) => [[u - s.radius * pixel, v], [u + s.radius * pixel, v], GAP];
      const strokes = s.data.flatMap((row) => [at(row, 2), at(row, 3), GAP, ...cap(at(row, 2)), ...cap(at(row, 3))]);
      options.push(line(strokes, 5, { color: s.interval, width: theme.whiskerWidth }));
    }
  }
  return options;
}

/** The pixel at which shares of a panel's axes are drawn. @type {(view: View, p: Panel, u: number, v: number) => Pair} */
function pixelAt(view, p, u, v) {
  const a = areaOf(p), [x, y] = p.scales.map((i) => view.ranges[i]);
  return [a.left + (a.width * (u - x[0])) / (x[1] - x[0]), a.top + (a.height * (y[1] - v)) / (y[1] - y[0])];
}

/** @type {(view: View, spot: Spot) => Pair} */
function pixelOf(view, { panel, series, index }) {
  const [x, y] = panel.scales.map((i) => view.figure.scales[i]), row = series.data[index];
  return pixelAt(view, panel, share(x, row[0]) + (series.offset ?? 0), share(y, row[1] ?? NaN));
}

/** @type {(p: Panel, at: Pair, slack?: number) => boolean} */
function holds(p, [x, y], slack = 0.5) {
  const a = areaOf(p);
  return x >= a.left - slack && x <= a.left + a.width + slack && y >= a.top - slack && y <= a.top + a.height + slack;
}

/** A panel's labels, moved with their data. @type {(view: View, p: Panel) => (Label & {leader?: Shape})[]} */
function notesOf(view, p) {
  const a = areaOf(p), right = a.left + a.width, all = p.series ?? [];
  const visible = (/** @type {Note} */ n) => n.series < 0 || !view.hidden.has(all[n.series].entry);
  const notes = (p.notes ?? []).filter(visible), ends = (p.ends ?? []).filter(visible);
  if (!p.scales.some((i) => zoomed(view.ranges[i]))) return [...notes, ...ends];
  /** @type {Label[]} */
  const moved = [];
  for (const n of ends) {
    const series = all[n.series], points = series.data.map((_, index) => pixelOf(view, { panel: p, series, index }));
    const beyond = points.findIndex(([x]) => x > right);
    const [[x0, y0], [x1, y1]] = beyond > 0 ? points.slice(beyond - 1) : [points[points.length - 1], [Infinity, 0]];
    const y = y0 + ((y1 - y0) * (right - x0)) / (x1 - x0);
    if (holds(p, [right, y]) && moved.every((m) => Math.abs(m.y - y) > n.size)) moved.push({ text: n.text, size: n.size, colour: n.colour, x: right + 4, y });
  }
  for (const n of notes) {
    const [x, y] = pixelAt(view, p, (n.target[0] - a.left) / a.width, 1 - (n.target[1] - a.top) / a.height);
    const label = { ...n, x: n.series < 0 ? n.x : n.x + x - n.target[0], y: n.y + y - n.target[1] };
    if (holds(p, [label.x, y]) && holds(p, [label.x, label.y])) moved.push(label);
  }
  return moved;
}

/** @type {(view: View) => import("echarts").EChartsCoreOption} */
function optionOf(view) {
  const { theme, panels, titles = [], legend = [] } = view.figure;
  /** @type {(l: Label, opacity?: number) => object} */
  const text = (l, opacity = 1) => ({
    type: "text", x: l.x, y: l.y, z: 7, rotation: ((l.turn ?? 0) * Math.PI) / 180,
    style: {
      text: l.text, fill: l.colour, opacity, font: `${l.bold ? "bold " : ""}${l.size}px ${theme.font}`,
      align: ["left", "center", "right"][l.anchor ?? 0], verticalAlign: "middle", backgroundColor: l.backed ? "#fff" : undefined,
    },
  });
  /** @type {(s: Shape, opacity?: number) => object} */
  const shape = (s, opacity = 1) => ({
    type: s.radius ? "circle" : s.width ? "polyline" : "polygon",
    shape: s.radius ? { cx: s.points[0][0], cy: s.points[0][1], r: s.radius } : { points: s.points },
    style: s.width ? { stroke: s.colour, lineWidth: s.width, lineDash: s.dash, opacity } : { fill: s.colour, opacity },
  });
  return {
    animation: false, backgroundColor: "#fff", textStyle: { fontFamily: theme.font },
    grid: panels.map(areaOf),
    xAxis: panels.map((p) => axisOption(view, p, 0)),
    yAxis: panels.map((p) => axisOption(view, p, 1)),
    series: panels.flatMap((p, i) => seriesOptions(view, p, i)),
    graphic: [
      ...titles.map((l) => text(l)),
      ...legend.flatMap((e, i) => {
        const opacity = view.hidden.has(i) ? 0.3 : 1;
        return [text(e.text, opacity), ...e.key.map((s) => shape(s, opacity))];
      }),
      ...panels.flatMap((p) => notesOf(view, p)).flatMap((n) => (n.leader ? [text(n), shape(n.leader)] : [text(n)])),
    ],
  };
}

/** @type {(panel: Panel, series: Series) => Spot[]} */
const spotsOf = (panel, series) => series.data.flatMap((row, index) => (row[1] === null ? [] : [{ panel, series, index }]));
/** @type {<T>(items: T[], cost: (item: T) => number) => T | undefined} */
const cheapest = (items, cost) => items.reduce((best, item) => (cost(item) < cost(best) ? item : best), items[0]);

/** Lines and bars answer to whatever is above or below the pointer. @type {(view: View, p: Panel, at: Pair) => Spot | undefined} */
function nearest(view, p, [x, y]) {
  /** @type {(spot: Spot, upright: boolean) => number} */
  const distance = (spot, upright) => {
    const at = pixelOf(view, spot);
    return Math.hypot(at[0] - x, upright ? at[1] - y : 0);
  };
  const candidates = shown(view, p).flatMap((s) => {
    const cloud = s.type === "scatter" && !view.figure.scales[p.scales[0]].categories;
    const inView = spotsOf(p, s).filter((spot) => holds(p, [pixelOf(view, spot)[0], areaOf(p).top]));
    return cheapest(inView, (spot) => distance(spot, cloud)) ?? [];
  });
  return cheapest(candidates, (spot) => distance(spot, spot.series.type !== "bar"));
}

/** @type {(parent: Element, tag: string, style: string, text?: string) => HTMLElement} */
function add(parent, tag, style, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.style.cssText = style;
  element.append(text);
  return element;
}

/** Lists the series that have a value at the spot's x, or as many around it as fit. @type {(tip: Element, view: View, spot: Spot, most: number) => void} */
function fillTooltip(tip, view, { panel, series, index }, most) {
  const [x, y] = panel.scales.map((i) => view.figure.scales[i]), at = series.data[index][0];
  const spots = shown(view, panel).flatMap((s) => spotsOf(panel, s).find((o) => (s === series ? o.index === index : s.data[o.index][0] === at)) ?? []);
  const first = clamp(spots.findIndex((o) => o.series === series) - (most >> 1), 0, Math.max(0, spots.length - most));
  const clipped = "overflow:hidden;text-overflow:ellipsis;white-space:nowrap";
  tip.textContent = "";
  if (panel.title) add(tip, "div", `color:${view.figure.theme.label};${clipped}`, panel.title);
  add(tip, "div", "font-weight:bold;overflow-wrap:anywhere", (panel.xAxis.name ? panel.xAxis.name + ": " : "") + written(x, at));
  for (const { series: s, index: i } of spots.slice(first, first + most)) {
    const [, value, low, high] = s.data[i];
    const row = add(tip, "div", `display:flex;gap:6px;align-items:center;font-weight:${s === series && spots.length > 1 ? "bold" : "normal"}`);
    add(row, "span", `flex:none;width:8px;height:8px;border-radius:2px;background:${s.itemStyle.color}`);
    add(row, "span", `flex:auto;${clipped}`, [s.name || panel.yAxis.name, s.labels?.[i]].filter(Boolean).join(": ") + " ");
    const interval = low == null || high == null ? "" : ` (${written(y, low)} to ${written(y, high)})`;
    add(row, "span", "flex:none;margin-left:6px", written(y, value ?? NaN) + interval);
  }
  const behind = panel.behind?.bars.find((bar) => bar[0] === at);
  if (behind) add(tip, "div", `color:${view.figure.theme.label};${clipped}`, `${panel.behind?.name}: ${behind[1].toLocaleString("en-US")}`);
  if (spots.length > most) add(tip, "div", `color:${view.figure.theme.label}`, `and ${spots.length - most} more`);
}

/** Scales a panel's ranges about a pixel, after moving them by some. @type {(view: View, p: Panel, at: Pair, factor: number, shift?: number[]) => void} */
function zoom(view, p, at, factor, shift = [0, 0]) {
  const a = areaOf(p), pivots = [(at[0] - a.left) / a.width, 1 - (at[1] - a.top) / a.height];
  const moves = [shift[0] / a.width, -shift[1] / a.height];
  // Bars keep their whole y axis, because their lengths mean nothing without zero.
  for (const side of p.series?.some((s) => s.type === "bar") ? [0] : [0, 1]) {
    const scale = view.figure.scales[p.scales[side]], [from, to] = view.ranges[p.scales[side]];
    const span = Math.min(1, Math.max((to - from) / factor, scale.categories ? 2 / (scale.max - scale.min) : 1 / DEEPEST_ZOOM));
    const start = clamp(from + (to - from) * (pivots[side] - moves[side]) - span * pivots[side], 0, 1 - span);
    view.ranges[p.scales[side]] = span > 0.999 ? [0, 1] : [start, start + span];
  }
}

/** The spot that an arrow key leads to: along a series, or on to the next series and panel. @type {(view: View, spot: Spot | undefined, key: string) => Spot | undefined} */
function stepped(view, spot, key) {
  const tracks = view.figure.panels
    .flatMap((p) => shown(view, p).map((s) => spotsOf(p, s).filter((o) => holds(p, pixelOf(view, o))).sort((a, b) => s.data[a.index][0] - s.data[b.index][0])))
    .filter((track) => track.length);
  const current = tracks.findIndex((track) => track[0].series === spot?.series);
  if (!spot || current < 0) return tracks[0]?.[0];
  const way = key === "ArrowRight" || key === "ArrowDown" ? 1 : -1, track = tracks[current];
  if (key === "ArrowLeft" || key === "ArrowRight") return track[track.findIndex((o) => o.index === spot.index) + way] ?? spot;
  return cheapest(tracks[current + way] ?? [spot], (o) => Math.abs(o.series.data[o.index][0] - spot.series.data[spot.index][0]));
}
