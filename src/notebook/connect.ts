// Connects the library to the cells of a kernel: progress and warnings go to the running cell, and an interrupt ends its work.
import { configureHost, host } from '../runtime/host.js';
import { interruptCurrentCell, watchInCell } from './cell-progress.js';
import { showInCell } from './cell-warnings.js';

let isConnected = false;

export function connectToCells(): void {
  if (isConnected) return;
  isConnected = true;
  configureHost({ watch: () => watchInCell(host.currentCell?.() ?? (() => undefined)), showWarnings: showInCell });
  host.onInterrupt?.(interruptCurrentCell);
}
