export type Pair = readonly [name: string, value: string];

/** How to reach a server or a scrape target. */
export interface Connection {
  /** With no credentials or query. For a server, what comes before `/api/v1`. */
  readonly url: string;
  /** Added to the query of every request. */
  readonly params?: readonly Pair[];
  readonly headers?: readonly Pair[];
  /** Where the `promscope` command sends on what comes to `url`. */
  readonly forwardedTo?: string;
}

/** The `errorType` of a reply in which the command says that it could not forward. The reply also has a `remedy`. */
export const FORWARDING_ERROR = 'promscope_forwarding';

/** The address that the user knows it by. */
export function addressOf({ url, forwardedTo }: Connection): string {
  return forwardedTo ?? url;
}

export function basicAuthorization(username: string, password: string): string {
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))}`;
}

/** Why a header cannot be sent, without repeating what may be a secret. */
export function headerError([name, value]: Pair): string | undefined {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return 'A header’s name must be one word, such as X-Scope-OrgID.';
  return /[^\t\x20-\x7e]/.test(value) ? `The value of ${name} must be one line of ASCII text.` : undefined;
}
