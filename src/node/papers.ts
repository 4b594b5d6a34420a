// `stickslip/papers` in Node.
import './platform.js';

export * from '../papers/index.js';
