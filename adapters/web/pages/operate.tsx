import type { JSX } from 'preact';
import { time } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Heading, Tabs } from '../parts/layout.js';
import { Empty } from '../parts/states.js';
import { LoadFile } from './load-file.js';
import { RunCompute } from './run-compute.js';
import { RunRetro } from './run-retro.js';

export function Operate({ tab = 'load' }: { tab?: string | undefined }): JSX.Element {
  const { asOf, knownAt } = time();
  const { isOperator, mayLoad } = useSession();
  return (
    <>
      <Heading kind="Load and run">Nothing is recorded until you have seen its dry run and confirmed it.</Heading>
      <Tabs
        base="operate"
        chosen={tab}
        tabs={{ load: 'Load a file', ...(isOperator && { run: 'Run a compute', retro: 'Retro' }) }}
      />
      {!(tab === 'load' ? mayLoad : isOperator) ? (
        <Empty>This needs an operator's token for the whole campus.</Empty>
      ) : asOf || knownAt ? (
        <Empty>Work is recorded in the present. Return there to load a file or run a compute.</Empty>
      ) : tab === 'run' ? (
        <RunCompute />
      ) : tab === 'retro' ? (
        <div class="panel">
          <p>Retro works out each paid period under today's records, and queues what is owed less what was paid.</p>
          <RunRetro />
        </div>
      ) : (
        <div class="panel">
          <LoadFile />
        </div>
      )}
    </>
  );
}
