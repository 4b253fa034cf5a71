// Runs in the kernel's worker. Jupyter draws every write by itself, so an endless loop that prints
// would swamp the page, and its Stop button could not be pressed.

const PROMPT_WRITES = 40; // a cell's first writes go at once; a print() is two
const INTERVAL = 250; // milliseconds between the bundles in which later ones go
const MOST_CHARACTERS = 50_000; // on each stream, so that a progress bar cannot hide a result
const ENOUGH = "\nThe rest is not shown. If this cell never ends, press Stop.\n";

export function limitPrinting() {
  const send = self.postMessage.bind(self);
  let cell, writes, characters, waiting, lastSent;

  function flush() {
    if (waiting) send({ _kernelMessage: waiting });
    waiting = null;
    lastSent = performance.now();
  }

  self.postMessage = (message, ...rest) => {
    const output = message?._kernelMessage;
    if (output?.type !== "stream") {
      flush(); // one such message ends every cell, so nothing is left waiting
      return send(message, ...rest);
    }
    const id = output.parentHeader?.msg_id ?? "";
    if (waiting && (id !== cell || output.bundle.name !== waiting.bundle.name)) flush();
    if (id !== cell) [cell, writes, characters] = [id, 0, { stdout: 0, stderr: 0 }];
    const { name, text } = output.bundle;
    if (characters[name] > MOST_CHARACTERS) return;

    output.bundle.text = text.slice(0, MOST_CHARACTERS - characters[name]);
    characters[name] += text.length;
    if (waiting) waiting.bundle.text += output.bundle.text;
    else waiting = output;

    const full = characters[name] > MOST_CHARACTERS;
    if (full) waiting.bundle.text += ENOUGH;
    if (full || ++writes <= PROMPT_WRITES || performance.now() - lastSent > INTERVAL) flush();
  };
}
