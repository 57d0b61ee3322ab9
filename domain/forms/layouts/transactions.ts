import { type FieldSpecs, layout } from './layout.js';
import { constant, date, filler, text, unsigned } from './pictures.js';

const start = (code: string) =>
  ({ batch: [text(3), 'Not read'], employeeId: text(9), code: constant(code) }) satisfies FieldSpecs;

export const DEPOSIT_TRANSACTIONS = {
  deposit: layout('SP, direct deposit', {
    ...start('SP'),
    filler: filler(5),
    bankKey: [text(5), "Not read: the key is the routing number's"],
    routing: text(9),
    account: text(17),
    accountType: [text(1), 'C checking (the default) or S savings'],
    prenote: [text(1), 'Y (the default) or N'],
    bankName: [text(28), 'For a bank that is new to the table'],
  }),
  paper: layout('PD, paper check', start('PD')),
};

export const ENROLMENT_TRANSACTION = layout('X1, enrolment', {
  ...start('X1'),
  actionDate: [date('mmddyy'), 'Not read: it counts from the next compute'],
  element: [constant('6'), 'With the GTN, the EDB number'],
  gtn: text(3),
  balanceType: [text(1), 'G the amount, U the annual limit, D a declining balance'],
  amount: [unsigned(7, 2), 'Dollars, or a percent on a percent GTN; zero clears it'],
});
