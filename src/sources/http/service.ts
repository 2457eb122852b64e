import type { Source } from '../source';
import { toFailure, type SourceFailure } from '../source-error';
import { ApiClient } from './api-client';
import type { Connection } from './connection';
import { HttpSource } from './http-source';
import { WrongPath } from './network-failures';

export interface ConnectionFailure extends SourceFailure {
  /** Another path on the same host, at which the API was found. */
  readonly foundAt?: string;
}

/** Kept between calls for what it has learnt about its server. */
let current: { key: string; source: Source } | undefined;

export const servers = {
  source(connection: Connection): Source {
    const key = JSON.stringify(connection);
    if (current?.key !== key) current = { key, source: new HttpSource(connection) };
    return current.source;
  },

  /** Tries a connection; `undefined` when it works. */
  async test(connection: Connection): Promise<ConnectionFailure | undefined> {
    try {
      await new ApiClient(connection).check();
      return undefined;
    } catch (error) {
      return { ...toFailure(error), foundAt: error instanceof WrongPath ? error.foundAt : undefined };
    }
  },
};
