// The controls: each change starts a new run of the chosen view, and aborts the previous one.
import { PjsError } from '/pjs/client/index.js';
import { runComparison } from './comparison.js';
import { byId } from './dom.js';
import { size } from './format.js';
import { FrameLog } from './frame-log.js';
import { rulesFor } from './layout.js';
import { runLive } from './live.js';
import { pointerOf } from './paths.js';
import { rulesIn, selectsNothing } from './rules.js';
import { Server } from './server.js';
import { listSnippets, loadSnippets, showSnippets, watchSnippets } from './snippets.js';
import { runList } from './virtual-list.js';

/** @import { AnalyzedDocument, Choice, Run } from './server.js' */
/** @import { Snippets } from './snippets.js' */

/**
 * The views that show one sample each, by the fragment of their address.
 * @type {Record<string, { sample: string, about: string, run: (run: Run) => Promise<string>,
 *   snippets: (url: string) => Snippets }>}
 */
const SAMPLE_VIEWS = {
  'long-list': {
    sample: 'ledger.json',
    about: 'Jump through 20,000 rows while they load.',
    run: runList,
    snippets: listSnippets,
  },
  'live-prices': {
    sample: 'ticker.json',
    about: 'Of 1,000 prices, a few change each second.',
    run: runLive,
    snippets: watchSnippets,
  },
};

const documents = byId('document', HTMLSelectElement);
const link = byId('link', HTMLSelectElement);
const transport = byId('transport', HTMLSelectElement);
const key = byId('key', HTMLInputElement);
const file = byId('file', HTMLInputElement);
const rules = byId('rules', HTMLTextAreaElement);
const rulesMessage = byId('rules-message', HTMLElement);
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

/**
 * @param {string} text
 * @param {boolean} isFailure
 */
function showByRules(text, isFailure) {
  rulesMessage.textContent = text;
  rulesMessage.classList.toggle('failed', isFailure);
}

/** @param {string} name */
const servedAs = (name) => served?.find((choice) => choice.name === name);

/**
 * The address of a document, for code. An opened file would be served under its name.
 * @param {Choice} choice
 */
const urlOf = (choice) => location.origin + (choice.file ? `/pjs/docs/${encodeURIComponent(choice.name)}` : choice.url);

/** Shows the view that the address names, if the server has its sample. */
function showView() {
  const hasSamples = Object.values(SAMPLE_VIEWS).every(({ sample }) => servedAs(sample));
  const asked = location.hash.slice(1);
  const name = hasSamples && Object.hasOwn(SAMPLE_VIEWS, asked) ? asked : 'first-screen';
  for (const nav of document.querySelectorAll('nav')) nav.hidden = !hasSamples;
  for (const tab of document.querySelectorAll('a')) tab.ariaCurrent = tab.hash === `#${name}` ? 'page' : null;
  for (const part of document.querySelectorAll('[data-view]')) {
    part.toggleAttribute('hidden', part.getAttribute('data-view') !== name);
  }
  const view = SAMPLE_VIEWS[name];
  byId('about', HTMLElement).textContent = view?.about ?? 'One document, loaded twice, over equal links.';
  return view;
}

/**
 * Connects over the chosen link and transport, until the signal fires.
 * @param {Server} server
 * @param {Choice} choice
 * @param {AbortSignal} signal
 * @returns {Promise<Run>}
 */
async function prepareRun(server, choice, signal) {
  const [kbps, latency] = link.value.split(',');
  const query = `link_kbps=${kbps}&link_latency_ms=${latency}`;
  const connection = await server.connect(choice, query, transport.value);
  if (signal.aborted) await connection.close();
  signal.throwIfAborted();
  signal.addEventListener('abort', connection.close);
  const log = new FrameLog(byId('frames', HTMLElement));
  return {
    connection,
    signal,
    loadPlain: () => server.loadPlain(choice, query),
    onFrame: (time, frame) => log.add(time, frame),
    onStatus: (text) => signal.aborted || showStatus(text, 'busy'),
  };
}

/**
 * @param {Server} server
 * @param {AbortSignal} signal
 */
async function compare(server, signal) {
  const choice = choices()[documents.selectedIndex];
  if (!choice) return 'The server has no JSON documents. Open or drop one of your own.';
  if (shown?.choice !== choice) {
    showStatus(`Reading ${choice.name} to lay out its screen…`, 'busy');
    shown = undefined;
    for (const id of ['plain', 'pjs', 'timeline']) byId(id, HTMLElement).replaceChildren();
    const analyzed = await server.analyze(choice);
    signal.throwIfAborted();
    shown = { choice, subject: analyzed };
    rules.value = rulesFor(analyzed.layout).join('\n');
  }
  const { subject } = shown;
  const lines = rulesIn(rules.value);
  const unused = lines.filter((rule) => selectsNothing(rule, subject.data));
  showByRules(unused.map((rule) => `${rule} selects nothing.`).join(' '), false);
  showSnippets(
    loadSnippets(urlOf(choice), lines, pointerOf(subject.layout.title ?? subject.layout.figures[0]?.path ?? [])),
  );
  showStatus(`Loading ${choice.name} both ways…`, 'busy');
  try {
    return await runComparison(await prepareRun(server, subject, signal), subject, lines);
  } catch (error) {
    if (error instanceof PjsError && error.code === 'invalid_rule' && !signal.aborted) {
      showByRules(/** @type {any} */ (error.body)?.detail ?? error.message, true);
    }
    throw error;
  }
}

/** @param {AbortSignal} signal */
async function runView(signal) {
  const server = new Server(key.value.trim());
  if (!served) {
    showStatus('Looking for documents…', 'busy');
    served = await server.list();
    listChoices(ownFile ?? servedAs('dashboard.json'));
    signal.throwIfAborted();
  }
  const view = showView();
  const sample = view && servedAs(view.sample);
  if (!view || !sample) return compare(server, signal);
  showSnippets(view.snippets(urlOf(sample)));
  showStatus(`Loading ${sample.name}…`, 'busy');
  return view.run(await prepareRun(server, sample, signal));
}

async function start() {
  running.abort();
  const current = (running = new AbortController());
  try {
    const outcome = await runView(current.signal);
    if (!current.signal.aborted) showStatus(outcome, 'finished');
  } catch (error) {
    if (current.signal.aborted) return;
    current.abort();
    if (error instanceof PjsError && error.status === 401) byId('key-field', HTMLElement).hidden = false;
    showStatus(`Failed: ${error instanceof Error ? error.message : error}`, 'failed');
  }
}

/** @param {File | undefined} opened */
function open(opened) {
  if (!opened) return;
  ownFile = { name: opened.name, bytes: opened.size, file: opened };
  listChoices(ownFile);
  history.replaceState(null, '', '#first-screen');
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
addEventListener('hashchange', start);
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
