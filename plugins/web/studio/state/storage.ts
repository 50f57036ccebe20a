/**
 * Keeps each tab's session in this browser, under a key of its own.
 *
 * A tab holds a lock on its key for as long as it is open. So a new tab can take up the work of one that was closed,
 * and a duplicated tab, which inherits the key, can tell that it needs another.
 */

import { migrated, type OldSession } from "./migration";
import type { Session } from "./session";

const STORE = "session";

/** Studios at other paths of one host keep their own work. Sessions without a version are under this key itself. */
const SITE = new URL(".", location.href).pathname;
const OWN_KEY = `fairline ${SITE}`;

/** Milliseconds in which a page that is being reloaded lets go of its lock. */
const HANDOVER = 600;

/** How many pieces of work that were put aside are kept. */
const MOST_ASIDE = 20;

export interface Stored {
  key: string;
  session: Session;
}

function completed<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => {
      resolve(request.result);
    };
    request.onerror = (): void => {
      reject(request.error ?? new Error("storage failed"));
    };
  });
}

const newKey = (): string => `${SITE}#${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;

/** Only pages from HTTPS or from this computer have locks. */
const locks = (navigator as { locks?: LockManager }).locks;

/** Whether it is more than the sample that a new tab opens on. */
function hasHistory({ timeline, isAside = false }: Session): boolean {
  return isAside || timeline.past.length + timeline.future.length + timeline.present.edits.length > 0;
}

export class Shelf {
  #database: IDBDatabase | undefined;
  #key = newKey();
  #unlock = (): void => undefined;

  /** This tab's session; else the newest that no open tab has, if there is one. */
  async open(): Promise<Session | undefined> {
    const opening = indexedDB.open("fairline", 1);
    opening.onupgradeneeded = (): void => {
      opening.result.createObjectStore(STORE);
    };
    this.#database = await completed(opening);
    const stored = await this.#all();
    const own = stored.find(({ key }) => key === sessionStorage.getItem(OWN_KEY));
    if (own) {
      if (!locks) this.#use(own.key);
      // A duplicated tab goes on with a copy.
      else if (!(await this.#claim(own.key, { signal: AbortSignal.timeout(HANDOVER) })))
        await this.#claimNew(own.session);
      return own.session;
    }
    for (const { key, session } of stored.filter(({ session }) => !session.isAside))
      if (await this.#take({ key, session })) return session;
    await this.#claimNew();
    return undefined;
  }

  save(session: Session): Promise<void> {
    return this.#write((store) => store.put(session, this.#key));
  }

  /** Keeps work that is about to be replaced, for longer than undo would. */
  async putAside(session: Session): Promise<void> {
    const aside = (await this.#all()).filter((stored) => stored.session.isAside);
    await this.#write((store) => {
      store.put({ ...session, isAside: true }, newKey());
      for (const { key } of aside.slice(MOST_ASIDE - 1)) store.delete(key);
    });
  }

  /** The work that no open tab has, from the newest. */
  async earlier(): Promise<Stored[]> {
    const held = (await locks?.query())?.held?.map(({ name }) => name) ?? [];
    const isFree = (key: string): boolean => key !== this.#key && !held.includes(key);
    return (await this.#all()).filter(({ key, session }) => isFree(key) && hasHistory(session));
  }

  /** Makes earlier work this tab's, and leaves the tab's own among the earlier. */
  async switchTo(wanted: string): Promise<Session> {
    const stored = (await this.#all()).find(({ key }) => key === wanted);
    if (stored && (await this.#take(stored))) return stored.session;
    throw new Error("That work is open in another tab.");
  }

  async #take({ key, session }: Stored): Promise<boolean> {
    if (key !== SITE && locks) return this.#claim(key, { ifAvailable: true });
    // No lock tells whether a page still writes there, so the work goes on under another key.
    await this.#claimNew(session);
    if (key === SITE) await this.#write((store) => store.delete(SITE));
    return true;
  }

  async #claimNew(session?: Session): Promise<void> {
    const key = newKey();
    if (!(await this.#claim(key, {}))) this.#use(key);
    if (session) await this.save(session);
  }

  #claim(key: string, how: LockOptions): Promise<boolean> {
    return new Promise((resolve) => {
      const hold = async (lock: Lock | null): Promise<void> => {
        resolve(lock !== null);
        if (!lock) return;
        this.#use(key);
        await new Promise<void>((unlock) => (this.#unlock = unlock));
      };
      if (!locks) resolve(false);
      locks?.request(key, how, hold).catch(resolve.bind(null, false));
    });
  }

  #use(key: string): void {
    this.#unlock();
    this.#key = key;
    sessionStorage.setItem(OWN_KEY, key);
  }

  /** Those with a history first, and then from the newest. */
  async #all(): Promise<Stored[]> {
    if (!this.#database) return [];
    const store = this.#database.transaction(STORE).objectStore(STORE);
    const range = IDBKeyRange.bound(SITE, `${SITE}#\uffff`);
    const [keys, values] = await Promise.all([
      completed(store.getAllKeys(range)),
      completed(store.getAll(range)),
    ]);
    const stored = keys.map((key, index) => ({
      key: key as string,
      session: migrated(values[index] as Session | OldSession),
    }));
    const rank = ({ session }: Stored): number => Number(hasHistory(session));
    return stored.sort((a, b) => rank(b) - rank(a) || b.session.savedAt - a.session.savedAt);
  }

  #write(change: (store: IDBObjectStore) => unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.#database) throw new Error("storage is not open");
      const transaction = this.#database.transaction(STORE, "readwrite");
      change(transaction.objectStore(STORE));
      transaction.oncomplete = (): void => {
        resolve();
      };
      transaction.onabort = (): void => {
        reject(transaction.error ?? new Error("storage failed"));
      };
      // Without this, a page that is closing drops the write.
      transaction.commit();
    });
  }
}
