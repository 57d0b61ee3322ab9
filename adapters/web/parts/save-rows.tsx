import type { JSX } from 'preact';
import { download } from '../client/api.js';
import { useAction } from '../client/loading.js';
import { type Params, time } from '../client/route.js';
import { Saved } from './download-options.js';

/** Saves all the rows of a query, at the chosen time. `route` is its name under `/v1/queries`. */
export function SaveRows({ route, params }: { route: string; params: Params }): JSX.Element {
  const saving = useAction<string>();
  const save = (format: string) => (): void =>
    saving.start(() => download(`/v1/queries/${route}`, { ...time(), ...params, format }));
  return (
    <>
      <p class="row">
        <button type="button" disabled={saving.busy} onClick={save('xlsx')}>
          Save as xlsx
        </button>
        <button type="button" disabled={saving.busy} onClick={save('csv')}>
          Save as CSV
        </button>
      </p>
      <Saved action={saving} />
    </>
  );
}
