import type { Findings } from './findings.js';
import { isOrderType } from './order-tables.js';
import type { TableRow } from './tables.js';

export type Gtn = TableRow<'gtn'>;

/** Where to report a fault among some GTNs: the first of them that the file changes. */
export type Blame = (column: string, ...gtns: Gtn[]) => { row?: number; column: string; value?: string };

/** The GTNs on which PPS carries each plan's annual limit. Nothing is deducted under them. */
export const LIMIT_GTNS = { '403b': '008', '457b': '398' } as const;
export type DeferralPlan = keyof typeof LIMIT_GTNS;
export const DEFERRAL_PLANS = Object.keys(LIMIT_GTNS) as DeferralPlan[];

export const planLimitedBy = (gtn: string): DeferralPlan | undefined =>
  DEFERRAL_PLANS.find((plan) => LIMIT_GTNS[plan] === gtn);

export const inPriorityOrder = (gtns: Iterable<Gtn>): Gtn[] =>
  [...gtns].sort((a, b) => Number(a.priority) - Number(b.priority));

export const isElected = (gtn: Gtn): boolean => gtn.routine === 'flat' || gtn.routine === 'percent';
const isIncomeTax = (gtn: Gtn): boolean => gtn.routine === 'federal' || gtn.routine === 'state';
const isFicaTax = (gtn: Gtn): boolean => gtn.routine === 'oasdi' || gtn.routine === 'medicare';

/** By priority, but that the orders come straight after the last tax or retirement contribution, as the law has it. */
export function inOrderOfTaking(gtns: Iterable<Gtn>): Gtn[] {
  const all = inPriorityOrder(gtns);
  const others = all.filter(({ routine }) => !isOrderType(routine));
  const last = others.findLastIndex((gtn) => gtn.type !== 'C' && !isElected(gtn));
  return others.toSpliced(last + 1, 0, ...all.filter(({ routine }) => isOrderType(routine)));
}

function checkRow(gtn: Gtn, blame: Blame, findings: Findings): void {
  const numbered = (message: string, column: string, cause: string, remedy: string): void => {
    findings.faults.push(findings.numbered(message, blame(column, gtn), { cause, remedy }));
  };
  if (planLimitedBy(gtn.gtn))
    findings.reject(
      blame('gtn', gtn),
      'this number carries a deferral limit and takes no deduction',
      'use another number',
    );
  if (gtn.roth === 'Y' && (gtn.type !== 'D' || !gtn.limit))
    findings.reject(
      blame('roth', gtn),
      'a Roth deferral is type D, in a limit set',
      'make it so, or clear this with *',
    );
  else if (gtn.limit && gtn.type !== 'R' && gtn.roth !== 'Y')
    numbered('01968', 'type', `GTN ${gtn.gtn} is in a limit set`, 'make it type R');
  if (gtn.limit && gtn.shortfall !== 'partial')
    numbered('01969', 'shortfall', `GTN ${gtn.gtn} is in a limit set`, 'make it partial');
  if (gtn.limit && !isElected(gtn))
    findings.reject(
      blame('routine', gtn),
      'a limit set holds only flat and percent GTNs',
      'change the routine or the limit',
    );
  if (gtn.reduces && gtn.type !== 'R')
    findings.reject(blame('reduces', gtn), 'only type R reduces taxable pay', 'make it type R, or clear this with *');
  if (isOrderType(gtn.routine) && (gtn.type !== 'D' || gtn.shortfall !== 'partial'))
    findings.reject(
      blame('type', gtn),
      'an order is taken after tax, as far as the pay goes',
      'make it type D and partial',
    );
  if (isIncomeTax(gtn) ? gtn.type !== 'D' : isFicaTax(gtn) && gtn.type === 'R')
    findings.reject(blame('type', gtn), `a tax cannot be type ${gtn.type}`, 'make it type D');
}

/** Why `later` needs `earlier` to have been taken, if it does. */
function dependence(later: Gtn, earlier: Gtn): string | undefined {
  if (earlier.type === 'R' && isIncomeTax(later)) return 'reduces the pay that it taxes';

  if (later.roth === 'Y' && earlier.type === 'R' && earlier.limit === later.limit) return 'shares its limit';
  const reducesFica = earlier.reduces === 'fica+income';
  if (reducesFica && isFicaTax(later)) return 'reduces the pay that it taxes';
  const reducesBase = reducesFica || (earlier.routine === 'retirement' && earlier.type !== 'C');
  return reducesBase && later.routine === 'percent' && earlier.routine !== 'percent' ? 'reduces its base' : undefined;
}

function checkPair(first: Gtn, second: Gtn, blame: Blame, findings: Findings): void {
  const reason = dependence(first, second);
  if (first.priority === second.priority)
    findings.reject(
      blame('priority', second, first),
      `GTNs ${first.gtn} and ${second.gtn} have the same priority`,
      'give each GTN a priority of its own',
    );
  else if (reason)
    findings.reject(
      blame('priority', second, first),
      `GTN ${first.gtn} would be worked out before GTN ${second.gtn}, which ${reason}`,
      `give GTN ${second.gtn} a priority below that of GTN ${first.gtn} (${first.priority})`,
    );
  const isSingle =
    isOrderType(first.routine) ||
    isIncomeTax(first) ||
    isFicaTax(first) ||
    (first.routine === 'retirement' && first.type === 'C');
  if (isSingle && first.routine === second.routine && first.type === second.type)
    findings.reject(
      blame('routine', second, first),
      `GTNs ${first.gtn} and ${second.gtn} would both take the ${first.routine} amount`,
      'keep one GTN for it',
    );
}

/** Among the flat GTNs, and again among the percent ones, the 457(b) comes straight after the 403(b). */
function checkDeferralOrder(ordered: readonly Gtn[], routine: Gtn['routine'], blame: Blame, findings: Findings): void {
  const of = (plan: DeferralPlan): Gtn[] =>
    ordered.filter((gtn) => gtn.limit === plan && gtn.routine === routine && gtn.type === 'R');
  const last403b = of('403b').at(-1);
  if (!last403b) return;
  const following = ordered.slice(ordered.indexOf(last403b) + 1);
  const misplaced = of('457b').find((gtn, index) => following[index] !== gtn);
  if (misplaced)
    findings.reject(
      blame('priority', misplaced, last403b, ...following),
      `the 457(b) ${routine} GTN ${misplaced.gtn} must immediately follow the 403(b) ${routine} GTN ${last403b.gtn}`,
      'set the priorities so that no other GTN stands between them',
    );
}

export function checkGtns(gtns: Iterable<Gtn>, blame: Blame, findings: Findings): void {
  const ordered = inPriorityOrder(gtns);
  ordered.forEach((gtn, index) => {
    checkRow(gtn, blame, findings);
    for (const second of ordered.slice(index + 1)) checkPair(gtn, second, blame, findings);
  });
  checkDeferralOrder(ordered, 'flat', blame, findings);
  checkDeferralOrder(ordered, 'percent', blame, findings);
}
