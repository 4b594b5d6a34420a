// `stickslip/papers` in a browser.
import './platform.js';

export * from '../papers/index.js';
