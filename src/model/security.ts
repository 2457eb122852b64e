const SECRET_PARAM =
  /pass|pwd|secret|token|key|cred|auth|sig|bearer|session|cookie|community|dsn|jwt|user|^(code|pw|p|u)$/i;

/** Whether a URL parameter may carry a credential. It errs towards yes: a leak costs more than typing one again. */
export function isSecretParam(name: string): boolean {
  return SECRET_PARAM.test(name);
}

/**
 * No inline script, `eval` or WebAssembly. Styles may be inline because the component and editor libraries write
 * theirs at run time. The page may connect anywhere because the user names the server.
 */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "connect-src 'self' http: https:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');
