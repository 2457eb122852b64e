import { useWindowEvent } from '@mantine/hooks';
import { useRef, useState } from 'react';
import { useRoute } from '../shared/route';
import { withActions } from './on-demand';

function carriesFiles({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes('Files') ?? false;
}

/** A field keeps what is pasted into it, except that a scrape is no query. */
function isMeantForField(target: EventTarget | null, text: string): boolean {
  if (!(target instanceof Element) || !target.closest('input:not([type=file]), textarea, [contenteditable]'))
    return false;
  const inQuery = useRoute.getState().page === 'query' && !target.closest('[role=dialog]');
  return !inQuery || !/^# (HELP|TYPE) \S+ /m.test(text);
}

/** Opens what is dropped or pasted anywhere on the page. Returns whether files are being dragged over it. */
export function useFileGestures(): boolean {
  const [dragging, setDragging] = useState(false);
  // Entering a child fires before leaving its parent, so they are counted.
  const depth = useRef(0);
  const move = (step: number) => {
    depth.current = Math.max(0, depth.current + step);
    setDragging(depth.current > 0);
  };
  useWindowEvent('dragenter', (event) => carriesFiles(event) && move(1));
  useWindowEvent('dragleave', (event) => carriesFiles(event) && move(-1));
  useWindowEvent('dragover', (event) => carriesFiles(event) && event.preventDefault());
  useWindowEvent('drop', onDrop, true);
  useWindowEvent('paste', onPaste, true);

  function onDrop(event: DragEvent) {
    move(-Infinity);
    if (!carriesFiles(event)) return;
    // Before an editor can take the file's text as its own.
    event.preventDefault();
    event.stopPropagation();
    // The items can be read only during the event.
    const items = [...(event.dataTransfer?.items ?? [])].map((item) => {
      const entry = item.webkitGetAsEntry();
      return entry?.isDirectory ? entry : item.getAsFile();
    });
    withActions((actions) => actions.openDropped(items.filter((item) => item !== null)));
  }
  return dragging;
}

function onPaste(event: ClipboardEvent) {
  const files = [...(event.clipboardData?.files ?? [])];
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (isMeantForField(event.target, text) || (files.length === 0 && text.trim() === '')) return;
  event.preventDefault();
  event.stopPropagation();
  withActions((actions) => (files.length > 0 ? actions.openDropped(files) : actions.openPasted(text)));
}
