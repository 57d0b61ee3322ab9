import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { command } from '../client/api.js';
import { useSession } from '../client/session.js';
import { Confirm, type ConfirmProps, type Effect } from './confirm.js';

type CommandProps<R extends Effect> = Omit<ConfirmProps<R, R>, 'input' | 'preview' | 'record'> & {
  readonly name: string;
  readonly input: object;
};

/** Any command, with its dry run for a preview. Some refuse even a dry run that has no reason. */
export const ConfirmCommand = <R extends Effect>({ name, input, ...rest }: CommandProps<R>): JSX.Element => (
  <Confirm<R, R>
    atOnce
    {...rest}
    input={input}
    preview={() => command(name, { ...input, dryRun: true, reason: 'preview' })}
    record={(options) => command(name, { ...input, ...options })}
  />
);

function Dialog({
  title,
  close,
  children,
}: {
  title: string;
  close(): void;
  children: ComponentChildren;
}): JSX.Element {
  const [dialog, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={close}>
      <div class="titled">
        <h2 id={id}>{title}</h2>
        <button type="button" class="small" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      {children}
    </dialog>
  );
}

interface ButtonProps {
  readonly label: string;
  /** Heads the dialog, and names the button where several have one label. */
  readonly title: string;
  readonly small?: boolean;
  readonly children: ComponentChildren;
}

/** Opens an action over the page. The page is read again only afterwards, since that may take the button away. */
export function ActionButton({ label, title, small, children }: ButtonProps): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const { refresh } = useSession();
  const button = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    const own = button.current;
    // The keyboard would otherwise start over at the top.
    return () => void (document.activeElement === own && own?.closest('main')?.focus({ preventScroll: true }));
  }, []);
  function close(): void {
    setOpen(false);
    refresh();
  }
  return (
    <>
      <button
        ref={button}
        type="button"
        class={small ? 'small' : undefined}
        aria-label={small ? title : undefined}
        aria-haspopup="dialog"
        onClick={() => setOpen(true)}
      >
        {label}
      </button>
      {isOpen && (
        <Dialog title={title} close={close}>
          {children}
        </Dialog>
      )}
    </>
  );
}
