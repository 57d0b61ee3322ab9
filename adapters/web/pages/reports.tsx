import type { JSX } from 'preact';
import { download } from '../client/api.js';
import { useAction, useQuery } from '../client/loading.js';
import { go, here, param, time } from '../client/route.js';
import { chosenOptions, Options, Saved } from '../parts/download-options.js';
import { Choice, Form } from '../parts/fields.js';
import { Heading, Panel } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { Files, IssuedFiles } from './files.js';

const FORMATS = Object.entries({ pdf: 'PDF', xlsx: 'Excel', csv: 'CSV', text: 'Text', json: 'JSON' });

const camelCase = (flag: string): string =>
  flag.slice(2).replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

export function Reports(): JSX.Element {
  const reports = useQuery('report');
  const action = useAction<string>();
  const format = param('format') ?? 'pdf';
  return (
    <>
      <Heading kind="Reports and files">
        Each is made as of the time chosen above. A blank period is the month of that time.
      </Heading>
      <Panel title="Reports">
        <Loaded load={reports}>
          {({ rows }) => {
            const { name, options: flags } = rows.find((row) => row.name === param('report')) ?? rows[0] ?? {};
            const options = [...String(flags).split(' ').map(camelCase), 'employee', 'department'];
            const save = (): Promise<string> =>
              download(`/v1/reports/${name}`, { ...chosenOptions(options, 'report'), ...time(), format });
            return (
              <Form disabled={action.busy} submit={() => action.start(save)}>
                <Choice
                  label="Report"
                  value={String(name)}
                  set={(report) => go(here({ report }), true)}
                  among={rows.map((row) => [
                    String(row.name),
                    `${row.title}${/^PPP/.test(String(row.name)) ? ` (${row.name})` : ''}`,
                  ])}
                />
                <Options names={options} of="report" />
                <Choice
                  label="Format"
                  value={format}
                  among={FORMATS}
                  set={(chosen) => go(here({ format: chosen }), true)}
                />
                <button type="submit" class="primary">
                  Download report
                </button>
              </Form>
            );
          }}
        </Loaded>
        <Saved action={action} />
      </Panel>
      <Files />
      <IssuedFiles />
    </>
  );
}
