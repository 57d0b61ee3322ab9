import type { JSX } from 'preact';
import type { IssuedFile } from '../../../commands/exports/issue-file.js';
import { command, download } from '../client/api.js';
import { sentence } from '../client/format.js';
import { type RowOf, useAction, useQuery } from '../client/loading.js';
import { inPlainWords } from '../client/plain-words.js';
import { go, here, type Params, param, time } from '../client/route.js';
import { useSession } from '../client/session.js';
import { chosenOptions, Options, Saved } from '../parts/download-options.js';
import { Choice, Form } from '../parts/fields.js';
import { Panel, Stamp } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';

const OPTIONS: Readonly<Record<RowOf<'listFileKinds'>['period'], readonly string[]>> = {
  month: ['month'],
  'optional month': ['month'],
  'month or check date': ['month', 'checkDate'],
  'check date': ['checkDate'],
  'half month': ['month', 'half'],
  year: ['year'],
  none: [],
};

async function issue(asked: Params): Promise<string> {
  const { id, warnings } = await command<IssuedFile>('export', asked);
  const notes = warnings.map(({ cause, remedy }) => `${sentence(cause)}: ${remedy}.`);
  return [`${await download(`/v1/files/${id}`)}.`, ...notes].join(' ');
}

export function Files(): JSX.Element {
  const { isOperator, refresh } = useSession();
  const kinds = useQuery('listFileKinds', {}, 'file kinds');
  const action = useAction<string>();
  return (
    <Panel title="Interface files">
      <Loaded load={kinds}>
        {({ rows }) => {
          const { name, period, summary } =
            rows.find((row) => row.name === param('file')) ?? (rows[0] as (typeof rows)[number]);
          const asked = { ...chosenOptions(OPTIONS[period], 'file'), ...time() };
          const record = (): void => {
            if (confirm(`Issue ${name}? The issue is recorded, and later files build on it.`))
              action.start(() => issue({ name, ...asked }).finally(refresh));
          };
          return (
            <>
              <Form disabled={action.busy} submit={() => action.start(() => download(`/v1/exports/${name}`, asked))}>
                <Choice
                  label="File"
                  value={name}
                  among={rows.map((row) => [row.name, row.name])}
                  set={(file) => go(here({ file }), true)}
                />
                <Options names={OPTIONS[period]} of="file" />
                <button type="submit" class="primary">
                  Download a masked copy
                </button>
                {isOperator && (
                  <button type="button" onClick={record}>
                    Issue and download
                  </button>
                )}
              </Form>
              <p class="quiet">
                {inPlainWords(summary)}. A masked copy has stars for SSNs and account numbers, and is not recorded.
              </p>
            </>
          );
        }}
      </Loaded>
      <Saved action={action} />
    </Panel>
  );
}

export function IssuedFiles(): JSX.Element {
  const { isOperator } = useSession();
  const issued = useQuery('listFiles', { limit: 10_000 }, 'file list');
  const action = useAction<string>();
  return (
    <Panel title="Files issued">
      <Saved action={action} />
      <Loaded load={issued}>
        {({ rows }) => (
          <Table
            name="Files issued"
            rows={rows.toReversed()}
            hideBlank
            empty="There are none to show at this time."
            columns={[
              { title: 'Id', cell: ({ id }) => id },
              { title: 'File', cell: ({ name, looksBack }) => `${name}${looksBack ? ', from the past' : ''}` },
              { title: 'Period', cell: ({ period }) => period },
              { title: 'Created', cell: ({ createdAt }) => <Stamp of={createdAt} /> },
              { title: 'Actor', cell: ({ actor }) => actor },
              { title: 'Records', figure: ({ records }) => records },
              { title: 'Digest', cell: ({ digest }) => <code title={digest}>{digest.slice(0, 16)}</code> },
              {
                title: 'Copy',
                cell: ({ id }) =>
                  isOperator && (
                    <button type="button" class="small" onClick={() => action.start(() => download(`/v1/files/${id}`))}>
                      Download<span class="unseen"> file {id}</span>
                    </button>
                  ),
              },
            ]}
          />
        )}
      </Loaded>
    </Panel>
  );
}
