import { expect, it } from 'vitest';
import { explainUnreachable, forwardCommand } from './browser-policy';

// Only the wording is worked out here; nothing is contacted.
const explain = (page, url, permission) => {
  const { message, remedy } = explainUnreachable({ url }, 'prometheus', { page: new URL(page), permission });
  return `${message} ${remedy}`;
};

it.each([
  [
    'https://app.example',
    'http://p.example',
    undefined,
    /mixed content.*https:\/\/ address, or run: promscope --prometheus http:\/\/p.example$/,
  ],
  ['https://app.example', 'http://p.local', undefined, /mixed content/],
  ['https://app.example', 'http://p.local', 'granted', /^Nothing answers at p.local/],
  [
    'https://app.example',
    'http://localhost:9090',
    undefined,
    /^Nothing answers at localhost:9090.*are right\.$/,
  ],
  [
    'https://app.example',
    'http://localhost:9090',
    'denied',
    /reach your computer.*Allow local network access/,
  ],
  ['http://app.example', 'http://p.local', 'denied', /your local network.*served over HTTPS/],
  [
    'https://app.example',
    'https://p.example',
    'prompt',
    /^Nothing answers.*certificate.*Allow local network access/,
  ],
  ['http://127.0.0.1:9099', 'http://localhost:9090', 'prompt', /^Nothing answers.*are right\.$/],
  ['http://127.0.0.1:9099', 'http://localhost:9090', 'denied', /^Nothing answers/],
])('explains why %s hears nothing from %s, with permission %s', (page, url, permission, expected) => {
  expect(explain(page, url, permission)).toMatch(expected);
});

it('keeps an address one word in a command', () => {
  expect(forwardCommand('scrape', { url: "http://h/$(x);'y" })).toBe(
    "promscope --scrape 'http://h/$(x);'\\''y'",
  );
});

it('keeps the parameters that choose the data in a command, but no secret', () => {
  const params = Object.entries({ extra_label: 'env=prod', token: 'hunter2' });
  expect(forwardCommand('prometheus', { url: 'http://h', params })).toBe(
    "promscope --prometheus 'http://h?extra_label=env%3Dprod&token=…'",
  );
});
