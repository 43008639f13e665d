// The controls: each change starts a new comparison, and aborts the previous one.
import { PjsError } from '/pjs/client/index.js';
import { runComparison } from './comparison.js';
import { byId } from './dom.js';
import { size } from './format.js';
import { rulesFor } from './layout.js';
import { Server } from './server.js';

/** @import { Choice, AnalyzedDocument } from './server.js' */

const documents = byId('document', HTMLSelectElement);
const link = byId('link', HTMLSelectElement);
const transport = byId('transport', HTMLSelectElement);
const key = byId('key', HTMLInputElement);
const file = byId('file', HTMLInputElement);
const rules = byId('rules', HTMLTextAreaElement);
const verdict = byId('verdict', HTMLElement);

/** @type {Choice[] | undefined} */
let served;
/** @type {Choice | undefined} The visitor's own file. It is last in the list. */
let ownFile;
/** @type {{ choice: Choice, subject: AnalyzedDocument } | undefined} */
let shown;
let running = new AbortController();

/**
 * @param {string} text
 * @param {'busy' | 'finished' | 'failed'} state
 */
function showStatus(text, state) {
  verdict.textContent = text;
  verdict.className = state;
}

const choices = () => [...(served ?? []), ...(ownFile ? [ownFile] : [])];

/** @param {Choice | undefined} selected */
function listChoices(selected) {
  const options = choices().map((choice) => {
    const label = `${choice.file ? 'Your file: ' : ''}${choice.name} · ${size(choice.bytes)}`;
    return new Option(label, choice.name, false, choice === selected);
  });
  documents.replaceChildren(...options);
}

/** @param {AbortSignal} signal */
async function compare(signal) {
  const server = new Server(key.value.trim());
  if (!served) {
    showStatus('Looking for documents…', 'busy');
    served = await server.list();
    listChoices(ownFile ?? served.find(({ name }) => name === 'dashboard.json'));
    signal.throwIfAborted();
  }
  const choice = choices()[documents.selectedIndex];
  if (!choice) return 'The server has no JSON documents. Open or drop one of your own.';
  if (shown?.choice !== choice) {
    showStatus(`Reading ${choice.name} to lay out its screen…`, 'busy');
    shown = undefined;
    for (const id of ['plain', 'pjs', 'timeline']) byId(id, HTMLElement).replaceChildren();
    const subject = await server.analyze(choice);
    signal.throwIfAborted();
    shown = { choice, subject };
    rules.value = rulesFor(subject.layout).join('\n');
  }
  showStatus(`Loading ${choice.name} both ways…`, 'busy');
  const [kbps, latency] = link.value.split(',');
  return runComparison({
    server,
    subject: shown.subject,
    link: `link_kbps=${kbps}&link_latency_ms=${latency}`,
    transport: transport.value,
    rules: rules.value
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean),
    signal,
    onStatus: (text) => showStatus(text, 'busy'),
  });
}

async function start() {
  running.abort();
  const { signal } = (running = new AbortController());
  try {
    const outcome = await compare(signal);
    if (!signal.aborted) showStatus(outcome, 'finished');
  } catch (error) {
    if (signal.aborted) return;
    if (error instanceof PjsError && error.status === 401) byId('key-field', HTMLElement).hidden = false;
    showStatus(`Failed: ${error instanceof Error ? error.message : error}`, 'failed');
  }
}

/** @param {File | undefined} opened */
function open(opened) {
  if (!opened) return;
  ownFile = { name: opened.name, bytes: opened.size, file: opened };
  listChoices(ownFile);
  start();
}

/** @param {string[]} lines */
function useRules(lines) {
  rules.value = lines.join('\n');
  start();
}

byId('settings', HTMLFormElement).addEventListener('submit', (event) => {
  event.preventDefault();
  start();
});
for (const select of [documents, link, transport]) select.addEventListener('change', start);
byId('suggest', HTMLElement).addEventListener('click', () => useRules(shown ? rulesFor(shown.subject.layout) : []));
byId('clear', HTMLElement).addEventListener('click', () => useRules([]));
byId('choose', HTMLElement).addEventListener('click', () => file.click());
file.addEventListener('change', () => {
  open(file.files?.[0]);
  // So that choosing the same file again, after editing it, is a change too.
  file.value = '';
});
for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') open(event.dataTransfer.files[0]);
  });
}

start();
