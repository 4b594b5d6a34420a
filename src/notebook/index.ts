// What a notebook imports. In a kernel, importing it also sends the progress of long work, and warnings, to the running cell.
import '../node/platform.js';
import { configureHost, host } from '../runtime/host.js';
import { interruptCurrentCell, watchInCell } from './cell-progress.js';
import { showInCell } from './cell-warnings.js';

export { expectWarnings } from './cell-warnings.js';
export { explore, type ExploreOptions } from './explore.js';
export { show, type Showable } from './show.js';
export { requestedSize, type Size } from './size.js';

const firstCell = host.currentCell?.();
if (firstCell) {
  configureHost({ watch: () => watchInCell(host.currentCell?.() ?? firstCell), showWarnings: showInCell });
  host.onInterrupt?.(interruptCurrentCell);
}
