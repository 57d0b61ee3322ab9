/** Tax tables for 2003 and 2004: each year's allowance, and stand-in brackets under which biweekly pay would be taxed. */
export async function loadOldYears(ledger) {
  for (const [year, allowance] of [
    ['2003', '3050'],
    ['2004', '3100'],
  ]) {
    const effective = `${year}-01-01`;
    const brackets = (rows) =>
      rows.map(([at_least, rate_percent]) => ({
        effective,
        filing_status: 'married',
        at_least,
        base_tax: '0',
        rate_percent,
      }));
    await ledger.load('federal-constants', [{ year, allowance, supplemental_percent: '25' }]);
    await ledger.load(
      'federal-brackets',
      brackets([
        ['0', '0'],
        ['8000', '10'],
      ]).map((row) => ({ ...row, schedule: 'standard' })),
    );
    await ledger.load('california-brackets', brackets([['0', '2']]));
    await ledger.load(
      'california-constants',
      `effective,low_income_low,low_income_high,standard_deduction_low,standard_deduction_high,itemized_allowance,exemption_credit,supplemental_percent
       ${effective},9700,19400,3070,6140,1000,82,6`,
    );
  }
}

/** Sends the 2% contribution of those years to one of the DCP funds. */
export async function useDcpFund(ledger, gtn) {
  await ledger.load('gtn', `gtn,priority,name,type,routine,reduces\n${gtn},75,DCP fund,R,retirement,income`);
  await ledger.load('retirement-rates', `retirement,effective,gtn\nU,1990-11-01,${gtn}`);
}
