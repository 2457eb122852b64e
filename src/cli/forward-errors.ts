import type { ServerResponse } from 'node:http';
import { errorMessage } from '../model/text/strings';
import { FORWARDING_ERROR } from '../sources/http/connection';
import { sendJson } from './respond';

/** Anything shorter would be found in ordinary words and numbers. */
const MIN_SECRET_LENGTH = 3;

/** Hides secrets in a server's error, which may repeat the request. */
export function hideSecrets(text: string, secrets: readonly string[]): string {
  return secrets
    .filter((secret) => secret.length >= MIN_SECRET_LENGTH)
    .flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)])
    .sort((a, b) => b.length - a.length)
    .reduce((hidden, secret) => hidden.replaceAll(secret, '[hidden]'), text);
}

function sendFailure(response: ServerResponse, error: string, remedy: string): void {
  sendJson(response, 502, JSON.stringify({ status: 'error', errorType: FORWARDING_ERROR, error, remedy }));
}

export function sendRedirectRefusal(
  response: ServerResponse,
  from: URL,
  location: string,
  secrets: readonly string[],
) {
  const to = URL.canParse(location, from) ? new URL(location, from) : undefined;
  const place = to ? `to ${hideSecrets(to.origin + to.pathname, secrets)}` : 'elsewhere';
  sendFailure(
    response,
    `${from.origin}${from.pathname} redirects ${place}, and the command follows no redirect.`,
    'If you trust that address, start the command with it. If it is a sign-in page, give a token in PROMSCOPE_TOKEN.',
  );
}

function remedyFor(code: string): string {
  if (/ENOTFOUND|EAI_AGAIN/.test(code))
    return 'Its name is not known. Check the spelling, and your VPN or DNS.';
  if (/ALTNAME|EXPIRED/.test(code))
    return 'Its certificate has expired, or is for another name. Use that name, or renew it.';
  if (/CERT|SIGNATURE/.test(code))
    return 'Its certificate is not trusted. Start the command with NODE_EXTRA_CA_CERTS naming the file of its issuer.';
  if (/EPROTO|SSL|HPE_|ECONNRESET/.test(code))
    return 'Try again. If it goes on, check whether its address should begin with http:// or https://.';
  return 'Check that it is running, and that the host and port are right.';
}

export function sendNetworkFailure(response: ServerResponse, { host }: URL, error: unknown): void {
  const code = (error as NodeJS.ErrnoException).code ?? errorMessage(error);
  const what = /REFUSED|UNREACH|TIMEDOUT/.test(code) ? 'Nothing answers at' : 'The command cannot talk to';
  sendFailure(response, `${what} ${host} (${code}).`, remedyFor(code));
}
