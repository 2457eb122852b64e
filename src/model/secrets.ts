const SECRET_PARAM =
  /pass|pwd|secret|token|key|cred|auth|sig|bearer|session|cookie|community|dsn|jwt|user|^(code|pw|p|u)$/i;

/** Whether a URL parameter may carry a credential. It errs towards yes: a leak costs more than typing one again. */
export function isSecretParam(name: string): boolean {
  return SECRET_PARAM.test(name);
}
