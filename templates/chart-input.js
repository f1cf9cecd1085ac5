// Replaces each static chart by an interactive twin once it is in view and ECharts has loaded.
// ECharts draws; input is handled here, because its own zoom swallows the wheel even without
// Ctrl, and its legend and tooltips cannot be reached by keyboard.

/** @type {(chart: HTMLElement, echarts: typeof import("echarts")) => void} */
function upgrade(chart, echarts) {
  const listeners = new AbortController(), sizes = new ResizeObserver(() => requestAnimationFrame(guarded(fit)));
  const live = add(chart, "div", "position:relative;overflow:hidden;max-width:100%;touch-action:pan-x pan-y;user-select:none;-webkit-user-select:none");
  const stage = add(live, "div", "position:absolute;transform-origin:0 0"), picture = add(stage, "div", "pointer-events:none");
  const controls = add(stage, "div", ""), ring = add(stage, "div", "");
  const plate = "position:absolute;box-sizing:border-box;margin:0;background:#fff;color:#1f2328;border:1px solid #b8bec5;border-radius:4px;font:12px/17px Arial,sans-serif;";
  const reset = add(live, "button", plate + "right:2px;bottom:2px;padding:1px 8px;cursor:pointer;display:none", "Reset zoom");
  const tip = add(live, "div", plate + "padding:5px 8px;width:max-content;max-width:min(100%,380px);text-align:left;pointer-events:none;box-shadow:0 2px 6px #0002;display:none");
  live.className = "chart-live";
  tip.className = "chart-tooltip";
  tip.setAttribute("role", "status");
  picture.setAttribute("aria-hidden", "true");

  /** @type {Record<string, Figure>} */ let figures;
  /** @type {import("echarts").ECharts | undefined} */ let drawing;
  /** @type {View} */ let view;
  /** @type {Spot | undefined} */ let spot;
  /** @type {{panel: Panel, at: Pair, spread: number} | undefined} */ let grip;
  let ratio = 1, frame = 0, byKeyboard = false;

  /** Any failure brings the static chart back. @type {<A extends unknown[]>(action: (...args: A) => void) => (...args: A) => void} */
  const guarded = (action) => (...args) => {
    try {
      if (!listeners.signal.aborted) action(...args);
    } catch (error) {
      listeners.abort();
      sizes.disconnect();
      live.remove();
      chart.classList.remove("live");
      chart.removeAttribute("tabindex");
      chart.setAttribute("role", "img");
      console.warn("A chart stays static:", error);
    }
  };
  /** @type {<K extends keyof HTMLElementEventMap>(target: HTMLElement, type: K, action: (event: HTMLElementEventMap[K]) => void) => void} */
  const on = (target, type, action) => target.addEventListener(type, guarded(action), { signal: listeners.signal, passive: false });

  function draw() {
    cancelAnimationFrame(frame);
    drawing?.setOption(optionOf(view), true);
    reset.style.display = view.ranges.some(zoomed) ? "" : "none";
    select(byKeyboard ? spot : undefined);
  }
  function drawSoon() {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(guarded(draw));
  }
  function unzoom() {
    view.ranges = wholeRanges(view.figure);
    draw();
  }

  /** Takes the place and the layout that the page's own rules give to the static chart. */
  function fit() {
    chart.classList.remove("live");
    live.style.position = "absolute";
    const layout = ["wide", "narrow"].find((name) => chart.querySelector(".chart-" + name)?.clientWidth);
    const outer = chart.querySelector(`.chart-${layout}`)?.getBoundingClientRect();
    const inner = chart.querySelector(`.chart-${layout} svg`)?.getBoundingClientRect();
    live.style.position = "relative";
    if (layout && outer && inner) {
      const figure = figures[layout], { width, height } = figure;
      ratio = inner.width / width;
      Object.assign(live.style, { width: outer.width + "px", height: outer.height + "px" });
      Object.assign(stage.style, { left: inner.left - outer.left + "px", top: inner.top - outer.top + "px", transform: `scale(${ratio})` });
      select(undefined);
      if (view?.figure !== figure) {
        view = { figure, ranges: wholeRanges(figure), hidden: view?.hidden ?? new Set() };
        drawing?.dispose();
        drawing = echarts.init(picture, null, { renderer: "svg", width, height });
        addLegend();
        draw();
      }
    }
    chart.classList.toggle("live", Boolean(view));
  }

  /** Lays a clear button over each entry that ECharts draws. */
  function addLegend() {
    controls.textContent = "";
    view.figure.legend?.forEach(({ name, area: [left, top, width, height] }, i) => {
      const button = add(controls, "button", `position:absolute;left:${left - 2}px;top:${top}px;width:${width + 4}px;height:${height}px;margin:0;padding:0;border:0;background:none;cursor:pointer`);
      button.title = name;
      button.setAttribute("aria-label", name);
      button.setAttribute("aria-pressed", String(!view.hidden.has(i)));
      on(button, "click", () => {
        if (!view.hidden.delete(i)) view.hidden.add(i);
        button.setAttribute("aria-pressed", String(!view.hidden.has(i)));
        spot = undefined;
        draw();
      });
    });
  }

  /** @param {Spot | undefined} chosen */
  function select(chosen) {
    spot = chosen;
    tip.style.display = ring.style.display = spot ? "" : "none";
    if (!spot) return;
    const a = areaOf(spot.panel), at = pixelOf(view, spot), y = clamp(at[1], a.top, a.top + a.height);
    ring.style.cssText = `position:absolute;left:${at[0] - 6}px;top:${y - 6}px;box-sizing:border-box;width:12px;height:12px;border:2px solid #1f2328;border-radius:50%;box-shadow:0 0 0 1px #fff;pointer-events:none`;
    ring.style.display = holds(spot.panel, at) ? "" : "none";
    fillTooltip(tip, view, spot, clamp(Math.floor(live.clientHeight / 17) - 5, 1, 12));
    const { offsetWidth: width, offsetHeight: height } = tip, [left, top] = [stage.offsetLeft + at[0] * ratio, stage.offsetTop + y * ratio];
    const beside = [left + 14, left - 14 - width].find((x) => x >= 0 && x + width <= live.clientWidth);
    const level = beside !== undefined ? top - height / 2 : top > live.clientHeight / 2 ? top - 14 - height : top + 14;
    tip.style.left = clamp(beside ?? left - width / 2, 0, live.clientWidth - width) + "px";
    tip.style.top = clamp(level, 0, live.clientHeight - height) + "px";
  }

  /** @type {(event: {clientX: number, clientY: number}) => Pair} */
  function pointer(event) {
    const { left, top } = stage.getBoundingClientRect();
    return [(event.clientX - left) / ratio, (event.clientY - top) / ratio];
  }
  const panelAt = (/** @type {Pair} */ at) => view.figure.panels.find((p) => holds(p, at, 6));
  /** @param {PointerEvent} event */
  function hover(event) {
    const at = pointer(event), panel = panelAt(at);
    byKeyboard = false;
    select(panel && nearest(view, panel, at));
  }
  /** Follows a mouse or two fingers; the first call only takes hold. @type {(at: Pair, spread: number) => void} */
  function drag(at, spread) {
    const panel = grip?.panel ?? panelAt(at);
    if (grip) {
      zoom(view, grip.panel, at, spread / grip.spread, [at[0] - grip.at[0], at[1] - grip.at[1]]);
      drawSoon();
    }
    grip = panel && { panel, at, spread };
  }

  on(live, "pointerdown", (event) => {
    grip = undefined;
    hover(event);
  });
  on(live, "pointermove", (event) => {
    if (event.pointerType === "touch") return;
    if (event.buttons === 1 && view.ranges.some(zoomed)) drag(pointer(event), 1);
    else hover(event);
  });
  on(live, "pointerleave", (event) => event.pointerType === "touch" || select(undefined));
  on(live, "pointercancel", () => select(undefined));
  on(live, "touchmove", (event) => {
    if (event.touches.length !== 2 || !event.cancelable) return;
    const [a, b] = [...event.touches].map(pointer);
    drag([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], Math.hypot(a[0] - b[0], a[1] - b[1]) || 1);
    event.preventDefault();
  });
  on(live, "wheel", (event) => {
    const at = pointer(event), panel = panelAt(at);
    if (!panel || !(event.ctrlKey || event.metaKey)) return; // a pinch on a touchpad arrives as Ctrl and the wheel
    event.preventDefault();
    zoom(view, panel, at, Math.exp(-clamp(event.deltaY * (event.deltaMode ? 16 : 1), -30, 30) / 100));
    drawSoon();
  });
  on(live, "dblclick", unzoom);
  on(reset, "click", () => {
    chart.focus({ preventScroll: true });
    unzoom();
  });
  on(chart, "blur", () => select(undefined));
  on(chart, "keydown", (event) => {
    const { key } = event, factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5, "−": 1 / 1.5 }[key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // Up and down go on scrolling the page until left or right has picked a point.
    if (key === "ArrowLeft" || key === "ArrowRight" || (key.startsWith("Arrow") && spot && byKeyboard)) {
      byKeyboard = true;
      select(stepped(view, spot, key));
    } else if (factor) {
      const panel = spot?.panel ?? view.figure.panels[0], a = areaOf(panel);
      zoom(view, panel, spot ? pixelOf(view, spot) : [a.left + a.width / 2, a.top + a.height / 2], factor);
      draw();
    } else if (key === "0") unzoom();
    else if (key === "Escape") select(undefined);
    else return;
    event.preventDefault();
  });

  guarded(() => {
    figures = JSON.parse(chart.querySelector(".chart-options")?.textContent ?? "");
    fit();
    sizes.observe(chart);
    addEventListener("resize", guarded(fit), { signal: listeners.signal });
    chart.tabIndex = 0;
    chart.setAttribute("role", "group"); // an image would hide its buttons from screen readers
  })();
}

function start() {
  const { echarts } = /** @type {{echarts?: typeof import("echarts")}} */ (/** @type {unknown} */ (window));
  // Until the library loads, the name finds the script element whose id it is.
  if (typeof echarts?.init !== "function" || !window.IntersectionObserver || !window.ResizeObserver) return false;
  const sightings = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting || !(target instanceof HTMLElement) || target.querySelector(".chart-live")) continue;
      sightings.unobserve(target);
      upgrade(target, echarts);
    }
  });
  for (const options of document.querySelectorAll(".chart > .chart-options")) {
    if (options.parentElement) sightings.observe(options.parentElement);
  }
  return true;
}

if (!start()) document.getElementById("echarts")?.addEventListener("load", start);
