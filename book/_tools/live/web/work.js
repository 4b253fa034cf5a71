// A student's work: saving it, copying it, and moving it between computers. Nothing here writes
// over work that differs from what is being saved. docs/browser.md describes the format.

const WIDGET = "application/vnd.jupyter.widget-view+json";
const KERNEL = { display_name: "Python 3", language: "python", name: "python3" };
const LARGEST = 50e6; // bytes in an upload

export const folderOf = (path) => path.slice(0, path.lastIndexOf("/") + 1);
export const nameOf = (path) => path.slice(path.lastIndexOf("/") + 1);

/** A 64-bit FNV-1a hash of what the cells say. Running a notebook does not change it. */
export function fingerprint(notebook) {
  const cells = notebook.cells
    .map((cell) => [cell.cell_type, [cell.source].flat().join("")])
    .filter(([, source]) => source);
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(JSON.stringify(cells))) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return hash.toString(16);
}

/** A copy that opens cleanly anywhere: without this page's kernel, or its widgets. */
function portable(notebook) {
  const copy = structuredClone(notebook);
  copy.metadata.kernelspec = KERNEL;
  delete copy.metadata.widgets;
  for (const cell of copy.cells) {
    for (const output of cell.outputs ?? []) delete output.data?.[WIDGET];
  }
  return copy;
}

/** Jupyter runs the scripts in a trusted cell's outputs, so trust must not travel in a file. */
function untrusted(notebook) {
  for (const cell of notebook.cells) delete cell.metadata?.trusted;
  return notebook;
}

function parseNotebook(text) {
  try {
    const notebook = JSON.parse(text);
    const whole = notebook.cells.every((cell) => cell.cell_type && "source" in cell);
    if (notebook.nbformat === 4 && notebook.metadata && whole) return notebook;
  } catch {}
  throw new Error("it is not a Jupyter notebook, or it is damaged");
}

function base64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** The notebooks as the site has them now. */
export class Published {
  static async at(live) {
    const listing = await fetch(new URL("bootlab/notebooks.json", live), { cache: "no-cache" });
    return Object.assign(new Published(), { live, paths: await listing.json() });
  }

  /** The notebook, with a record of where it came from, or null if the site has no such one. */
  async get(path) {
    if (!this.paths.includes(path)) return null;
    const response = await fetch(new URL(`files/${path}`, this.live), { cache: "no-cache" });
    const notebook = await response.json();
    notebook.metadata.bootlab = { format: 1, source: path, edition: fingerprint(notebook) };
    return notebook;
  }
}

/** The notebook that is open in this tab. */
export class Work {
  static async open(context, contents, published) {
    const work = Object.assign(new Work(), { context, contents, published });
    const record = context.model.getMetadata("bootlab");
    work.source = published.paths.includes(record?.source) ? record.source : context.path;
    work.latest = (await published.get(work.source))?.metadata.bootlab;
    work.seen = await work.stored(context.path); // what storage held when this tab last looked
    work.record = record ?? (work.seen === work.latest?.edition ? work.latest : undefined);
    return work;
  }

  /** Whether the cells say just what the site's do. */
  get untouched() {
    return fingerprint(this.context.model.toJSON()) === this.latest?.edition;
  }

  /** Whether the cells have changed since they were last saved. */
  get edited() {
    return fingerprint(this.context.model.toJSON()) !== this.seen;
  }

  /** Whether the site's notebook has changed since this copy of it was begun. */
  get outdated() {
    return Boolean(this.record && this.latest) && this.record.edition !== this.latest.edition;
  }

  notebook() {
    const notebook = portable(this.context.model.toJSON());
    if (this.record) notebook.metadata.bootlab = this.record;
    return notebook;
  }

  /** The fingerprint of what a path holds, which is the site's notebook until one is saved. */
  async stored(path) {
    const file = await this.contents.get(path, { content: true }).catch(() => null);
    if (!file) return null;
    const text = typeof file.content === "string";
    return fingerprint(text ? JSON.parse(file.content) : file.content);
  }

  write(path, notebook) {
    return this.contents.save(path, { type: "notebook", format: "json", content: notebook });
  }

  async namesIn(folder) {
    const listing = await this.contents.get(folder.replace(/\/$/, ""), { content: true });
    return listing.content.map((file) => file.name);
  }

  /** The path itself if nothing is there, and otherwise "name (2).ext" or the next that is free. */
  async freePath(path) {
    const taken = await this.namesIn(folderOf(path));
    let name = nameOf(path);
    for (let number = 2; taken.includes(name); number++) {
      name = nameOf(path).replace(/(\.[^.]*)?$/, ` (${number})$1`);
    }
    return folderOf(path) + name;
  }

  /** The paths of the student's other copies of this notebook. */
  async copies() {
    const folder = folderOf(this.source);
    const paths = (await this.namesIn(folder)).map((name) => folder + name);
    const isCopy = (path) => path.replace(/ \(\d+\)(?=\.ipynb$)/, "") === this.source;
    return paths.filter((path) => isCopy(path) && path !== this.context.path).sort();
  }

  /** Save, and return the path saved to, which is a new one if another tab got there first. */
  async save() {
    const notebook = this.notebook();
    const now = fingerprint(notebook);
    const edited = now !== this.seen;
    // A notebook that has only been run is not stored, or it would hide the site's next edition.
    if (!edited && now === this.latest?.edition) return null;

    let path = this.context.path;
    if (![this.seen, now, null].includes(await this.stored(path))) {
      if (!edited) return null;
      path = await this.freePath(this.source);
    }
    await this.write(path, notebook);
    this.seen = now;
    return path;
  }

  async freshCopy() {
    const path = await this.freePath(this.source);
    await this.write(path, await this.published.get(this.source));
    return path;
  }

  /** Every copy goes under the sheet's own name, by which nbgrader knows it. */
  download() {
    const text = JSON.stringify(untrusted(this.notebook()), null, 1) + "\n";
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
    link.download = nameOf(this.source);
    link.click();
    return link.download;
  }

  /** Store a notebook or a data file, and return its path. */
  async upload(file) {
    if (file.size > LARGEST) throw new Error(`it is larger than ${LARGEST / 1e6} MB`);
    // JupyterLite would read these characters as parts of an address.
    let path = folderOf(this.context.path) + file.name.replace(/[%:#?\\]/g, "_");
    if (!path.endsWith(".ipynb")) {
      path = await this.freePath(path);
      await this.contents.save(path, { type: "file", format: "base64", content: await base64(file) });
      return path;
    }
    const notebook = untrusted(portable(parseNotebook(await file.text())));
    const source = notebook.metadata.bootlab?.source;
    if (this.published.paths.includes(source)) path = source;
    // If the student has not begun this notebook here, the site's link should open the upload.
    const edition = (await this.published.get(path))?.metadata.bootlab.edition;
    if ((await this.stored(path)) !== edition) path = await this.freePath(path);
    await this.write(path, notebook);
    return path;
  }
}
