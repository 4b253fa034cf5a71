// Links in a notebook name the book's source files. Lead each to a notebook here, or to its page.

export function notebookAddress(live, path) {
  const escaped = path.split("/").map(encodeURIComponent).join("/");
  return new URL(`notebooks/index.html?path=${escaped}`, live).href;
}

export function pageAddress(site, path) {
  const page = path.replace(/^book\/(slides\/\d)/, "$1").replace(/\.(md|ipynb)$/, ".html");
  return new URL(page, site).href;
}

/** Call this before Jupyter draws any text: it asks `contents` for the address of each link. */
export function redirectLinks(contents, { live, site }, here) {
  const original = contents.getDownloadUrl.bind(contents);
  contents.getDownloadUrl = async (path) => {
    if (path.endsWith(".md")) return pageAddress(site, path);
    return path.endsWith(".ipynb") && path !== here ? notebookAddress(live, path) : original(path);
  };

  function follow(event) {
    const link = event.target.closest?.(".jp-RenderedHTMLCommon a[href]");
    if (!link?.getAttribute("href").startsWith(site.href)) return;
    event.stopPropagation(); // or Jupyter would look for the file among the student's
    link.target = "_blank"; // leaving this tab would end its Python
    if (link.hash && !link.href.startsWith(live.href)) {
      link.hash = decodeURIComponent(link.hash).toLowerCase().replace(/[^\w-]/g, "");
    }
  }
  addEventListener("click", follow, { capture: true });
}
