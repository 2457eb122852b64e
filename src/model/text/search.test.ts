import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchedSpans, SearchIndex } from './search';

const NAMES = [
  'backup_size',
  'http_request_duration_seconds',
  'http_requests_total',
  'node_up',
  'up',
  'uptime',
];
const DESCRIPTIONS = ['Bytes stored', 'How long a call took'];
const index = new SearchIndex(NAMES, DESCRIPTIONS);
const search = (query: string) => Array.from(index.search(query), (i) => NAMES[i]);

test('an empty search keeps everything in order', () => expect(search(' ')).toEqual(NAMES));

test('the whole name comes first, then its start, a word’s start, and any part', () => {
  expect(search('UP')).toEqual(['up', 'uptime', 'node_up', 'backup_size']);
});

test('every word must match, in any order', () =>
  expect(search('total http')).toEqual(['http_requests_total']));

test('a name is found by the starts of its words, but not by scattered letters', () => {
  expect(search('reqdur')).toEqual(['http_request_duration_seconds']);
  expect(search('hrt')).toEqual(['http_requests_total']);
  expect(search('htqn')).toEqual([]);
});

test('descriptions are searched after names', () =>
  expect(search('long call')).toEqual(['http_request_duration_seconds']));

test('a misspelling finds the nearest name', () =>
  expect(search('htpt_requests_total')).toEqual(['http_requests_total']));

test('the matched parts are given for drawing', () => {
  const parts = (name, query) => matchedSpans(name, query).map(({ from, to }) => name.slice(from, to));
  expect(parts('http_Request_duration', 'reqdur')).toEqual(['Req', 'dur']);
  expect(parts('http_requests_total', 'tal http tt')).toEqual(['http', 'tal']);
});

test('what was searched before does not change the answer', () => {
  const typing = fc.array(fc.constantFrom(...'httprequ_sd l'), { maxLength: 8 });
  fc.assert(
    fc.property(typing, (keys) => {
      keys.forEach((_, i) => {
        const query = keys.slice(0, i + 1).join('');
        expect(index.search(query)).toEqual(new SearchIndex(NAMES, DESCRIPTIONS).search(query));
      });
    }),
  );
});
