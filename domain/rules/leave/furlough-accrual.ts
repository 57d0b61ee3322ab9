import type { TableRow } from '../../records/tables/tables.js';
import type { DecimalText } from '../../values/codecs.js';
import { type Decimal, dec, divide, whole } from '../../values/decimal.js';
import type { Band } from './furlough-bands.js';

const BY_APPOINTMENT_BASIS: Readonly<Record<number, 'academicYearFactor' | 'fiscalYearFactor'>> = {
  9: 'academicYearFactor',
  10: 'academicYearFactor',
  11: 'fiscalYearFactor',
  12: 'fiscalYearFactor',
};
const BY_TITLE_BASIS: typeof BY_APPOINTMENT_BASIS = {
  1: 'academicYearFactor',
  2: 'academicYearFactor',
  3: 'fiscalYearFactor',
  4: 'fiscalYearFactor',
};

/** SMG, else staff unless the title is faculty; then by the appointment's basis if it has one, else the title's. */
export function factorOf(
  band: Band,
  title: TableRow<'titles'> | undefined,
  appointmentBasis: string | undefined,
): DecimalText {
  if (title?.smg === 'Y') return band.smgFactor;
  if (title?.academic !== 'Y' || title.faculty !== 'Y') return band.staffFactor;
  const column =
    appointmentBasis === undefined
      ? BY_TITLE_BASIS[Number(title.basis)]
      : BY_APPOINTMENT_BASIS[Number(appointmentBasis)];
  return band[column ?? 'staffFactor'];
}

/** SRB hours / reduction x factor, rounded once. */
export const hoursAt = (
  srbHours: DecimalText,
  { reductionPercent }: Band,
  factor: DecimalText,
  places: number,
): Decimal => divide(dec(srbHours).times(dec(factor)).times(whole(100)), dec(reductionPercent), places);
