// @ts-check
// Runs after the page's own script. It acts as a user would and reports what is then shown.

/** @param {string} selector */
const text = (selector) => document.querySelector(selector)?.textContent ?? "";

/** @type {(string | number)[]} */
const actions = JSON.parse(text("#actions"));

const seen = actions.map((action) => {
  if (typeof action === "number") {
    const slider = /** @type {HTMLInputElement} */ (document.getElementById("slider"));
    slider.value = String(action);
    slider.dispatchEvent(new Event("input"));
  } else {
    document.dispatchEvent(new KeyboardEvent("keydown", { key: action }));
  }
  return {
    title: document.title,
    images: document.images.length,
    position: text("#position"),
    ending: text("#ending"),
    source: text("#source"),
    marked: text("#source mark"),
    store: text("#store"),
    term: text("#term"),
  };
});

const report = document.createElement("script");
report.id = "report";
report.type = "text/plain";
report.textContent = JSON.stringify(seen).replaceAll("<", "\\u003c");
document.body.append(report);
