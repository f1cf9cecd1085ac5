// Added by the preview server: reloads the page after a build, and shows a failed build's error over it.
(() => {
  "use strict";

  const shown = document.currentScript?.dataset.version;
  const key = "meritbook-scroll:" + location.pathname;
  const saved = sessionStorage.getItem(key);
  if (saved !== null) {
    sessionStorage.removeItem(key);
    const restore = () => scrollTo(0, Number(saved));
    restore();
    document.fonts.ready.then(restore);
  }

  const panel = document.createElement("pre");
  panel.id = "meritbook-error";
  panel.setAttribute("role", "alert");
  panel.style.cssText = "position:fixed;inset:auto 0 0;z-index:9;max-height:50vh;margin:0;padding:16px 20px;overflow:auto;" +
    "white-space:pre-wrap;background:#611;color:#fff;font:14px/1.5 monospace;border-radius:0";

  new EventSource("/.preview/events").onmessage = (event) => {
    /** @type {{version: string, error: string}} */
    const state = JSON.parse(event.data);
    panel.textContent = state.error;
    if (state.error) {
      document.body.append(panel);
    } else if (state.version === shown) {
      panel.remove();
    } else {
      sessionStorage.setItem(key, String(scrollY));
      location.reload();
    }
  };
})();
