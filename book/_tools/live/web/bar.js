// What the bar above a notebook shows. Its markup is in bar.html.

export const part = (name) => document.getElementById(`bootlab-${name}`);

const NAMES = { scipy: "SciPy" };
const megabytes = (bytes) => Math.max(1, Math.round(bytes / 1e6));

/** Say what Python is doing. `state` is for styles and tests, and `share` draws a progress bar. */
export function showState(state, text, share) {
  part("bar").dataset.state = state;
  if (part("status").textContent !== text) part("status").textContent = text;
  // A bar with no value is animated, and on a slow machine that takes time away from Python.
  part("progress").hidden = share === undefined;
  part("progress").value = share ?? 0;
}

export function showLoading({ what, total, done }) {
  const text = `Loading ${NAMES[what] ?? what} (about ${megabytes(total)} MB)…`;
  showState("loading", text, done === undefined ? undefined : done / total);
}

export function showFailure({ host, outside, reason }) {
  const remedy = outside
    ? `If your network blocks ${host}, try another network, or ask your instructor for the ` +
      "offline site (make offline)."
    : "If that does not help, try a recent Chrome, Edge, Firefox or Safari.";
  showState("failed", "Python did not load.");
  notify(
    `Python could not be loaded from ${host} (${reason}). Check your connection and reload ` +
      `this page: your work is safe. ${remedy} Or `,
    link("work on your own computer", "../../book/exercises.html#on-your-own-computer"),
    ".",
  );
}

export function link(text, href) {
  return Object.assign(document.createElement("a"), { textContent: text, href });
}

/** Show a message until it is closed. Strings stay text, whatever a file's name holds. */
export function notify(...pieces) {
  const notice = part("notice").content.firstElementChild.cloneNode(true);
  notice.querySelector("p").append(...pieces);
  notice.querySelector("button").onclick = () => notice.remove();
  for (const other of part("notices").children) {
    if (other.textContent === notice.textContent) other.remove();
  }
  part("notices").append(notice);
}

export function setUp(storage) {
  const key = `${storage} tip read`;
  try {
    part("tip").hidden = Boolean(localStorage.getItem(key));
  } catch {} // a browser that refuses storage shows the tip every time
  part("tip").querySelector("button").onclick = () => {
    part("tip").hidden = true;
    localStorage.setItem(key, "yes");
  };
  part("help").onclick = () => part("guide").showModal();
  // Jupyter lays itself out again only when the window changes size.
  new ResizeObserver(() => dispatchEvent(new Event("resize"))).observe(part("bar"));
}
