import { DAY, MONEY } from './common.js';
import { layout } from './layout.js';
import { constant, filler, name, text, unsigned } from './pictures.js';

export const FSA_RECORD = layout('FSA', {
  employerEin: constant('94-3067788'),
  fillerAfterEin: filler(10),
  actionCode: [text(2), '60 enrolment, 61 payroll deduction, 67 termination, 69 copay'],
  lastName: [name(20), 'EDB0252; on 60'],
  firstName: [name(20), 'EDB0250; on 60'],
  middleInitial: [name(1), 'EDB0251; on 60'],
  ssn: [text(11), 'EDB0111'],
  filler: filler(11),
  employeeId: [text(20), 'On 60'],
  division: [text(50), 'On 60 and 61'],
  employeeClass: [text(25), 'EDB0445 and EDB0446; on 60'],
  relationship: [text(1), 'E on 60'],
  plan: [text(3), 'FSA for health, DCA for dependent care. From here on the layout is ours.'],
  planYear: text(4),
  date: [DAY, 'Effective date on 60 and 69, check date on 61, last day on 67'],
  amount: [MONEY, 'Annual election on 60, deduction on 61, copay on 69'],
  par: [unsigned(5), 'On 61'],
});
