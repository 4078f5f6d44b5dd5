// The contents of the visitor's files, in the browser's IndexedDB.

const DATABASE = "mindlin-playground";
const STORE = "files";

let database: Promise<IDBDatabase> | undefined;

function open(): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Waits for the whole transaction, since a full disk shows only at its end. */
async function transact<T>(mode: IDBTransactionMode, action: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  const transaction = (await (database ??= open())).transaction(STORE, mode);
  const request = action(transaction.objectStore(STORE));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

export const storeFile = (id: string, content: Uint8Array): Promise<unknown> =>
  transact("readwrite", (store) => store.put(content, id));

export const storedFile = (id: string): Promise<Uint8Array | undefined> =>
  transact("readonly", (store) => store.get(id));

export const deleteFile = (id: string): Promise<void> => transact("readwrite", (store) => store.delete(id));
