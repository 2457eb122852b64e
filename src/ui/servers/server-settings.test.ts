import { expect, test } from 'vitest';
import { BLANK_SETTINGS, hasSecrets, withoutSecrets } from './server-settings';

test.each(['api_key', 'token', 'password', 'pwd', 'p', 'jwt', 'session', 'X-Amz-Signature', 'code'])(
  'the parameter %s is not kept past the tab unasked',
  (name) => {
    const settings = { ...BLANK_SETTINGS, params: [[name, 'hunter2']] };
    expect(hasSecrets(settings)).toBe(true);
    expect(withoutSecrets(settings).params).toEqual([[name, '']]);
  },
);

test.each(['dedup', 'partial_response', 'max_source_resolution', 'extra_label', 'nocache', 'timeout'])(
  'the parameter %s is kept',
  (name) => {
    const settings = { ...BLANK_SETTINGS, params: [[name, '1']] };
    expect(hasSecrets(settings)).toBe(false);
    expect(withoutSecrets(settings)).toEqual(settings);
  },
);

test('a token that is given as a user name is not kept either', () => {
  const settings = { ...BLANK_SETTINGS, auth: 'basic', username: 'token-a1b2' };
  expect(hasSecrets(settings)).toBe(true);
  expect(JSON.stringify(withoutSecrets(settings))).not.toContain('token-a1b2');
});
