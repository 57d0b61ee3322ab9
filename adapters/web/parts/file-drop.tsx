import type { ComponentChildren, JSX } from 'preact';

interface FileDropProps {
  /** Of the file that has been taken. */
  readonly name: string | undefined;
  readonly take: (file: File) => unknown;
  readonly children: ComponentChildren;
}

export function FileDrop({ name, take, children }: FileDropProps): JSX.Element {
  function choose({ currentTarget }: Event): void {
    const input = currentTarget as HTMLInputElement;
    if (input.files?.[0]) take(input.files[0]);
    // Or choosing the same file again, once it is corrected, would do nothing.
    input.value = '';
  }
  function drop(event: DragEvent): void {
    event.preventDefault();
    if (event.dataTransfer?.files[0]) take(event.dataTransfer.files[0]);
  }
  return (
    <label class="drop" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      {name && <b>{name}</b>}
      {children}
      <input type="file" class="unseen" onChange={choose} />
    </label>
  );
}
