// The notebook's page: it joins the bar's buttons to Jupyter, and to the student's work.

import * as bar from "./bar.js";
import { notebookAddress, pageAddress, redirectLinks } from "./links.js";
import { nameOf, Published, Work } from "./work.js";

const { part } = bar;
const SAVE_DELAY = 500; // milliseconds from a change to its saving
const query = new URLSearchParams(location.search);
const heading = location.hash;
const ARRIVALS = {
  fresh: "This is a fresh copy. Your earlier work is unchanged.",
  upload: "This is the notebook that you uploaded. Nothing was replaced.",
  clash: "Another tab had changed this notebook, so your changes here went into this new copy.",
};

let places, published;
let python = { state: "starting" }; // the last report from python.js
let showProgress = () => {};

/** What can be done before Jupyter starts. */
export async function prepare(where) {
  places = where;
  bar.setUp(places.storage);
  new BroadcastChannel(places.channel).onmessage = ({ data }) => {
    python = data;
    if (python.state === "failed") bar.showFailure(python);
    showProgress();
  };
  published = await Published.at(places.live);
  await published.get(query.get("path")); // so that Jupyter finds no older edition in the cache
}

async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 50));
  return condition();
}

function open(path, why) {
  location.href = `${notebookAddress(places.live, path)}&why=${why}`;
}

/** Save soon after each change, and one save at a time. Returns a function that saves now. */
function keepSaved(work) {
  const { context } = work;
  let timer = null;
  let queue = Promise.resolve();
  let unsaved = false;
  let asked = false;

  async function saveOnce() {
    try {
      const path = await work.save();
      unsaved = timer !== null;
      context.model.dirty = false;
      if (!unsaved) part("saved").textContent = work.untouched ? "" : "Saved in this browser";
      if (path && !asked) navigator.storage?.persist?.(); // or a full disk may evict the work
      asked ||= Boolean(path);
      if (path && path !== context.path) open(path, "clash");
    } catch (error) {
      part("saved").textContent = "Not saved";
      bar.notify(`This browser could not save your work (${error.name}). Press Download now.`);
    }
  }
  function save() {
    clearTimeout(timer);
    timer = null;
    return (queue = queue.then(saveOnce));
  }

  context.model.contentChanged.connect(() => {
    if (!unsaved && !work.untouched) part("saved").textContent = "Saving…";
    unsaved = true;
    timer ??= setTimeout(save, SAVE_DELAY);
  });
  document.addEventListener("visibilitychange", () => unsaved && save());
  addEventListener("beforeunload", (event) => {
    if (!unsaved || !work.edited) return;
    save();
    event.preventDefault();
  });
  context.save = save; // Jupyter's own Save then takes the same care
  return save;
}

/** Run and stop the notebook's code, and say what is happening. Returns "Run all". */
function controlPython({ sessionContext, content }) {
  let ready = false;
  let running = 0;
  let idle = "Press Run all to pick up where you left off.";

  showProgress = () => {
    if (python.state === "failed") return;
    if (python.state === "loading") bar.showLoading(python);
    else if (!ready) bar.showState("loading", "Starting Python…");
    else if (running || sessionContext.session?.kernel?.status === "busy") {
      bar.showState("busy", "Running… If it never ends, press Stop.");
    } else bar.showState("ready", idle);
  };
  async function connect() {
    ready = false;
    showProgress();
    await sessionContext.ready;
    await sessionContext.session.kernel.info;
    ready = true;
    showProgress();
  }
  // Jupyter's own command would scroll to the last cell, away from what the student is reading.
  async function runAll() {
    running += 1;
    await sessionContext.ready;
    const cells = content.widgets.filter((cell) => cell.model.type === "code");
    const runs = cells.map((cell) => cell.constructor.execute(cell, sessionContext));
    idle = "Python is ready.";
    // Jupyter never answers the cells that wait behind an error.
    for (const [index, run] of runs.entries()) {
      const reply = await run.catch(() => null);
      if (reply?.content.status === "error") {
        idle = "A cell has an error, and those below it have not run.";
        content.scrollToItem(content.widgets.indexOf(cells[index]));
        for (const cell of cells.slice(index + 1)) cell.model.clearExecution();
        break;
      }
    }
    running -= 1;
    showProgress();
  }
  // A browser cannot interrupt Python, only end it and start another.
  async function stop() {
    ready = false;
    showProgress();
    await sessionContext.restartKernel();
    idle = "Stopped. Your code is kept. Mend it, then press Run all.";
    await connect();
  }

  sessionContext.statusChanged.connect(() => showProgress());
  part("run").onclick = runAll;
  part("stop").onclick = stop;
  connect();
  return runAll;
}

