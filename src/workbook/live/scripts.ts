// Loads the larger scripts of a page when they are first needed. A page that is opened from a file may fetch nothing,
// import no module, and start a worker from no file. It may add a classic script, and start a worker from a text.

/** The files that scripts/pages.js writes, apart from the one that every page loads. */
export type ScriptName = 'editor' | 'compiler' | 'declarations' | 'kernel' | LibraryName;
/** Large libraries, which the kernel gets only if a cell needs them. */
export type LibraryName = 'mathjs' | 'h5wasm';

const loaded = new Map<ScriptName, Promise<unknown>>();

/** Each script leaves what it provides on its own element. One that failed to load is tried again at the next call. */
export function loadScript<Provided>(name: ScriptName): Promise<Provided> {
  const loading =
    loaded.get(name) ??
    new Promise((resolve, reject) => {
      const src = `assets/${name}.js`;
      const script = Object.assign(document.createElement('script'), { src, provided: undefined });
      script.onload = () => resolve(script.provided);
      script.onerror = () => {
        loaded.delete(name);
        reject(new Error(`Could not load ${src}. Keep the folder assets beside this page.`));
      };
      document.head.append(script);
    });
  loaded.set(name, loading);
  return loading as Promise<Provided>;
}

const addresses = new Map<ScriptName, string>();

/** The script provides the source of a function, which is the worker's program. */
export async function startWorker(name: 'compiler' | 'kernel'): Promise<Worker> {
  const source = await loadScript<string>(name);
  const address = addresses.get(name) ?? URL.createObjectURL(new Blob([`(${source})()`], { type: 'text/javascript' }));
  addresses.set(name, address);
  return new Worker(address, { name });
}
