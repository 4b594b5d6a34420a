// `stickslip/files` in Node.
import './platform.js';

export * from '../files/index.js';
export { readRecords } from './records.js';