function offerFiles(work, save) {
  part("download").onclick = () => {
    bar.notify(`Your browser has saved ${work.download()} with your downloads.`);
  };
  part("fresh").onclick = async () => {
    await save();
    await work.freshCopy().then(
      (path) => open(path, "fresh"),
      (error) => bar.notify(`Could not make a fresh copy: ${error.message}.`),
    );
  };
  part("upload").onclick = () => part("file").click();
  part("file").onchange = async () => {
    const [file] = part("file").files;
    part("file").value = "";
    await save();
    try {
      const path = await work.upload(file);
      if (path.endsWith(".ipynb")) open(path, "upload");
      else bar.notify(`Your code can now read the file as "${nameOf(path)}".`);
    } catch (error) {
      bar.notify(`Could not take ${file.name}: ${error.message}. Nothing was changed.`);
    }
  };
}

async function describeCopies(work) {
  const pieces = Object.hasOwn(ARRIVALS, query.get("why")) ? [ARRIVALS[query.get("why")], " "] : [];
  query.delete("why");
  history.replaceState(null, "", `?${query}${heading}`);
  if (work.outdated) {
    pieces.push(
      "The site has a newer edition of this notebook. Your work is kept, and Fresh copy opens " +
        "the new edition beside it. ",
    );
  }
  const copies = await work.copies();
  if (copies.length) pieces.push(`You are in ${nameOf(work.context.path)}. You also have:`);
  for (const path of copies) {
    pieces.push(" ", bar.link(nameOf(path), notebookAddress(places.live, path)));
  }
  if (pieces.length) bar.notify(...pieces);
}

/** Keep the linked heading at the top while outputs grow above it, until the reader moves. */
function holdHeading(panel) {
  const name = decodeURIComponent(heading.slice(1));
  const show = () => {
    const headings = [...panel.node.querySelectorAll("[data-jupyter-id]")];
    headings.find((node) => node.dataset.jupyterId === name)?.scrollIntoView();
  };
  const timer = setInterval(show, 250);
  for (const event of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(event, () => clearInterval(timer), { capture: true, once: true });
  }
}

export async function run() {
  const app = await until(() => window.jupyterapp);
  const { contents } = app.serviceManager;
  redirectLinks(contents, places, query.get("path"));
  await app.started;
  try {
    await contents.get(query.get("path") || "no notebook");
  } catch (error) {
    bar.showState("failed", "The notebook did not open.");
    bar.notify(
      "Either the site has no such notebook, or this browser lets it store nothing. Allow this " +
        `site to store data, or go back to the book and follow its link. (${error.message ?? error})`,
    );
    return;
  }
  const panel = await until(() => app.shell.currentWidget?.context && app.shell.currentWidget);
  await panel.context.ready;

  const work = await Work.open(panel.context, contents, published);
  const save = keepSaved(work);
  const runAll = controlPython(panel);
  offerFiles(work, save);
  if (work.latest) part("book").href = pageAddress(places.site, work.source);
  for (const button of part("bar").querySelectorAll("nav button")) button.disabled = false;
  part("fresh").disabled = !work.latest;
  await describeCopies(work);

  if (heading) holdHeading(panel);
  // The student's own code waits to be asked: it may be the endless loop that they just fled.
  if (work.untouched) await runAll();
}
