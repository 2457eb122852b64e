import { formatFloat } from './numbers';

function formatCell(cell: string | number): string {
  if (typeof cell === 'number') return formatFloat(cell);
  // A spreadsheet would run text that starts like a formula.
  const text = /^[\s]*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",\n\r;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Numbers are exact; text stays text in a spreadsheet. */
export function formatCsv(rows: Iterable<readonly (string | number)[]>): string {
  let csv = '';
  for (const row of rows) csv += `${row.map(formatCell).join(',')}\n`;
  return csv;
}
