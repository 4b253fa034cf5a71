// Runs in the kernel's worker. JupyterLite takes this module for Pyodide's own, and gets a Python
// that has bootlab, loads other packages at their first import, and tells the page how it is doing.

import { limitPrinting } from "./printing.js";

const folder = new URL("../python/", import.meta.url);
const page = new BroadcastChannel(new URL(import.meta.url).searchParams.get("channel"));

async function fetchFresh(address) {
  const response = await fetch(address, { cache: "no-cache" });
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  return response;
}

/** Report the bytes that have arrived, out of a map from address to size. */
function watchDownloads(sizes) {
  const total = [...sizes.values()].reduce((a, b) => a + b);
  let done = 0;
  const report = () =>
    page.postMessage({ state: "loading", what: "Python, NumPy and matplotlib", total, done });
  const observer = new PerformanceObserver((list) => {
    for (const { name } of list.getEntries()) done += sizes.get(name) ?? 0;
    report();
  });
  observer.observe({ type: "resource" });
  report();
  return observer;
}

/** Pyodide's own form of the list of packages. With no `imports`, it loads none by itself. */
function lockFile({ info, packages }) {
  const entries = Object.entries(packages).map(([name, { file_name, sha256 }]) => {
    const version = file_name.split("/").pop().split("-")[1];
    const rest = { depends: [], imports: [], install_dir: "site", package_type: "package" };
    return [name, { name, version, file_name, sha256, ...rest }];
  });
  return { info, packages: Object.fromEntries(entries) };
}

/** Fetch a wheel while Python waits, as an import must. Returns undefined if that fails. */
function download(name, address, size) {
  page.postMessage({ state: "loading", what: name, total: size });
  try {
    const request = new XMLHttpRequest();
    request.open("GET", new URL(address, folder), false);
    request.responseType = "arraybuffer";
    request.send();
    return request.status === 200 ? new Uint8Array(request.response) : undefined;
  } catch {
    return undefined;
  } finally {
    page.postMessage({ state: "loaded" });
  }
}

export async function loadPyodide(options) {
  let source = folder;
  let downloads;
  try {
    const plan = await (await fetchFresh(new URL("python.json", folder))).json();
    source = new URL(plan.pyodide, folder);
    const packages = Object.keys(plan.packages).filter((name) => !plan.onDemand.includes(name));
    const sizes = new Map();
    for (const [file, { size }] of Object.entries(plan.core)) {
      sizes.set(new URL(file, source).href, size);
    }
    for (const { file_name, size } of packages.map((name) => plan.packages[name])) {
      sizes.set(new URL(file_name, folder).href, size);
    }
    downloads = watchDownloads(sizes);

    // Pyodide waits for ever if one of these fails, so fetch them first. It finds them cached.
    await Promise.all(
      ["pyodide.asm.wasm", "python_stdlib.zip"].map(async (file) => {
        const response = await fetch(new URL(file, source));
        if (!response.ok) throw new Error(`${file} answered ${response.status}`);
        await response.blob();
        sizes.delete(response.url);
      }),
    );
    const official = await import(new URL("pyodide.mjs", source).href);
    const pyodide = await official.loadPyodide({
      ...options,
      indexURL: source.href,
      lockFileContents: lockFile(plan),
      packageBaseUrl: folder.href,
      packages,
    });
    // Pyodide only logs a package that it could not load.
    const missing = packages.find((name) => !(name in pyodide.loadedPackages));
    if (missing) {
      source = new URL(plan.packages[missing].file_name, folder);
      throw new Error(`${missing} did not arrive whole`);
    }

    const globals = pyodide.toPy({ __name__: "on_demand" });
    const code = await (await fetchFresh(new URL("on_demand.py", import.meta.url))).text();
    pyodide.runPython(code, { globals, filename: "on_demand.py" });
    const later = Object.fromEntries(plan.onDemand.map((name) => [name, plan.packages[name]]));
    globals.get("OnDemand")(pyodide.toPy(later), download).start();

    limitPrinting();
    page.postMessage({ state: "loaded" });
    return pyodide;
  } catch (error) {
    const outside = source.origin !== folder.origin;
    page.postMessage({ state: "failed", host: source.host, outside, reason: error.message });
    throw error;
  } finally {
    downloads?.disconnect();
  }
}
