import type { Employee } from '../../records/employee/record.js';
import type { TableRow } from '../../records/tables/tables.js';
import { inAscii } from '../../values/ascii.js';
import type { EmployeeId } from '../../values/codecs.js';
import { dec, isNegative, isZero } from '../../values/decimal.js';
import type { Complaint, Fault } from '../../values/refusal.js';
import type { W2Amount, W2Boxes } from './w2.js';
import { namePartsOf, W2_AMOUNT_NAMES } from './w2.js';

/** One W-2, with its SSN in the clear. */
export interface WageStatement {
  readonly employeeId: EmployeeId;
  readonly elements: Employee['elements'];
  readonly ssn: string | undefined;
  readonly boxes: W2Boxes;
}

const STATES = (
  'AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY NC ND OH OK OR ' +
  'PA RI SC SD TN TX UT VT VA WA WV WI WY AS GU MP PR VI AA AE AP'
).split(' ');

type Address = Readonly<Partial<Record<'address' | 'city' | 'state' | 'zip', string>>>;
type Finding = Complaint | false;

const found = (findings: readonly Finding[]): Complaint[] => findings.flatMap((finding) => finding || []);

function addressFindings(given: Address, whose: string, kind: string): Finding[] {
  const missing = (['address', 'city', 'state', 'zip'] as const).filter((part) => !given[part]);
  return [
    missing.length > 0 && { cause: `${whose} has no ${missing.join(', ')}`, remedy: `import ${kind} with them` },
    given.state !== undefined &&
      !STATES.includes(given.state) && {
        cause: `${whose} has the state ${given.state}, which is no postal code`,
        remedy: `import ${kind} with an address in the United States`,
      },
  ];
}

export function employerFaults(employer: TableRow<'employer'>): Fault[] {
  const wrong = (column: string, cause: string): Complaint => ({
    cause: `the employer's ${column} ${cause}`,
    remedy: `import employer with ${column}`,
  });
  return found([
    ...addressFindings(employer, 'the employer', 'employer'),
    employer.userId?.length !== 8 && wrong('user_id', 'is not the 8 characters that the SSA gave'),
    !employer.contact && wrong('contact', 'is missing'),
    !/^\d{10,15}$/.test(employer.phone?.replace(/\D/g, '') ?? '') &&
      wrong('phone', 'is not a number with its area code'),
    !/^(?=[!-~]{1,40}$)[^@]+@[^@]+\.[^@]+$/.test(employer.email ?? '') &&
      wrong('email', 'is not an address of up to 40 characters'),
  ]);
}

/** What the SSA would reject in one W-2. */
export function statementFaults({ employeeId, elements, ssn, boxes }: WageStatement, year: string): Fault[] {
  const { first, last } = namePartsOf(inAscii(elements.name));
  const remedy = `run adjust-fica ${employeeId} --year ${year}, or correct the opening balances`;
  const taxWithout = (tax: W2Amount, wages: W2Amount): Finding =>
    !isZero(dec(boxes[tax])) &&
    isZero(dec(boxes[wages])) && {
      cause: `box ${tax.slice(3)} has ${boxes[tax]} of tax, and box ${wages.slice(3)} no wages`,
      remedy,
    };
  return found([
    /^(9|666)/.test(ssn ?? '') && {
      cause: 'no SSN begins with 9 or 666',
      remedy: 'import the right ssn, or clear it with *',
    },
    ![first, last].every((part) => /[A-Z]/i.test(part) && !part.includes('?')) && {
      cause: 'the name does not have a first and a last name in Latin letters',
      remedy: 'import the name as LAST,FIRST MIDDLE, as on the Social Security card',
    },
    ...addressFindings(elements, 'the record', 'employees'),
    ...W2_AMOUNT_NAMES.map(
      (box) =>
        isNegative(dec(boxes[box])) && {
          cause: `box ${box.slice(3)} is ${boxes[box]}, below zero`,
          remedy: 'give the refund or overpayment the year of the pay that it corrects, or import the opening balances',
        },
    ),
    dec(boxes.box5).lt(dec(boxes.box3)) && {
      cause: `box 5 (${boxes.box5}) is less than box 3 (${boxes.box3})`,
      remedy,
    },
    taxWithout('box4', 'box3'),
    taxWithout('box6', 'box5'),
  ]).map((complaint) => ({ employeeId, ...complaint }));
}

/** What the SSA takes, and the office should still put right. `holders` remembers whose each SSN was. */
export function statementDoubts({ employeeId, ssn }: WageStatement, holders: Map<string, EmployeeId>): Fault[] {
  if (!ssn) return [{ employeeId, cause: 'there is no SSN, so the wage file has zeros', remedy: 'import the ssn' }];
  const other = holders.get(ssn);
  holders.set(ssn, employeeId);
  return other
    ? [{ employeeId, cause: `employee ${other} has the same SSN`, remedy: 'correct whichever is wrong' }]
    : [];
}
