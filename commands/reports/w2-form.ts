import { EMPLOYEE, money, text, totalled } from '../../domain/forms/reports/form.js';
import { employerIn } from '../../domain/rules/tax/thresholds.js';
import { W2_AMOUNT_NAMES } from '../../domain/rules/tax/w2.js';
import { orThrow } from '../../domain/values/refusal.js';
import { yearToDate } from '../../projections/balances.js';
import { w2sIn } from '../core/readers/tax-year.js';
import type { Report } from './report.js';

const cityLine = ({ city, state, zip }: Readonly<Partial<Record<'city' | 'state' | 'zip', string>>>): string =>
  [city, state, zip].filter(Boolean).join(' ');

export const w2Form: Report = {
  title: 'Form W-2, wage and tax statement',
  takes: ['month', 'year'],
  drawnAs: 'w2',
  groups: ['employeeId', 'name'],
  lists: {},
  fields: {
    ...EMPLOYEE,
    year: text('Year'),
    ssn: text('SSN', 11),
    address: text('Address', 22),
    address2: text('Apartment', 22),
    cityLine: text('City', 22),
    employer: text('Employer', 22),
    ein: text('EIN', 10),
    employerAddress: text("Employer's address", 22),
    employerCityLine: text("Employer's city", 22),
    stateAccount: text('State account', 10),
    ...Object.fromEntries(W2_AMOUNT_NAMES.map((box) => [box, totalled(money(`Box ${box.slice(3)}`, 14))])),
    box13: text('Box 13, retirement plan'),
  },
  whose: ({ view, year }) => view.employeeIds(yearToDate, year),
  *rowsOf(batch) {
    const { year, view, mask } = batch;
    for (const [{ employeeId, employee }, boxes] of w2sIn(batch, year)) {
      const employer = orThrow(employerIn(view.tables));
      const { name, ssn, address, address2 } = employee.elements;
      yield {
        ...{
          employeeId,
          name,
          year,
          ssn: ssn && mask(ssn, 'ssn'),
          address,
          address2,
          cityLine: cityLine(employee.elements),
        },
        employer: employer.name,
        ein: `${employer.ein.slice(0, 2)}-${employer.ein.slice(2)}`,
        employerAddress: employer.address,
        employerCityLine: cityLine(employer),
        stateAccount: employer.stateAccount,
        ...boxes,
      };
    }
  },
};
