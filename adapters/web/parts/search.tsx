import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { go, param, to } from '../client/route.js';

const takesText = (target: EventTarget | null): boolean =>
  target instanceof Element && target.matches('input:not([type=checkbox], [type=file]), textarea, select, dialog *');

/** The slash key leads here from anywhere but a field. */
export function Search({ isListing }: { isListing: boolean }): JSX.Element {
  const box = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    function onSlash(event: KeyboardEvent): void {
      if (event.key !== '/' || event.ctrlKey || event.metaKey || event.altKey || takesText(event.target)) return;
      event.preventDefault();
      box.current?.focus();
      box.current?.select();
    }
    addEventListener('keydown', onSlash);
    return () => removeEventListener('keydown', onSlash);
  }, []);
  function openFirstMatch({ key, isComposing }: KeyboardEvent): void {
    const find = param('find');
    if (key === 'Enter' && !isComposing && isListing && find) go(to('employees', { find, open: true }), true);
  }
  return (
    <div class="search">
      <input
        ref={box}
        type="search"
        aria-label="Find an employee"
        aria-keyshortcuts="/"
        placeholder="Find an employee"
        maxLength={200}
        value={param('find') ?? ''}
        onInput={({ currentTarget }) => go(to('employees', { find: currentTarget.value }), isListing)}
        onKeyDown={openFirstMatch}
      />
      <span class="key" aria-hidden="true">
        /
      </span>
    </div>
  );
}
