import { ALWAYS, addDays } from '../../values/calendar/dates.js';
import { byText, earlier } from '../../values/collections.js';
import { applyPatch } from '../../values/fields/patches.js';
import { employmentAfter } from './employment.js';
import type { Dating, EdbEvent } from './events.js';
import type { BankAccount, Elements, Employee } from './record.js';
import { appointmentOf, deductionOf, distributionOf } from './record.js';
import type { Step, Timelines } from './timelines.js';
import { APPOINTMENT_TERMS, EMPLOYEE_TERMS, withStep } from './timelines.js';

type Stored = Readonly<Record<string, unknown>>;

const RETYPES_KEPT = 5;

/** Patches the line that has this key. Without a patch, or with nothing left but its key, the line is dropped. */
function withLine<Line extends Readonly<Record<string, unknown>>>(
  lines: readonly Line[] | undefined,
  key: Readonly<Record<string, string>>,
  patch?: Readonly<Record<string, unknown>>,
): Line[] {
  const keyFields = Object.keys(key);
  const keyOf = (line: Readonly<Record<string, unknown>>): string => keyFields.map((field) => line[field]).join(' ');
  const wanted = keyOf(key);
  const others = (lines ?? []).filter((line) => keyOf(line) !== wanted);
  const line = patch && applyPatch<unknown>(lines?.find((old) => keyOf(old) === wanted) ?? key, patch);
  return line && Object.keys(line).length > keyFields.length ? [...others, line as Line].sort(byText(keyOf)) : others;
}

const withoutKeys = <V>(record: Readonly<Record<string, V>>, gone: (key: string) => boolean): Record<string, V> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => !gone(key)));

const ifAny = (timelines: Timelines): Timelines | undefined =>
  Object.keys(timelines).length > 0 ? timelines : undefined;

/** What a change does to the timelines, and the patch that leaves the line with its latest values. */
function dating(
  { timelines, undated }: Employee,
  prefix: string,
  line: Stored | undefined,
  { fields, effective, implied }: Dating & { readonly fields: Stored },
  position: number,
  terms: readonly string[] = [],
): { patch: Stored; history: Pick<Employee, 'timelines' | 'undated'> } {
  if (!line) return { patch: fields, history: {} };
  const changes = Object.entries(fields).map(([field, value]) => ({
    field,
    path: `${prefix}${field}`,
    was: (line[field] ?? null) as string | null,
    value: value as string | null,
  }));
  if (effective === undefined) {
    const own = changes.flatMap(({ field, ...change }) => (terms.includes(field) ? { ...change, position } : []));
    const kept = timelines && ifAny(withoutKeys(timelines, (path) => changes.some((change) => change.path === path)));
    return {
      patch: fields,
      history: { timelines: kept, undated: own.length > 0 ? [...(undated ?? []), ...own] : undated },
    };
  }
  const [next, patch]: [Record<string, readonly Step[]>, Record<string, unknown>] = [{ ...timelines }, {}];
  for (const { field, path, was, value } of changes) {
    const steps = withStep(next[path] ?? [{ from: ALWAYS, value: was, position: 0 }], {
      from: effective,
      value,
      position,
      implied,
    });
    next[path] = steps;
    patch[field] = steps.at(-1)?.value;
  }
  return { patch, history: { timelines: next } };
}

const forgetting = ({ timelines, undated }: Employee, prefix: string): Pick<Employee, 'timelines' | 'undated'> => ({
  timelines: timelines && ifAny(withoutKeys(timelines, (path) => path.startsWith(prefix))),
  undated: undated?.filter(({ path }) => !path.startsWith(prefix)),
});

function withElements(
  employee: Employee,
  data: Dating & { readonly fields: Stored },
  position: number,
): Partial<Employee> {
  const isKnown = employee.elements.hireDate !== undefined;
  const { patch, history } = dating(
    employee,
    '',
    isKnown ? employee.elements : undefined,
    data,
    position,
    EMPLOYEE_TERMS,
  );
  if (!isKnown || !('hireDate' in patch || 'separationDate' in patch))
    return { elements: applyPatch<unknown>(employee.elements, patch) as Elements, ...history };
  const { hireDate, separationDate = null, ...spans } = employmentAfter(employee, patch);
  const elements = applyPatch<unknown>(employee.elements, { ...patch, hireDate, separationDate }) as Elements;
  return { elements, ...spans, ...history };
}

