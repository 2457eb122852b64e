import type { ClipboardEvent } from 'react';
import { formatFloat } from '../../model/text/numbers';
import { formatQuantity, type Unit } from '../../model/text/units';

/** A number as people say it, with the exact value on hover and on copy. */
export function Quantity({ value, unit, digits }: { value: number; unit?: Unit; digits?: number }) {
  const exact = formatFloat(value);
  const copyExact = (event: ClipboardEvent<HTMLElement>) => {
    if (getSelection()?.toString().trim() !== event.currentTarget.textContent) return;
    event.clipboardData.setData('text/plain', exact);
    event.preventDefault();
  };
  return (
    <data className="quantity" value={exact} title={exact} onCopy={copyExact}>
      {formatQuantity(value, unit, digits)}
    </data>
  );
}
