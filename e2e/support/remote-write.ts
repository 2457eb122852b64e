import { PbfWriter } from 'pbf';
import { compress } from 'snappyjs';
import { writeHistogramSample, writeMessage, writeStaleMarker } from '../../src/formats/remote-write/encode';
import { MINUTE } from '../../src/model/time/duration';
import type { Store } from '../../src/store/store';

/** Prometheus refuses samples more than an hour older than its newest, so time goes forward in slices. */
const SLICE = 30 * MINUTE;
const SAMPLES_PER_REQUEST = 50_000;

function writeLabels(writer, labels) {
  for (let i = 0; i < labels.length; i += 2) {
    writeMessage(writer, 1, () => {
      writer.writeStringField(1, labels[i]);
      writer.writeStringField(2, labels[i + 1]);
    });
  }
}

/** Remote write 1.0, which is the only version that VictoriaMetrics takes. */
function writeEntry(writer, { kind, time, value }) {
  if (kind === 'histogram') writeMessage(writer, 4, () => writeHistogramSample(writer, time, value));
  else if (kind === 'stale') writeMessage(writer, 2, () => writeStaleMarker(writer, time));
  else if (kind === 'exemplar') {
    writeMessage(writer, 3, () => {
      writeLabels(writer, value.labels);
      writer.writeDoubleField(2, value.value);
      writer.writeVarintField(3, value.time);
    });
  } else {
    writeMessage(writer, 2, () => {
      writer.writeDoubleField(1, value);
      writer.writeVarintField(2, time);
    });
  }
}

/**
 * `slices[n][k]` holds each series' kth run of one kind of entry in the nth slice of time. A request's floats are stored
 * before its histograms, so a series that changes kind needs a request for each change.
 */
function runsOf(store: Store) {
  const slices = [];
  let labels, run, sliceAt, turn;
  const add = (kind) => (_, time, value) => {
    const slice = Math.max(0, Math.floor((time - store.span.start) / SLICE));
    if (slice !== sliceAt || kind !== run?.entries[0].kind) {
      turn = slice === sliceAt ? turn + 1 : 0;
      sliceAt = slice;
      ((slices[slice] ??= [])[turn] ??= []).push((run = { labels, entries: [] }));
    }
    run.entries.push({ kind, time, value });
  };
  const exemplars = [];
  store.replay({
    series(next) {
      [labels, sliceAt] = [next, undefined];
      return 0;
    },
    float: add('float'),
    histogram: add('histogram'),
    stale: add('stale'),
    exemplar: (_, value) => exemplars.push({ labels, entries: [{ kind: 'exemplar', value }] }),
    metadata: () => undefined,
  });
  return [...slices.flat(), exemplars];
}

async function send(url: string, runs) {
  const writer = new PbfWriter();
  for (const { labels, entries } of runs) {
    writeMessage(writer, 1, () => {
      writeLabels(writer, labels);
      for (const entry of entries) writeEntry(writer, entry);
    });
  }
  const response = await fetch(`${url}/api/v1/write`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/x-protobuf', 'Content-Encoding': 'snappy' },
    body: compress(writer.finish()),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`Remote write failed with ${response.status}: ${text}`);
}

/**
 * Loads a store's samples, stale markers and exemplars into an empty Prometheus or VictoriaMetrics. The latter shows
 * them a moment later; `/internal/force_flush` hurries it.
 */
export async function remoteWrite(url: string, store: Store) {
  for (const runs of runsOf(store)) {
    let [batch, size] = [[], 0];
    for (const [i, run] of runs.entries()) {
      batch.push(run);
      size += run.entries.length;
      if (size < SAMPLES_PER_REQUEST && i < runs.length - 1) continue;
      await send(url, batch);
      [batch, size] = [[], 0];
    }
  }
}
