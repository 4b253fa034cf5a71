// Whatever scrolls sideways on a narrow screen must be reachable by keyboard too.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const boxes = document.querySelectorAll(
    ".bd-article :is(pre, .math, mjx-container, .text_html, .cell_output)",
  );
  const observer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    }
  });
  boxes.forEach((box) => observer.observe(box));
});

// Browsers may break a line between inline maths and the punctuation after it.
document.addEventListener("DOMContentLoaded", () => {
  for (const maths of document.querySelectorAll(".bd-article span.math")) {
    const after = maths.nextSibling;
    const marks = after?.nodeType === Node.TEXT_NODE && after.data.match(/^[.,;:?)]+/);
    if (!marks) continue;
    after.data = after.data.slice(marks[0].length);
    const together = document.createElement("span");
    together.style.whiteSpace = "nowrap";
    maths.replaceWith(together);
    together.append(maths, marks[0]);
  }
});

// Nobody can unfold an answer on paper. Folded plotting code stays out.
window.addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll(".bd-article details:not([open], .tag_hide-input > *)");
  const show = (open) => folded.forEach((details) => (details.open = open));
  show(true);
  window.addEventListener("afterprint", () => show(false), { once: true });
});
