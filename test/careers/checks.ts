// What must hold along the way, and at the end. Each gives its faults in words.
import { amountsPaid, partsDue } from './accounts.js';
import { PERIODS } from './calendar.js';
import { sum } from './model.js';

const FLOAT_NOISE = 1e-6;

const accountOf = async ({ ledger, id }) => (await ledger.showAccount({ employeeId: id })).rows;

/** Before a compute: whatever retro has waiting for a period is what is left of that period's account. */
export async function staleRetro(career) {
  if (!(await career.waiting()).some(({ retro }) => retro)) return [];
  // Overtime that is paid beside a reduction of its own period has a premium which the next retro still corrects.
  const hasOvertime = (end) => career.time.some(({ dos, period }) => dos === 'OTP' && period.end === end);
  const isPartOf = (waiting, left) => waiting / left > 0 && waiting / left < 1;
  return (await accountOf(career))
    .filter(({ periodEnd, waiting, left }) => !(hasOvertime(periodEnd) && isPartOf(waiting, left)))

    .filter(({ waiting, left }) => Number(waiting) !== 0 && waiting !== left)
    .map(({ periodEnd, waiting, left }) => `${waiting} waits for ${periodEnd}, where ${left} is left`);
}

export async function wrongPay(career) {
  const pars = await career.pars();
  const paid = amountsPaid(career, pars);
  const ends = new Set([...PERIODS.map(({ end }) => end), ...paid.map(({ periodEnd }) => periodEnd)]);
  return [...ends].flatMap((end) => {
    const parts = PERIODS.filter((period) => period.end === end).flatMap((period) => partsDue(career, period));
    const due = sum(parts.map(({ amount }) => amount));
    const tolerance = sum(parts.map((part) => part.tolerance));
    const got = sum(paid.filter(({ periodEnd }) => periodEnd === end).map(({ amount }) => amount));
    if (Math.abs(got - due) <= tolerance + FLOAT_NOISE) return [];
    const lines = pars.flatMap(({ controlNumber, earnings }) =>
      earnings
        .filter(({ periodEnd }) => periodEnd === end)
        .map(
          (line) =>
            `PAR ${controlNumber} ${line.schedule} ${line.code} ${line.dos} ${line.hours}h at ${line.rate} ${line.gross}`,
        ),
    );
    return [
      `${end} was paid ${got.toFixed(2)}, and is worth ${due.toFixed(2)} ± ${tolerance.toFixed(2)}: ${lines.join('; ')}`,
    ];
  });
}

export async function leftOver(career) {
  const { lines, held, exceptions } = (await career.ledger.retro({ employee: [career.id], dryRun: true })).result;
  const open = (await accountOf(career)).filter(({ left }) => Number(left) !== 0);
  return [
    ...[...lines, ...held, ...exceptions].map((each) => `retro --employee finds ${JSON.stringify(each)}`),
    ...open.map(({ periodEnd, left }) => `the account of ${periodEnd} has ${left} left`),
    ...(await career.waiting()).map(({ code, periodEnd, amount }) => `${code} ${periodEnd} ${amount} still waits`),
  ];
}
