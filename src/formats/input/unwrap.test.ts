import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Pacer } from '../../model/pacer';
import { Store } from '../../store/store';
import { Batch, SeriesTable } from '../batch';
import { ReadContext } from '../context';
import { MAX_LINE_LENGTH, MAX_BYTES, MAX_ERRORS } from '../limits';
import { loadFiles } from '../load';
import { bytesOf, inputOf, load } from '../load.testing';
import { readFile } from '../read-file';
import { WRITERS } from '../writers.testing';

const CLEAN = `# HELP h Café “latency” <&>
# TYPE h histogram
h_bucket{city="Zürich €",le="1"} 1
h_bucket{city="Zürich €",le="10"} 2
h_bucket{city="Zürich €",le="+Inf"} 3
h_sum{city="Zürich €"} 14
h_count{city="Zürich €"} 3
`;
const HEADERS = 'HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nExpires: 0\r\n\r\n';

const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const windows1252 = (text) =>
  Buffer.from(text.replaceAll('€', '\x80').replace('“', '\x93').replace('”', '\x94'), 'latin1');
const html = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
const swapped = (text, a, b) => {
  const lines = text.split('\n');
  return lines.with(a, lines[b]).with(b, lines[a]).join('\n');
};

describe('a file as people save it', () => {
  it.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      "PowerShell's UTF-16": utf16(`\ufeff${crlf(CLEAN)}`),
      'big-endian UTF-16': utf16(`\ufeff${CLEAN}`).swap16(),
      'UTF-16 with no mark': utf16(CLEAN),
      'Windows-1252': windows1252(CLEAN),
      CRLF: crlf(CLEAN),
      'lone carriage returns': CLEAN.replaceAll('\n', '\r'),
      'no final newline': CLEAN.trimEnd(),
      'blank and indented lines': `\n${CLEAN.replaceAll('\n', ' \n\n\t  ')}`,
      'curl -i headers': HEADERS + CLEAN,
      'a redirect before them': `HTTP/2 302 \r\nlocation: /metrics\r\n\r\n${HEADERS}${CLEAN}`,
      'a prompt above and below': `me@host:~$ curl -s localhost:9100/metrics\n${CLEAN}me@host:~$ `,
      "PowerShell's prompt": `PS C:\\Users\\me> curl.exe localhost:9100/metrics\n${CLEAN}`,
      "PowerShell's banner": crlf(
        `Windows PowerShell\nCopyright (C) Microsoft Corporation. All rights reserved.\n\nInstall the latest PowerShell for new features and improvements! https://aka.ms/PSWindows\n\nPS C:\\> (iwr $url).Content\n${CLEAN}`,
      ),
      "cmd's banner": crlf(
        `Microsoft Windows [Version 10.0.19045.3803]\n(c) Microsoft Corporation. All rights reserved.\n\nC:\\>curl host/metrics\n${CLEAN}`,
      ),
      "Invoke-WebRequest's RawContent": utf16(`\ufeff${HEADERS}${CLEAN}\r\n`),
      'the Ctrl-Z that copy adds': `${crlf(CLEAN)}\x1a`,
      'a saved page': `<html><head><meta name="color-scheme" content="light dark"></head><body><pre style="white-space: pre-wrap;">${html(CLEAN)}</pre></body></html>`,
      'trailing commas': CLEAN.replaceAll('"}', '",}'),
      'unordered buckets': swapped(CLEAN, 2, 4),
      'repeated HELP': CLEAN.replace(/^(.*\n)((?:.*\n){3})/, '$1$1$2$1'),
      gzip: gzipSync(CLEAN),
      'gzip after headers': Buffer.concat([Buffer.from(HEADERS), gzipSync(CLEAN)]),
      'gzipped UTF-16': gzipSync(utf16(`\ufeff${CLEAN}`)),
      'two gzip members': Buffer.concat([gzipSync(CLEAN.slice(0, 60)), gzipSync(CLEAN.slice(60))]),
    }),
  )('gives the same result with %s', async (_, content) => {
    const [clean, saved] = [await load(CLEAN), await load(content)];
    expect(clean.report).toMatchObject({ series: 5, diagnostics: [] });
    expect(saved.series).toEqual(clean.series);
    expect(saved.store.families).toEqual(clean.store.families);
    expect(saved.report.errors).toBe(0);
  });

  it.each(['otlp-json', 'api-json', 'protobuf', 'otlp-protobuf', 'remote-write1'])(
    'finds %s below curl -i headers',
    async (format) => {
      const body = bytesOf(WRITERS[format]([{ name: 'up', labels: [], samples: [[1000, 1]] }]));
      expect((await load(Buffer.concat([Buffer.from(HEADERS), body]))).series).toEqual({ up: [[1000, 1]] });
    },
  );

  it('numbers lines as the file does', async () => {
    expect((await load(`$ curl -i host\n${HEADERS}a 1\nb{c=} 1\n`)).report.diagnostics).toMatchObject([
      { place: { line: 7, column: 5 } },
    ]);
  });

  it('warns that a last line may be cut off, and that a code page was guessed', async () => {
    expect((await load('a 1\nb 12')).diagnostics).toEqual([
      '2:5 warning: The last line has no newline, so it may be cut off.',
    ]);
    expect((await load(windows1252('a 1\nb{c="é"} 1\n'))).diagnostics).toEqual([
      '2:6 warning: This line is not UTF-8. It and others like it were read as Windows-1252; if that is wrong, save the file as UTF-8.',
    ]);
  });

  it("warns of CRLF only where it may be the target's own", async () => {
    expect((await load(crlf(CLEAN))).report.diagnostics).toMatchObject([
      { place: { line: 1 }, rejectsScrape: true },
    ]);
    expect((await load(utf16(`\ufeff${crlf(CLEAN)}`))).diagnostics).toEqual([]);
  });

  it.each([
    [Buffer.from(CLEAN), utf16(CLEAN)],
    [
      utf16(`\ufeff${CLEAN}`),
      Buffer.from(`# HELP a A help text that is about as long as they usually are.\n${CLEAN}`),
    ],
  ])('names the cause where what was appended has another encoding', async (first, second) => {
    const { report } = await load(Buffer.concat([first, second]));
    expect(report.series).toBe(5);
    expect(report.diagnostics.find(({ severity }) => severity === 'error')).toMatchObject({
      message: expect.stringContaining('another encoding'),
    });
  });

  it('does not let one stray byte garble its line', async () => {
    const { values } = await load(Buffer.concat([Buffer.from('a{b="é",c="'), windows1252('ë"} 1\n')]));
    expect(values).toEqual({ 'a{b="é", c="ë"}': 1 });
  });

  it.each(['otlp-json', 'api-json', 'tsdb-dump', 'series', 'unit-test'])(
    'finds %s in a Markdown fence',
    async (format) => {
      const text = WRITERS[format]([{ name: 'up', labels: [], samples: [[1000, 1]] }]).trimEnd();
      const { series, diagnostics } = await load(`// From the ticket\n\`\`\`text\n${text}\n\`\`\`\n`);
      expect([series, diagnostics]).toEqual([{ up: [[1000, 1]] }, []]);
    },
  );

  it('keeps the whole lines of gzip data that is cut off', async () => {
    const compressed = gzipSync(
      Array.from({ length: 20_000 }, (_, i) => `a{i="${i}"} ${1e6 + i}\n`).join(''),
    );
    const { values, report } = await load(compressed.subarray(0, compressed.length / 2));
    expect(report.diagnostics).toMatchObject([
      { severity: 'error', message: expect.stringContaining('gzip data is damaged or cut off') },
    ]);
    expect(report.series).toBeGreaterThan(5_000);
    expect(Object.values(values).every((value, i) => value === 1e6 + i)).toBe(true);
  });
});

