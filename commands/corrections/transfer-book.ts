import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { type EarningsLine, MOST_EARNINGS_LINES, type Par } from '../../domain/records/pay/par.js';
import { blankPar } from '../../domain/rules/corrections/blank-par.js';
import { type Charge, chargesOf } from '../../domain/rules/corrections/transfer.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { memoized } from '../../domain/values/collections.js';
import { type Fault, invariant } from '../../domain/values/refusal.js';
import { type CommandContext, type Decision, entryDateOf, type NewEvent } from '../core/declarations.js';
import { inChunks } from '../core/long-results.js';
import { parShown, parsOf } from '../core/readers/pars.js';
import { occasionFor, type Payments } from './payment-result.js';

/** Gathers the legs of one command's transfers, so that each sees what those before it have left. */
export class TransferBook {
  private readonly legs = new Map<EmployeeId, EarningsLine[]>();
  private readonly pars = memoized((employeeId: EmployeeId): Par[] =>
    parsOf(this.context.current, employeeId).map(({ data }) => data),
  );

  constructor(private readonly context: CommandContext) {}

  charges(employeeId: EmployeeId): Charge[] {
    return chargesOf(this.pars(employeeId), this.legs.get(employeeId) ?? []);
  }

  /** Every line of the employee, this command's included. */
  lines(employeeId: EmployeeId): EarningsLine[] {
    return [...this.pars(employeeId).flatMap(({ earnings }) => earnings), ...(this.legs.get(employeeId) ?? [])];
  }

  add(employeeId: EmployeeId, legs: readonly EarningsLine[]): void {
    this.legs.set(employeeId, [...(this.legs.get(employeeId) ?? []), ...legs]);
  }

  /** One PAR for each employee, whose grosses and net are zero. */
  *record(mark: readonly NewEvent[], warnings: readonly Fault[] = []): Decision<Payments> {
    const { context } = this;
    const today = entryDateOf(context);
    const made = [];
    for (const [employeeId, legs] of this.legs) {
      const employee = context.current.employee(employeeId);
      invariant(employee, 'a transfer belongs to an employee');
      const [periodEnd = today] = legs.map((line) => line.periodEnd).sort();
      const blank = blankPar('transfer', employee, periodEnd, today, occasionFor(employeeId, context));
      for (const [index, lines] of inChunks(legs, MOST_EARNINGS_LINES).entries()) {
        const par = {
          ...blank,
          controlNumber: blank.controlNumber + index,
          earnings: lines.map((line, at) => ({ ...line, sequence: at + 1 })),
        };
        yield { subject: employeeSubject(employeeId), type: 'EmployeePaid', data: par };
        made.push(parShown(employeeId, par));
      }
    }
    if (made.length > 0) yield* mark;
    return E.right({ pars: made, warnings });
  }
}
