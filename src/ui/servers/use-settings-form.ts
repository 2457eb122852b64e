import { useEffect, useRef, useState, type FormEvent } from 'react';
import type { ConnectionProblem } from '../../sources/http/service';
import { toFailure } from '../../sources/source-error';
import { settingsProblem, tidied, withAddress, type ParseAddress } from './check-settings';
import { hasSecrets, withoutSecrets, type ServerSettings } from './server-settings';

interface Options {
  initial: ServerSettings;
  parse: ParseAddress;
  /** Gives what is wrong, or `undefined` when the settings work. */
  test(settings: ServerSettings): Promise<ConnectionProblem | undefined>;
  accept(settings: ServerSettings): void | Promise<void>;
}

type Trial =
  | { readonly state: 'idle' | 'running' }
  | { readonly state: 'invalid'; readonly message: string }
  | { readonly state: 'failed'; readonly problem: ConnectionProblem; readonly settings: ServerSettings };

export type SettingsForm = ReturnType<typeof useSettingsForm>;

/** The state of a form that takes an address and credentials, and tries them before it accepts them. */
export function useSettingsForm({ initial, parse, test, accept }: Options) {
  const [settings, setSettings] = useState(initial);
  const [trial, setTrial] = useState<Trial>({ state: 'idle' });
  const [addressError, setAddressError] = useState<string>();
  const [secretsDropped, setSecretsDropped] = useState(false);
  /** The origin that the secrets in the form were saved for, or have been sent to. */
  const owner = useRef(hasSecrets(initial) ? parse(initial.url)?.url : undefined);
  /** Grows with every change, so that the outcome of an older trial is dropped. */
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
    setTrial({ state: 'idle' });
    setAddressError(undefined);
  };

  const submit = async (entered: ServerSettings) => {
    const address = parse(entered.url);
    if (!address) return setAddressError('Enter an address that begins with http:// or https://.');
    const ready = tidied(withAddress(entered, address));
    setSettings({ ...ready, url: parse(ready.url)?.url === ready.url ? ready.url : entered.url });
    const message = settingsProblem(ready);
    if (message) return setTrial({ state: 'invalid', message });
    setTrial({ state: 'running' });
    setSecretsDropped(false);
    if (hasSecrets(ready)) owner.current = ready.url;
    const mine = ++version.current;
    const problem = await test(ready).catch(toFailure);
    if (mine !== version.current) return undefined;
    return problem ? setTrial({ state: 'failed', problem, settings: ready }) : accept(ready);
  };

  return {
    settings,
    trial,
    addressError,
    secretsDropped,
    change,
    retryAt: (url: string) => void submit({ ...settings, url }),
    onSubmit(event: FormEvent) {
      event.preventDefault();
      void submit(settings);
    },
  };
}
