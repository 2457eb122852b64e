import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The releases whose stored data and links must open. Each has a folder here, written by `capture.ts`. */
export const RELEASES = ['9b2fd72'];

export const fixturePath = (release: string, name: string) =>
  fileURLToPath(new URL(`${release}/${name}`, import.meta.url));

export const readFixture = (release: string, name: string) =>
  JSON.parse(readFileSync(fixturePath(release, `${name}.json`), 'utf8'));

/** Goes to a page of the app's origin that runs none of its code. */
const leaveApp = (page, origin: string) => page.goto(`${origin}/icon.svg`);

/** All that the origin has stored, as JSON. Blobs and `undefined`, which JSON lacks, become `$blob` and `$undefined`. */
export async function dumpProfile(page) {
  await leaveApp(page, new URL(page.url()).origin);
  return page.evaluate(async () => {
    const result = (request) => new Promise((done) => (request.onsuccess = () => done(request.result)));
    const encode = async (value) => {
      if (value === undefined) return { $undefined: true };
      if (value instanceof Blob) {
        const $blob = btoa(String.fromCharCode(...new Uint8Array(await value.arrayBuffer())));
        return { $blob, type: value.type, name: value.name, lastModified: value.lastModified };
      }
      if (Array.isArray(value)) return Promise.all(value.map(encode));
      if (value === null || typeof value !== 'object') return value;
      if (value.constructor !== Object) throw new Error(`Cannot dump a ${value.constructor.name}`);
      return Object.fromEntries(await encode(Object.entries(value)));
    };
    const databases = [];
    for (const { name, version } of await indexedDB.databases()) {
      const database = await result(indexedDB.open(name));
      const stores = {};
      for (const storeName of database.objectStoreNames) {
        const store = database.transaction(storeName).objectStore(storeName);
        if (store.keyPath || store.indexNames.length) throw new Error('Cannot dump key paths or indexes');
        const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
        stores[storeName] = await encode(keys.map((key, i) => ({ key, value: values[i] })));
      }
      database.close();
      databases.push({ name, version, stores });
    }
    const sorted = (storage) => Object.fromEntries(Object.entries(storage).sort());
    return { localStorage: sorted(localStorage), sessionStorage: sorted(sessionStorage), databases };
  });
}

/** Puts a dump into a fresh browser context, before the app has run there. */
export async function restoreProfile(page, origin: string, profile) {
  await leaveApp(page, origin);
  await page.evaluate(async (profile) => {
    const decode = (value) => {
      if (value === null || typeof value !== 'object') return value;
      if (Array.isArray(value)) return value.map(decode);
      if (value.$undefined) return undefined;
      if (!('$blob' in value)) return Object.fromEntries(decode(Object.entries(value)));
      const bytes = [Uint8Array.from(atob(value.$blob), (character) => character.charCodeAt(0))];
      return value.name === undefined ? new Blob(bytes, value) : new File(bytes, value.name, value);
    };
    Object.assign(localStorage, profile.localStorage);
    Object.assign(sessionStorage, profile.sessionStorage);
    for (const { name, version, stores } of profile.databases) {
      const opening = indexedDB.open(name, version);
      opening.onupgradeneeded = () => {
        for (const [storeName, records] of Object.entries(stores)) {
          const store = opening.result.createObjectStore(storeName);
          for (const { key, value } of decode(records)) store.put(value, key);
        }
      };
      await new Promise((done, fail) => Object.assign(opening, { onsuccess: done, onerror: fail }));
      opening.result.close();
    }
  }, profile);
}
