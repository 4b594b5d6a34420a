// What a notebook imports. In a kernel, importing it also sends the progress of long work, and warnings, to the running cell.
import '../node/platform.js';
import { host } from '../runtime/host.js';
import { interruptCurrentCell, watchInCell } from './cell-progress.js';
import { showInCell } from './cell-warnings.js';
import { currentCell } from './current-cell.js';

export { expectWarnings } from './cell-warnings.js';
export { explore, type ExploreOptions } from './explore.js';
export { show, type Showable } from './show.js';
export { requestedSize, type Size } from './size.js';

const firstCell = currentCell();
if (firstCell) {
  host.watch = () => watchInCell(currentCell() ?? firstCell);
  host.showWarnings = showInCell;
  process.on('SIGINT', interruptCurrentCell);
}
