import { Button, Group, Modal, SegmentedControl, Stack, Textarea } from '@mantine/core';
import { useEffect, useState } from 'react';
import type { FileReport } from '../../sources/files/library';
import { listFiles, openTyped, textOf } from './actions';
import { FileFindings } from './FileFindings';
import { showDialog, useFiles } from './state';

const EXAMPLE = `load 1m
  http_requests_total{job="api", code="200"} 0+600x60
  http_requests_total{job="api", code="500"} 0x30 6+6x29
  up{job="api"} 1x39 0 0 _x3 1x15
`;

const KINDS = {
  series: {
    label: 'Series notation',
    name: 'Typed series',
    format: 'series',
    help: (
      <>
        As in promtool’s tests: <code>0+10x5</code> counts up from 0 in five steps, <code>1x3</code> is four
        ones, <code>_</code> is a gap, <code>stale</code> ends a series, and{' '}
        <code>{'{{count:3 sum:2 buckets:[1 2]}}'}</code> is a native histogram.
      </>
    ),
  },
  other: {
    label: 'A scrape, or any other text',
    name: 'Pasted text',
    format: undefined,
    help: 'Prometheus text, OpenMetrics, OTLP JSON, a saved query result, or promtool’s input_series.',
  },
} as const;

type Kind = keyof typeof KINDS;

/** Opening the typed series again edits them. */
async function findTyped(): Promise<{ id: string; text: string } | undefined> {
  await listFiles();
  const typed = useFiles
    .getState()
    .library?.files.find(({ name, storage }) => name === KINDS.series.name && storage !== 'damaged');
  return typed && { id: typed.id, text: await textOf(typed.id) };
}

export default function TextDialog() {
  const [kind, setKind] = useState<Kind>('series');
  const [texts, setTexts] = useState({ series: EXAMPLE, other: '' });
  const [ids, setIds] = useState<Partial<Record<Kind, string>>>({});
  const [report, setReport] = useState<FileReport>();
  useEffect(() => {
    findTyped().then(
      (typed) => {
        if (!typed) return;
        setIds({ series: typed.id });
        setTexts((now) => (now.series === EXAMPLE ? { ...now, series: typed.text } : now));
      },
      () => undefined,
    );
  }, []);

  const { name, format, help } = KINDS[kind];
  const close = () => showDialog(undefined);
  const open = async () => {
    const file = await openTyped(name, texts[kind], { format, replaces: ids[kind] });
    if (!file?.report) return;
    if (file.report.diagnostics.length === 0) return close();
    if (!file.report.refused) setIds({ ...ids, [kind]: file.id });
    setReport(file.report);
  };
  const choose = (value: string) => {
    setKind(value === 'series' ? value : 'other');
    setReport(undefined);
  };
  return (
    <Modal opened title="Type or paste series" size={760} onClose={close}>
      <Stack gap="sm">
        <SegmentedControl
          aria-label="What the text is"
          value={kind}
          onChange={choose}
          data={Object.entries(KINDS).map(([value, { label }]) => ({ value, label }))}
        />
        <Textarea
          data-autofocus
          aria-label={KINDS[kind].label}
          description={help}
          inputWrapperOrder={['input', 'description']}
          rows={12}
          wrap="off"
          spellCheck={false}
          styles={{ input: { font: 'var(--font-code)' }, description: { fontSize: 12, lineHeight: 1.5 } }}
          value={texts[kind]}
          onChange={({ currentTarget }) => setTexts({ ...texts, [kind]: currentTarget.value })}
          onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && void open()}
        />
        <Group gap="xs">
          <span className="dim" role="status" style={{ flex: 1 }}>
            {report && (report.refused ? 'Nothing could be opened.' : 'Opened, with these findings.')}
          </span>
          <Button variant="default" onClick={close}>
            Close
          </Button>
          <Button disabled={texts[kind].trim() === ''} onClick={() => void open()}>
            Open as data
          </Button>
        </Group>
        {report && <FileFindings report={report} />}
      </Stack>
    </Modal>
  );
}
