import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { load } from './load.testing';

it.each([
  ['syntax-error', 'a 1\nb{c=} 1\n'],
  ['duplicate-label', 'a 1\nb{c="1",c="2"} 1\n'],
  ['duplicate-series', '# TYPE a gauge\na 1\na 2\n'],
  ['conflicting-sample', 'a 1 1000\na 2 1000\n'],
  ['inconsistent-histogram', '# TYPE h histogram\nh_bucket{le="1"} 5\nh_bucket{le="+Inf"} 4\n'],
  ['invalid-histogram', 'h {{count:-1}}\n'],
  ['invalid-value', '# TYPE a counter\na_total -1\n# EOF\n'],
  ['missing-eof', '# TYPE a info\na_info 1\n'],
  ['missing-value', 'input_series:\n  - series: a\n'],
  ['wrong-type', '{"resourceMetrics": 1}\n'],
  ['invalid-json', '{"status": NaN}\n'],
  ['cut-off', 'a 1'],
  ['crlf', 'a 1\r\n'],
  ['corrupt-data', gzipSync('a 1\n').subarray(0, 10)],
  ['empty-file', ''],
  ['not-metrics', '<html><title>Sign in</title></html>'],
  ['unknown-format', 'Dear team,\n'],
])('gives %s its id', async (id, content) => {
  expect((await load(content)).report.diagnostics).toMatchObject([{ id }]);
});
