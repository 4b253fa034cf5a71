// Links in a notebook name the book's source files. Lead each to a notebook here, or to its page.

export function notebookAddress(live, path, hash = "") {
  return new URL(`notebooks/index.html?path=${encodeURI(path)}${hash}`, live).href;
}

export function pageAddress(site, path, hash = "") {
  const page = path.replace(/^book\/(slides\/\d)/, "$1").replace(/\.(md|ipynb)$/, ".html");
  const slug = decodeURIComponent(hash).toLowerCase().replace(/[^\w#-]/g, "");
  return new URL(page + slug, site).href;
}

/** Jupyter marks a link to a file with a command. Put a plain address in its place. */
export function redirectLinks(node, { live, site }) {
  const redirect = () => {
    for (const link of node.querySelectorAll("a[data-commandlinker-args]")) {
      const { path, id } = JSON.parse(link.dataset.commandlinkerArgs);
      if (!/\.(md|ipynb)$/.test(path)) continue;
      const plain = document.createElement("a");
      plain.append(...link.childNodes);
      plain.href = path.endsWith(".md") ? pageAddress(site, path, id) : notebookAddress(live, path, id);
      plain.target = "_blank"; // leaving this tab would end its Python
      link.replaceWith(plain);
    }
  };
  const changes = { subtree: true, childList: true, attributeFilter: ["data-commandlinker-args"] };
  new MutationObserver(redirect).observe(node, changes);
  redirect();
}