function withDistribution(
  employee: Employee,
  data: Extract<EdbEvent, { type: 'DistributionSet' }>['data'],
  position: number,
): Partial<Employee> {
  const { distribution, fields, effective } = data;
  const line = distributionOf(employee, distribution);
  const prefix = `distributions.${distribution}.`;
  const { patch, history } = dating(employee, prefix, line, data, position);
  const changed = { distributions: withLine(employee.distributions, { distribution }, patch), ...history };
  // A dated rate only goes on with what the entry before it began.
  if (!line || !fields.rate || effective !== undefined) return changed;
  const isRetyped = fields.ratePer === undefined || data.retyped;
  const timelines = ifAny(withoutKeys(employee.timelines ?? {}, (path) => !path.startsWith(prefix)));
  const former = { position, rate: line.rate, ratePer: line.ratePer, timelines };
  const { [distribution]: earlier = [], ...others } = employee.retyped ?? {};
  const own = isRetyped ? { [distribution]: [...earlier, former].slice(-RETYPES_KEPT) } : {};
  return { ...changed, retyped: { ...others, ...own } };
}

/** Another plan from a later day, or any plan after an end, leaves the enrolment before it as it was. */
function withCoverage(employee: Employee, planType: string, patch: Stored | undefined): Partial<Employee> {
  const coverage = withLine(employee.coverage, { planType }, patch);
  const [was, now] = [employee.coverage, coverage].map((lines) => lines?.find((line) => line.planType === planType));
  const former = (employee.formerCoverage ?? []).filter(
    (line) => line.planType !== planType || (now && line.effective < now.effective),
  );
  const isNew =
    was &&
    now &&
    now.effective > was.effective &&
    (now.plan !== was.plan ||
      now.coverage !== was.coverage ||
      now.effective > (was.end ?? now.effective) ||
      now.effective === was.futureEffective);
  if (isNew) former.push({ ...was, end: earlier(addDays(now.effective, -1), was.end) });
  return { coverage, formerCoverage: former.length > 0 ? former : undefined };
}

function changedPart(employee: Employee, { type, data }: EdbEvent, position: number): Partial<Employee> {
  const patch = 'fields' in data ? data.fields : undefined;
  switch (type) {
    case 'EmployeeHired':
    case 'EmployeeChanged':
      return withElements(employee, data, position);
    case 'AppointmentSet': {
      const { appointment } = data;
      const line = appointmentOf(employee, appointment);
      const own = dating(employee, `appointments.${appointment}.`, line, data, position, APPOINTMENT_TERMS);
      return { appointments: withLine(employee.appointments, { appointment }, own.patch), ...own.history };
    }
    case 'AppointmentDeleted':
      return {
        appointments: withLine(employee.appointments, { appointment: data.appointment }),
        ...forgetting(employee, `appointments.${data.appointment}.`),
      };
    case 'DistributionSet':
      return withDistribution(employee, data, position);
    case 'DistributionDeleted':
      return {
        distributions: withLine(employee.distributions, { distribution: data.distribution }),
        retyped: employee.retyped && withoutKeys(employee.retyped, (number) => number === data.distribution),
        ...forgetting(employee, `distributions.${data.distribution}.`),
      };
    case 'AbsenceSet':
    case 'AbsenceDeleted':
      return { absences: withLine(employee.absences, { begin: data.begin }, patch) };
    case 'DeductionSet': {
      const { gtn } = data;
      const own = dating(employee, `deductions.${gtn}.`, deductionOf(employee, gtn), data, position);
      return { deductions: withLine(employee.deductions, { gtn }, own.patch), ...own.history };
    }
    case 'CoverageSet':
    case 'CoverageDeleted':
      return withCoverage(employee, data.planType, patch);
    case 'OrderSet':
    case 'OrderDeleted':
      return { orders: withLine(employee.orders, { order: data.order }, patch) };
    case 'DependentSet':
    case 'DependentDeleted':
      return { dependents: withLine(employee.dependents, { dependent: data.dependent }, patch) };
    case 'FsaElectionSet':
    case 'FsaElectionDeleted':
      return { fsaElections: withLine(employee.fsaElections, { plan: data.plan, year: data.year }, patch) };
    case 'BankAccountSet':
      return { bankAccount: applyPatch<unknown>(employee.bankAccount, { ...patch, setAt: position }) as BankAccount };
    case 'BankAccountDeleted':
      return { bankAccount: undefined };
    case 'OpeningBalanceSet':
      return {};
  }
}

/** The position of an event that is decided and not yet recorded. */
export const UNRECORDED = Number.MAX_SAFE_INTEGER;

export function employeeAfter(before: Employee | null | undefined, event: EdbEvent, position = UNRECORDED): Employee {
  const employee = before ?? {
    elements: {} as Elements,
    appointments: [],
    distributions: [],
    deductions: [],
    lastAction: '',
    since: position,
  };
  const changed = { ...employee, ...changedPart(employee, event, position), lastAction: event.data.action };
  // A field without a value is left out, as it is when stored, so that a replay orders the fields in the same way.
  return applyPatch<unknown>(undefined, changed) as unknown as Employee;
}

export const afterAll = (employee: Employee, events: readonly EdbEvent[]): Employee =>
  events.reduce((record, event) => employeeAfter(record, event), employee);
