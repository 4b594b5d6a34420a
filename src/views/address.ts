// How a page in the browser finds the addresses of the package's scripts.

/** The base URL of the Jupyter server, as JupyterLab and Notebook 7 tell their page, or else as the classic Notebook does. */
const BASE_URL =
  `(JSON.parse(document.getElementById('jupyter-config-data')?.textContent ?? '{}').baseUrl ?? ` +
  `decodeURIComponent(document.body.dataset.baseUrl ?? '')).replace(/[/]$/, '')`;

/**
 * Code for the browser that gives the address of one of our files. One that starts with a slash is on the Jupyter server,
 * below its base URL. Only the page knows that: under JupyterHub it differs for each user who opens the notebook.
 */
export function addressCode(url: string): string {
  return url.startsWith('/') ? `${BASE_URL} + ${JSON.stringify(url)}` : JSON.stringify(url);
}