describe('what is not metrics', () => {
  it.each([
    ['', 'The file is empty'],
    [' \r\n', 'The file is empty'],
    [gzipSync(''), 'The file is empty'],
    [
      '<!DOCTYPE html><html><head><title>502 Bad Gateway</title></head></html>',
      'HTML page titled "502 Bad Gateway"',
    ],
    [
      '<html><title>Error</title><body><pre>Cannot GET /metric</pre></body></html>',
      'HTML page titled "Error"',
    ],
    ['HTTP/1.1 404 Not Found\r\n\r\n404 page not found\n', 'status "404 Not Found"'],
    ['HTTP/1.1 401 Unauthorized\r\n\r\n', 'status "401 Unauthorized"'],
    ['Dear team,\nhere are the numbers.\n', 'unknown format: it starts with "Dear team,"'],
    ['scrape_configs:\n  - job_name: a\n', 'a configuration, not metrics. Open it on the Relabel page'],
    ['{"status":"success","data":{"activeTargets":[]}}', 'targets, not metrics. Open it on the Relabel page'],
    [
      utf16(
        crlf(
          '\ufeff\n\nStatusCode        : 200\nStatusDescription : OK\nContent           : # TYPE a gauge\n    a 1\n    b 12...\n',
        ),
      ),
      "PowerShell's summary of a reply",
    ],
    [crlf('\nContent   \n-------   \n# HELP a A...\n'), "PowerShell's summary of a reply"],
    [crlf([...Buffer.from(CLEAN)].join('\n')), 'a list of bytes'],
    [utf16(`\ufeff${gzipSync(CLEAN).toString('latin1')}`), 'binary data that PowerShell'],
    ['{\\rtf1\\ansi\n# TYPE a gauge\\\na 1\n}', 'rich-text'],
    ['From: <Saved by Blink>\r\n\r\n# TYPE a gauge\r\na 1\r\n', 'web archive'],
    ['time,value\n1,2\n', 'CSV is not read'],
    ['{"name": "promscope"}', 'neither OTLP metrics nor a reply'],
    ['{"resourceSpans": []}', 'traces or logs'],
    [
      '{"status":"error","errorType":"bad_data","error":"no such function"}',
      'error reply: "no such function"',
    ],
    [Buffer.from('504b03041400', 'hex'), 'zip archive'],
    [Buffer.from('28b52ffd0458', 'hex'), 'zstd'],
    [Buffer.from('00ff00fe01020304', 'hex'), 'binary data in an unknown format'],
  ])('%j is refused with its cause', async (content, cause) => {
    const { report } = await load(content);
    expect(report.refused).toBe(true);
    expect(report.diagnostics[0].message).toContain(cause);
  });
});

