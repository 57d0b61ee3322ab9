const id = (number) => String(800000000 + number);
const STATUSES = ['single', 'married', 'head'];

/** Monthly staff with split funding, benefits, deferrals and leave: about eleven deductions each. */
export function campusFiles(size) {
  const each = (rowsOf) => Array.from({ length: size }, (_, n) => rowsOf(n, id(n))).flat();
  const distribution = (employee_id, number, n, percent) => ({
    employee_id,
    distribution: number,
    appointment: '10',
    dos: 'REG',
    fau: `3-4049${number}--19900--1`,
    rate: `${4000 + ((n * 37) % 12000)}.${10 + (n % 89)}`,
    percent,
    begin: '2015-03-02',
  });
  return {
    departments: [{ department: '100100', name: 'Benchmarks' }],
    titles: [{ title: '7236', name: 'Analyst', unit: 'SX', program: '1', rate_lookup: 'M' }],
    employees: each((n, employee_id) => ({
      employee_id,
      name: `SAMPLE,NUMBER ${n}`,
      home_dept: '100100',
      pay_schedule: 'MO',
      hire_date: '2015-03-02',
      birth_date: `${1960 + (n % 35)}-06-15`,
      retirement: n % 2 ? 'U' : 'W',
      federal_status: STATUSES[n % 3],
      state_status: STATUSES[n % 3],
      state_allowances: String(n % 4),
    })),
    appointments: each((n, employee_id) => ({
      employee_id,
      appointment: '10',
      title: '7236',
      begin: '2015-03-02',
      rate_code: 'A',
      time_code: 'R',
      leave_code: 'ABC'[n % 3],
    })),
    distributions: each((n, employee) =>
      n % 4
        ? distribution(employee, '11', n, '1')
        : [distribution(employee, '11', n, '0.75'), distribution(employee, '12', n, '0.25')],
    ),
    deductions: each((n, employee_id) => [
      { employee_id, gtn: '206', amount: `${80 + (n % 250)}.25` },
      ...(n % 2 ? [{ employee_id, gtn: '229', amount: '5' }] : []),
      ...(n % 3 ? [] : [{ employee_id, gtn: '371', amount: '41.33' }]),
    ]),
  };
}

/** What the interface files need: an SSN and coverage for all, a bank for most, and dependents and an FSA for some. */
export function withBenefits(files) {
  const { employees } = files;
  const every = (step, rowOf) =>
    employees.filter((_, n) => n % step === 0).map(({ employee_id }) => ({ employee_id, ...rowOf(employee_id) }));
  const effective = '2024-01-01';
  return {
    ...files,
    originator: [
      { company_name: 'SAMPLE CAMPUS', company_id: '1000000000', bank_name: 'EXAMPLES', routing: '990000013' },
    ],
    employer: [
      {
        ...{ name: 'SAMPLE CAMPUS', ein: '990000001', state_account: '12345678', user_id: 'SAMPLE01' },
        ...{ address: '1 EXAMPLE WAY', city: 'SAMPLETON', state: 'CA', zip: '90000' },
        ...{ contact: 'PAYROLL OFFICE', phone: '5555550100', email: 'payroll@example.com' },
      },
    ],
    employees: employees.map((row, n) => ({
      ...row,
      // The wage file takes only numbers that could have been issued.
      ssn: `899${10 + Math.floor(n / 9000)}${1000 + (n % 9000)}`,
      ...{ address: `${n} EXAMPLE WAY`, city: 'SAMPLETON', state: 'CA', zip: '90000' },
    })),
    deductions: [
      ...files.deductions,
      ...every(4, () => ({ gtn: '396', amount: '100' })),
      ...every(5, () => ({ gtn: '335', amount: '100' })),
    ],
    bank: every(1, (account) => ({ routing: '990000013', account, prenote: 'N' })).filter((_, n) => n % 20),
    coverage: every(1, () => ({ plan_type: 'medical', plan: 'KN', coverage: 'UC', effective })),
    dependents: every(2, () => ({
      dependent: '01',
      name: 'SAMPLE,ACORN',
      relationship: 'O',
      birth_date: '2015-10-01',
      medical_begin: effective,
    })),
    fsa: every(5, () => ({ plan: 'health-fsa', year: '2026', election: '1200', effective: '2026-01-01' })),
  };
}

export const someEmployee = (size, turn) => id((turn * 7919) % size);
