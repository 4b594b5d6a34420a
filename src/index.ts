export { InputError } from './runtime/errors.js';
