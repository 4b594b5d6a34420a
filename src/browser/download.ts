// Hands a file to the reader of a page.

/** A browser may read the file some time after the click, such as when it has asked where to put it. */
const MILLISECONDS_TO_KEEP = 600_000;

export function download(name: string, contents: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([contents as BlobPart], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_KEEP);
}
