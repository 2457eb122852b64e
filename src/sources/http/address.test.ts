import { describe, expect, it } from 'vitest';
import { formatServerAddress, parseServerAddress, parseTargetAddress } from './address';
import { escapeLabelName } from './http-source';

describe('a server’s address', () => {
  it.each([
    ['localhost:9090', 'http://localhost:9090'],
    [' prometheus.example/ ', 'https://prometheus.example'],
    ['[::1]:9090', 'http://[::1]:9090'],
    ['http://p:9090/graph?g0.expr=up&g0.tab=1', 'http://p:9090'],
    ['http://p:9090/prefix/query', 'http://p:9090/prefix'],
    ['https://m/prometheus/api/v1/query?query=up', 'https://m/prometheus'],
    ['https://g/api/datasources/proxy/uid/x/', 'https://g/api/datasources/proxy/uid/x'],
    ['http://vm:8481/select/0:1/prometheus', 'http://vm:8481/select/0:1/prometheus'],
    ['http://t/query/api/v1', 'http://t/query'],
  ])('%s is %s', (text, url) => {
    expect(parseServerAddress(text)).toEqual({ url, params: [], username: '', password: '' });
    expect(parseServerAddress(formatServerAddress(url)).url).toBe(url);
  });

  it('keeps credentials and parameters apart', () => {
    expect(parseServerAddress('https://me:p%40ss@t/x?dedup=false&start=1#top')).toEqual({
      url: 'https://t/x',
      params: [['dedup', 'false']],
      username: 'me',
      password: 'p@ss',
    });
  });

  it.each(['', 'javascript:alert(1)', 'file:///etc', 'ftp://p', 'two words', 'http://me:12/34@p'])(
    'is not %j',
    (text) => expect(parseServerAddress(text)).toBeUndefined(),
  );
});

it.each([
  ['localhost:8080', 'http://localhost:8080/metrics'],
  ['http://localhost:8080/', 'http://localhost:8080/'],
  ['http://localhost:8080/metrics/', 'http://localhost:8080/metrics/'],
  ['http://localhost:9115/probe?module=a', 'http://localhost:9115/probe'],
])('the target %s is %s', (text, url) => expect(parseTargetAddress(text).url).toBe(url));

it.each([
  ['__name__', '__name__'],
  ['http.status_code', 'U__http_2e_status__code'],
  ['../a b', 'U___2e__2e__2f_a_20_b'],
  ['1😀', 'U___31__1f600_'],
  ['U__x', 'U__U____x'],
])('the label %s goes in a path as %s', (name, escaped) => expect(escapeLabelName(name)).toBe(escaped));
