import type { JSX } from 'preact';
import { time } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Heading, Tabs } from '../parts/layout.js';
import { Empty } from '../parts/states.js';
import { LoadFile } from './load-file.js';
import { RunCompute } from './run-compute.js';

export function Operate({ tab = 'load' }: { tab?: string | undefined }): JSX.Element {
  const { asOf, knownAt } = time();
  const { isOperator } = useSession();
  return (
    <>
      <Heading kind="Load and run">Nothing is recorded until you have seen its dry run and confirmed it.</Heading>
      <Tabs base="operate" chosen={tab} tabs={{ load: 'Load a file', run: 'Run a compute' }} />
      {!isOperator ? (
        <Empty>This needs an operator's token for the whole campus.</Empty>
      ) : asOf || knownAt ? (
        <Empty>Work is recorded in the present. Return there to load a file or run a compute.</Empty>
      ) : tab === 'run' ? (
        <RunCompute />
      ) : (
        <LoadFile />
      )}
    </>
  );
}
