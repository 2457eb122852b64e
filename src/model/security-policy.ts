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