describe('limits', () => {
  async function* endless(buffer, start = '') {
    for (yield bytesOf(start); ;) yield bytesOf(buffer);
  }

  it.each([
    [
      'a long line',
      { bytes: () => endless('x'.repeat(MAX_LINE_LENGTH / 8), '# TYPE b gauge\nb 1\n') },
      'This line is larger than the limit of 1 MiB',
    ],
    [
      'a large file',
      { size: MAX_BYTES + 1, bytes: () => endless('b 1\n') },
      'The file is larger than the limit of 2 GiB',
    ],
    [
      'a flood of errors',
      { bytes: () => endless('?\n'.repeat(MAX_ERRORS / 8), '# TYPE b gauge\nb 1\n') },
      'Most of this file cannot be read',
    ],
    [
      'a gzip bomb',
      inputOf(Buffer.concat(Array(200).fill(gzipSync(`# ${'x'.repeat(MAX_LINE_LENGTH - 3)}\n`)))),
      'more than 500 times its size',
    ],
    [
      'a file that cannot be read',
      {
        bytes: () => {
          throw new Error('Gone.');
        },
      },
      'could not be read: Gone.',
    ],
  ])('refuses %s whole, and keeps the other files', async (_, input, cause) => {
    const { values, reports } = await load([inputOf('a 1\n'), { name: 'bad', ...input }, inputOf('c 1\n')]);
    expect(values).toEqual({ a: 1, c: 1 });
    expect(reports.map(({ refused }) => refused)).toEqual([false, true, false]);
    expect(reports[1].diagnostics[0].message).toContain(cause);
  });

  describe('on samples, where the size is known', () => {
    const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('');
    const read = async (text) => {
      const input = inputOf(text, { size: text.length, cuts: [4096] });
      const context = new ReadContext(input, {}, new Batch(new SeriesTable(), 50_000), new Pacer());
      const error = await readFile(context, () => undefined).catch((refusal) => refusal);
      return { message: error?.message, samples: context.batch.length };
    };

    it('refuses long before the limit is reached', async () => {
      const { message, samples } = await read(lines(50_100, (i) => `a 1 ${1e6 + i}\n`));
      expect(message).toContain('samples, which is the limit');
      expect(samples).toBeLessThan(10_000);
    });

    it('reads a file that only starts as if it had too many', async () => {
      const text = lines(50_000, (i) => `a 1 ${1e6 + i}\n`) + '# A comment\n\n'.repeat(20_000);
      expect(await read(text)).toEqual({ message: undefined, samples: 50_000 });
    });
  });

  it('stops when cancelled, closes the file and writes nothing', async () => {
    const [store, controller] = [new Store(), new AbortController()];
    const source = endless('a 1 1\n'.repeat(20_000));
    const onProgress = ({ bytes }) => bytes > 200_000 && controller.abort(new Error('Stop.'));
    await expect(
      loadFiles([{ name: 'a', bytes: () => source }], {}, store, { signal: controller.signal, onProgress }),
    ).rejects.toThrow('Stop.');
    expect(store.sampleCount).toBe(0);
    expect((await source.next()).done).toBe(true);
  });
});
