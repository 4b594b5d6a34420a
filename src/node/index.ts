// The package's entry point in Node.
import './platform.js';

export * from '../index.js';
