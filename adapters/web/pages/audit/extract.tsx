import type { JSX } from 'preact';
import { download } from '../../client/api.js';
import { useAction } from '../../client/loading.js';
import { time } from '../../client/route.js';
import { Saved } from '../../parts/download-options.js';

export function Extract(): JSX.Element {
  const saving = useAction<string>();
  return (
    <div class="panel">
      <p>
        The file has employees, appointments, distributions, PARs, earnings, deductions, balances, UCRS, payments and
        activity, at the time chosen above. Its table <code>columns</code> describes the others. SSNs and account
        numbers are masked; names and pay are not.
      </p>
      <button
        type="button"
        class="primary"
        disabled={saving.busy}
        onClick={() => saving.start(() => download('/v1/extract', time()))}
      >
        Download the extract
      </button>
      <Saved action={saving} />
    </div>
  );
}
