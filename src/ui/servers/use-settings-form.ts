import { useEffect, useRef, useState, type FormEvent } from 'react';
import { replaceWith, type Fix } from '../../model/diagnostic';
import { applyEdits } from '../../model/text/span';
import { formatServerAddress } from '../../sources/http/address';
import type { ConnectionFailure } from '../../sources/http/service';
import { toFailure, type SourceFailure } from '../../sources/source-error';
import { settingsError, tidied, withAddress, type ParseAddress } from './check-settings';
import { hasSecrets, withoutSecrets, type ServerSettings } from './server-settings';

interface Options {
  initial: ServerSettings;
  parse: ParseAddress;
  /** Gives what is wrong, or `undefined` when the settings work. */
  test(settings: ServerSettings): Promise<ConnectionFailure | undefined>;
  accept(settings: ServerSettings): void | Promise<void>;
}

type Attempt =
  | { readonly state: 'idle' | 'running' }
  | { readonly state: 'invalid'; readonly failure: SourceFailure }
  | { readonly state: 'failed'; readonly failure: ConnectionFailure; readonly settings: ServerSettings };

export type SettingsForm = ReturnType<typeof useSettingsForm>;

/** The state of a form that takes an address and credentials, and tries them before it accepts them. */
export function useSettingsForm({ initial, parse, test, accept }: Options) {
  const [settings, setSettings] = useState(initial);
  const [attempt, setAttempt] = useState<Attempt>({ state: 'idle' });
  const [addressError, setAddressError] = useState<string>();
  const [secretsDropped, setSecretsDropped] = useState(false);
  /** The origin that the secrets in the form were saved for, or have been sent to. */
  const owner = useRef(hasSecrets(initial) ? parse(initial.url)?.url : undefined);
  /** Grows with every change, so that the outcome of an older attempt is dropped. */
  const version = useRef(0);
  useEffect(() => () => void version.current++, []);

  const change = (changes: Partial<ServerSettings>) => {
    version.current++;
    const changed = { ...settings, ...changes };
    const url = parse(changed.url)?.url;
    const elsewhere = owner.current && (!url || new URL(url).origin !== new URL(owner.current).origin);
    if (elsewhere) owner.current = undefined;
    if (elsewhere && hasSecrets(changed)) setSecretsDropped(true);
    setSettings(elsewhere ? withoutSecrets(changed) : changed);
    setAttempt({ state: 'idle' });
    setAddressError(undefined);
  };

  const submit = async (entered: ServerSettings) => {
    const address = parse(entered.url);
    if (!address) return setAddressError('Enter an address that begins with http:// or https://.');
    const ready = tidied(withAddress(entered, address));
    setSettings({ ...ready, url: parse(ready.url)?.url === ready.url ? ready.url : entered.url });
    const message = settingsError(ready);
    if (message) return setAttempt({ state: 'invalid', failure: { kind: 'invalid', message } });
    setAttempt({ state: 'running' });
    setSecretsDropped(false);
    if (hasSecrets(ready)) owner.current = ready.url;
    const mine = ++version.current;
    const failure = await test(ready).catch(toFailure);
    if (mine !== version.current) return undefined;
    return failure ? setAttempt({ state: 'failed', failure, settings: ready }) : accept(ready);
  };

  const foundAt = attempt.state === 'failed' ? attempt.failure.foundAt : undefined;
  const wholeAddress = { from: 0, to: settings.url.length };
  return {
    settings,
    attempt,
    addressError,
    secretsDropped,
    change,
    fix: foundAt ? replaceWith(wholeAddress, formatServerAddress(foundAt), 'Use that address') : undefined,
    retryWith: ({ edits }: Fix) => void submit({ ...settings, url: applyEdits(settings.url, edits) }),
    onSubmit(event: FormEvent) {
      event.preventDefault();
      void submit(settings);
    },
  };
}
