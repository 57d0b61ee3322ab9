import type { JSX } from 'preact';
import type { Undone } from '../../../commands/undo/undo.js';
import { useAbilities } from '../client/abilities.js';
import { counted, label } from '../client/format.js';
import { ActionButton, ConfirmCommand } from '../parts/command-button.js';
import type { Effect } from '../parts/confirm.js';
import { BeforeAndAfter } from './changes.js';

/** Puts back the whole commit that holds a position. */
export function Undo({ position }: { position: number }): JSX.Element | null {
  if (!useAbilities().corrects) return null;
  return (
    <ActionButton label="Undo this commit" title={`Undo the commit of entry ${position}`}>
      <ConfirmCommand<Undone & Effect>
        name="undo"
        input={{ position }}
        verb="Confirm and undo"
        needsReason
        shown={({ command, from, through, changes }) => (
          <>
            <p>
              It puts back all of “{label(command)}”: {counted(through - from, 'entry', 'entries')}, from position{' '}
              {from}. They stay in the history.
            </p>
            {changes.length > 0 && <BeforeAndAfter changes={changes} />}
          </>
        )}
        recorded={() => 'The commit is undone.'}
      />
    </ActionButton>
  );
}
