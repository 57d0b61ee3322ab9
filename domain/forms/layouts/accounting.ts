import { FAU, MONEY, NAME, SSN, WHO } from './common.js';
import { layout } from './layout.js';
import { constant, name, text, unsigned } from './pictures.js';

const TOTAL = unsigned(11, 2);
const PERIOD = { location: WHO.location, period: [text(10), 'The month or check date'] } as const;

export const GENERAL_LEDGER = {
  entry: layout('entry', {
    recordType: constant('E'),
    ...PERIOD,
    kind: [text(1), 'S salary, B benefits, L liability, N net pay, R receivables, C repayments received, W write-offs'],
    fau: [FAU, 'On S and B; blank for contributions on a PAR without earnings'],
    gtn: [text(3), 'On L'],
    liability: [text(6), "The GTN table's `account`"],
    description: name(24),
    debit: TOTAL,
    credit: TOTAL,
  }),
  trailer: layout('trailer', {
    recordType: constant('T'),
    ...PERIOD,
    entries: unsigned(7),
    debits: TOTAL,
    credits: TOTAL,
  }),
};

export const WAGES_AND_TAX = layout('wages and tax', {
  ...WHO,
  ssn: SSN,
  name: NAME,
  year: text(4),
  box1: [MONEY, 'Wages: FWT gross'],
  box2: [MONEY, 'Federal income tax'],
  box3: [MONEY, 'Social Security wages'],
  box4: [MONEY, 'Social Security tax'],
  box5: [MONEY, 'Medicare wages'],
  box6: [MONEY, 'Medicare tax'],
  box10: [MONEY, 'Dependent care benefits'],
  box12E: [MONEY, '403(b) deferrals'],
  box12G: [MONEY, '457(b) deferrals'],
  box12DD: [MONEY, "Medical premiums, the employee's and the employer's"],
  box13: [text(1), 'Y with retirement gross, a retirement contribution or a 403(b) deferral'],
  box14: [MONEY, 'Pre-tax retirement contributions, buybacks included'],
  box16: [MONEY, 'State wages'],
  box17: [MONEY, 'State income tax'],
});
