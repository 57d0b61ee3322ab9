import type { JSX } from 'preact';
import type { ReportRow } from '../../../domain/forms/reports/form.js';
import { download } from '../client/api.js';
import { useAction, useQuery } from '../client/loading.js';
import { at, go, here, param, time } from '../client/route.js';
import { chosenOptions, Options, Saved } from '../parts/download-options.js';
import { Choice, Form } from '../parts/fields.js';
import { Heading, Panel } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { Files, IssuedFiles } from './files.js';
import { ReportView } from './report-view.js';

const FORMATS = Object.entries({ pdf: 'PDF', xlsx: 'Excel', csv: 'CSV', text: 'Text', json: 'JSON' });

const camelCase = (flag: string): string =>
  flag.slice(2).replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

const titleOf = ({ title, name }: ReportRow): string => `${title}${/^PPP/.test(String(name)) ? ` (${name})` : ''}`;

function Report({ among }: { among: readonly ReportRow[] }): JSX.Element {
  const action = useAction<string>();
  const format = param('format') ?? 'pdf';
  const chosen = among.find((row) => row.name === param('report')) ?? among[0] ?? {};
  const name = String(chosen.name);
  const names = [...String(chosen.options).split(' ').filter(Boolean).map(camelCase), 'employee', 'department'];
  const options = chosenOptions(names, 'report');
  const save = (): Promise<string> => download(`/v1/reports/${name}`, { ...options, ...time(), format });
  return (
    <>
      <Panel title="Reports">
        <Form disabled={action.busy} submit={() => go(at({ report: name, show: true }))}>
          <Choice
            label="Report"
            value={name}
            set={(report) => go(here({ report, show: undefined }), true)}
            among={among.map((row) => [String(row.name), titleOf(row)])}
          />
          <Options names={names} of="report" />
          <div class="row whole">
            <button type="submit" class="primary">
              Show report
            </button>
            <Choice label="Format" value={format} among={FORMATS} set={(own) => go(here({ format: own }), true)} />
            <button type="button" onClick={() => action.start(save)}>
              Download report
            </button>
          </div>
        </Form>
        <Saved action={action} />
      </Panel>
      {param('show') && <ReportView key={name} name={name} title={titleOf(chosen)} options={options} />}
    </>
  );
}

export function Reports(): JSX.Element {
  const reports = useQuery('report');
  return (
    <>
      <Heading kind="Reports and files">
        Each is made as of the time chosen. A blank period is the month of that time.
      </Heading>
      <Loaded load={reports}>{({ rows }) => <Report among={rows} />}</Loaded>
      <Files />
      <IssuedFiles />
    </>
  );
}
