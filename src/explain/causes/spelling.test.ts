import { expect, it } from 'vitest';
import { isTypo, likelyMeant } from './spelling';

it.each([
  ['http_reqeusts_total', 'http_requests_total'],
  ['http_requests', 'http_requests_total'],
  ['node_cpu', 'node_cpu_seconds_total'],
  ['http_server_duration', 'http.server.duration'],
  ['httprequests_total', 'http_requests_total'],
  ['Checkout', 'checkout'],
  ['checkout ', 'checkout'],
  ['web-1', 'web-1:9100'],
])('%j is a typo for %j', (typed, known) => {
  expect(isTypo(typed, known)).toBe(true);
  expect(likelyMeant(typed, ['up', known, 'other_total'])).toEqual([known]);
});

it.each([
  ['web-1', 'web-2'],
  ['slo:errors:ratio_rate5m', 'slo:errors:ratio_rate1h'],
  ['jvm_memory_pool_min_bytes', 'jvm_memory_pool_max_bytes'],
  ['jobs_failed_total', 'jobs_idle_total'],
  ['http_requests_total', 'http_requests_failed_total'],
  ['/', '*'],
  ['zone-a', 'zone-b'],
])('%j is meant as another name than %j', (typed, known) => {
  expect(isTypo(typed, known)).toBe(false);
});

it.each(['POD-9999', 'pod-9999x'])('suggests for %j only the nearest of a numbered family', (typed) => {
  expect(likelyMeant(typed, ['pod-1999', 'pod-19999', 'pod-999', 'pod-9999'])).toEqual(['pod-9999']);
});

it('suggests no number for another', () => {
  expect(likelyMeant('500', ['200', '501'])).toEqual([]);
});
