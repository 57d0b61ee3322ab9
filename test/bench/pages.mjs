import { launch } from '../support/chromium.mjs';
import { someEmployee } from './campus.mjs';
import { BIN, must, onLedger } from './ledger.mjs';
import { started } from './service.mjs';
import { median, timed } from './timing.mjs';

/** From asking for the page afresh until nothing on it is loading. */
export const open = onLedger(async (ledger, { folder, size }) => {
  const { token } = (await ledger.createToken({ name: 'bench', role: 'operator' })).result;
  const [{ position: run }] = (await ledger.showComputes()).rows;
  const id = someEmployee(size, 5);
  const [{ position: hired }] = (await ledger.history({ id })).rows;
  const views = [
    ...[
      'home',
      'pay-day',
      `employees/${id}/payments`,
      `reports?report=PPP4401&report.month=2026-01&report.employee=${id}&show=true`,
    ],
    ...['', `?find=number+${size - 1}`, '?find=nobody', '?find=sample&asOf=2026-02-15', '?asOf=2016-01-01'].map(
      (rest) => `employees${rest}`,
    ),
    ...['record?asOf=2026-02-15', 'pay', 'pars/3', 'leave', 'ucrs', 'history', 'compare?from=2016-01-01'].map(
      (tab) => `employees/${id}/${tab}`,
    ),
    ...['', `/${run}`, `/${run}/warnings`, `/${run}/payments`].map((rest) => `computes${rest}`),
    ...[`entries/${hired}`, 'tables/gtn', 'tables/titles/compare?from=2016-01-01', 'reports', 'operate', 'integrity'],
  ];
  const server = await started(
    process.execPath,
    [BIN, 'serve', '--port', '0', '--ledger', folder],
    'stdout',
    /(http:\S+)\n/,
  );
  const browser = await launch();
  try {
    const page = await browser.newPage();
    const settled = () =>
      page.waitForFunction(
        () =>
          document.querySelector('h1') &&
          !document.querySelector('[aria-busy=true]') &&
          !/Loading/.test(document.body.textContent),
      );
    await page.goto(`${server.found}/#token=${token}`);
    await settled();
    const pages = [];
    for (const view of views) {
      await page.evaluate((hash) => history.replaceState(null, '', hash), `#/${view}`);
      const times = [];
      for (let turn = 0; turn < 5; turn++) times.push((await timed(() => page.reload().then(settled))).ms);
      must((await page.getByRole('alert').count()) === 0, `${view} opens`);
      pages.push({ view, first: times[0], median: median(times) });
    }
    return { pages };
  } finally {
    await browser.close();
    await server.stop();
  }
});
