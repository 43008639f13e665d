// Runs inside the demo's page, in a browser that no driver controls, and posts what it saw to /result.
const find = (selector) => document.querySelector(selector);
const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);

/** Waits for a change of the page that meets a condition. */
function until(condition) {
  return new Promise((resolve, reject) => {
    const observer = new MutationObserver(() => {
      if (find('#verdict.failed')) reject(new Error(find('#verdict').textContent));
      else if (condition()) resolve(observer.disconnect());
    });
    observer.observe(document, { subtree: true, childList: true, attributes: true });
  });
}

async function visit() {
  await until(() => find('#pjs .first.stopped'));
  const firstScreen = { pjs: texts('#pjs .slot')[0], plain: texts('#plain .slot')[0] };
  await fetch('/release');
  await until(() => find('#verdict.finished'));
  const screens = texts('.screen');

  find('a[href="#long-list"]').click();
  await until(() => texts('.row .slot')[0] === 'sale-1');
  find('#jump button').click();
  await until(() => find('.row.wanted'));
  const farRow = texts('.row.wanted .slot')[0];

  find('a[href="#live-prices"]').click();
  await until(() => find('#watched [data-trend]') && find('#polled [data-trend]'));
  return { firstScreen, screens, farRow, frameTypes: [...new Set(texts('.frames summary :nth-child(3)'))] };
}

const report = (result) => fetch('/result', { method: 'POST', body: JSON.stringify(result) });
addEventListener('error', ({ message }) => report({ error: message }));
visit().then(report, (error) => report({ error: `${error}` }));
