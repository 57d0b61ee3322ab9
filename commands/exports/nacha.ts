import { type AchBatch, type AchEntry, nachaFile } from '../../domain/forms/layouts/nacha-file.js';
import type { BankAccount } from '../../domain/records/employee/record.js';
import { PARAMETERS, parameterRow } from '../../domain/records/tables/parameters.js';
import { rowsOf, type TableRow } from '../../domain/records/tables/tables.js';
import { isPrenoteDue, takesDeposits } from '../../domain/rules/edits/prenotes.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate, localTime } from '../../domain/values/calendar/instants.js';
import { byText, groupBy, later } from '../../domain/values/collections.js';
import { type Decimal, dec, isPositive, isZero, money, sum, ZERO } from '../../domain/values/decimal.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { type Person, people } from '../core/readers/pays.js';
import type { Export, Making, PaperCheck, Summary } from './export.js';
import { issuesOf } from './issues.js';
import { issueWith, type Payment, paymentsIn, sentFilesIn } from './payments.js';

type Dated = AchEntry & { readonly checkDate: IsoDate; readonly link?: TableRow<'ngo'> };

/** A PAR goes in one file only, and one that was cancelled first goes in none. */
function* undisbursed(making: Making): Iterable<Payment> {
  const issues = issuesOf(making.view, 'nacha');
  for (const payment of paymentsIn(making, making.period))
    if (payment.cancelledAt === undefined && !issueWith(payment.paid, issues)) yield payment;
}

const entryFor = (
  { employeeId, employee }: Person,
  bank: BankAccount,
  amount: Decimal | undefined,
  { open }: Making,
): AchEntry => ({
  employeeId,
  name: employee.elements.name,
  routing: bank.routing,
  account: open(bank.account),
  accountType: bank.accountType,
  amount,
});

function* prenotes(making: Making): Iterable<AchEntry> {
  const sent = sentFilesIn(making.view);
  for (const person of people(making)) {
    const { bankAccount } = person.employee;
    if (bankAccount && isPrenoteDue(bankAccount, sent)) yield entryFor(person, bankAccount, undefined, making);
  }
}

function vendorEntries(
  { employeeId, employee, paid: { data } }: Payment,
  links: readonly TableRow<'ngo'>[],
  making: Making,
): Dated[] {
  const { periodEnd, checkDate } = data;
  return links.flatMap((link) => {
    const { gtns, routing, account, accountType, firstPeriodEnd = periodEnd, lastPeriodEnd = periodEnd } = link;
    const amount = sum(data.deductions, (line) => (gtns.includes(line.gtn) ? dec(line.amount) : ZERO));
    if (isZero(amount) || periodEnd < firstPeriodEnd || periodEnd > lastPeriodEnd) return [];
    const about = [
      link.plan,
      link.source,
      employeeId,
      making.open(employee.elements.ssn),
      periodEnd.replaceAll('-', ''),
    ];
    const { name } = employee.elements;
    return {
      employeeId,
      name,
      routing,
      account,
      accountType,
      amount,
      addenda: `${about.join('*')}\\`,
      checkDate,
      link,
    };
  });
}

function batchesOf(entries: readonly Dated[]): AchBatch[] {
  const groups = groupBy(entries, ({ link, checkDate }) =>
    link ? `2 ${link.sortGroup} ${link.link} ${checkDate}` : `1 ${checkDate}`,
  );
  return [...groups].sort(byText(([key]) => key)).map(([, own]) => ({
    description: own[0].link ? `PLAN ${own[0].link.plan}` : 'PAYROLL',
    discretionary: own[0].link?.name,
    effectiveDate: own[0].checkDate,
    entries: own,
  }));
}

const totalOf = (total: string, amounts: readonly Decimal[]): NonNullable<Summary['totals']>[number] => ({
  total,
  count: amounts.length,
  amount: money(sum(amounts, (amount) => amount)),
});

export const nacha: Export = {
  summary: "Direct deposits, prenotes and vendors' contributions; it also numbers the paper checks (PPP420, PPP430)",
  period: 'check date',
  secrets: true,
  alreadyIn(making) {
    const last = issuesOf(making.view, 'nacha').findLast(({ data }) => data.period === making.period);
    if (!last) return undefined;
    for (const _ of undisbursed(making)) return undefined;
    return last.data;
  },
  *records(making) {
    const { view, settings, createdAt } = making;
    const [originator = orThrow(refuse('missing-table', 'the originator table is empty', 'import originator'))] =
      rowsOf(view.tables, 'originator');
    const [issues, sent, links] = [issuesOf(view, 'nacha'), sentFilesIn(view), rowsOf(view.tables, 'ngo')];
    const lowest = Number(parameterRow(view.tables, PARAMETERS.lowestCheckNumber)?.value ?? 1);
    let nextCheck = Math.max(issues.at(-1)?.data.nextCheck ?? 1, lowest);
    const [deposits, vendors, checks, nets]: [Dated[], Dated[], PaperCheck[], Decimal[]] = [[], [], [], []];
    let lastCheckDate = (making.period === making.month.name ? making.month.begin : making.period) as IsoDate;
    for (const payment of undisbursed(making)) {
      const { employeeId, employee, paid } = payment;
      const { payType, checkDate, checkNumber, controlNumber: par, net } = paid.data;
      const { bankAccount } = employee;
      lastCheckDate = later(lastCheckDate, checkDate);
      vendors.push(...vendorEntries(payment, links, making));
      if (!isPositive(dec(net))) continue;
      nets.push(dec(net));
      if (payType === 'current' && bankAccount && takesDeposits(bankAccount, checkDate, sent))
        deposits.push({ ...entryFor(payment, bankAccount, dec(net), making), checkDate });
      else checks.push({ checkNumber: checkNumber ?? String(nextCheck++), employeeId, par, net });
    }
    const notes = Array.from(prenotes(making), (entry) => ({ ...entry, checkDate: lastCheckDate }));
    const dayOf = (instant: string): IsoDate => localDate(instant as Instant, settings.timeZone);
    const earlierThatDay = issues.filter(({ data }) => dayOf(data.createdAt) === dayOf(createdAt)).length;
    const origin = { ...originator, created: localTime(createdAt, settings.timeZone), earlierThatDay };
    yield* nachaFile(origin, batchesOf([...deposits, ...notes, ...vendors]));
    const amounts = (entries: readonly Dated[]): Decimal[] => entries.map(({ amount = ZERO }) => amount);
    const totals = [
      totalOf('deposits', amounts(deposits)),
      totalOf(
        'checks',
        checks.map(({ net }) => dec(net)),
      ),
      totalOf('net pay', nets),
      totalOf('prenotes', amounts(notes)),
      totalOf('vendors', amounts(vendors)),
    ];
    return { totals, checks, nextCheck, prenotesEffective: lastCheckDate };
  },
};
