// Starts each of JupyterLite's pages, with the settings that depend on where the site is served.

const live = new URL("../", import.meta.url);
const site = new URL("../", live);

// The name of the storage is a format: students' work is found by it. See docs/browser.md.
const storage = `bootlab-work-1 ${site.pathname}`;

// Python reports its progress on this channel, which is this tab's alone.
const channel = `bootlab-${Math.random().toString(36).slice(2)}`;

// A forced reload bypasses the service worker, through which Python reaches the student's files.
const worker = await navigator.serviceWorker?.getRegistration(live).catch(() => null);
const bypassed = worker?.active && !navigator.serviceWorker.controller;
if (bypassed && !sessionStorage.getItem("bootlab-reloaded")) {
  sessionStorage.setItem("bootlab-reloaded", "yes");
  location.reload();
  await new Promise(() => {});
}
if (worker) sessionStorage.removeItem("bootlab-reloaded");

const isNotebook = document.body.dataset.notebook === "notebooks";
const page = isNotebook ? await import("./page.js") : null;
await page?.prepare({ live, site, storage, channel });

// This reads JupyterLite's settings into the page. The application starts in a later task.
await import("../config-utils.js");
const element = document.getElementById("jupyter-config-data");
const config = JSON.parse(element.textContent);
config.contentsStorageName = storage;
config.settingsStorageName = config.workspacesStorageName = `bootlab-settings ${site.pathname}`;
Object.assign(config.litePluginSettings["@jupyterlite/pyodide-kernel-extension:kernel"], {
  pyodideUrl: new URL(`bootlab/python.js?channel=${channel}`, live).href,
  // python.js loads these, so the kernel need not look for them.
  loadPyodideOptions: {
    packages: ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython"],
  },
});
element.textContent = JSON.stringify(config);

await page?.run();
