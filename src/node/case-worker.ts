// A worker thread of case-pool.ts: it runs each case that it is sent, and replies with the report.
import './platform.js';
import { parentPort } from 'node:worker_threads';
import { configureHost } from '../runtime/host.js';
import { type Case, CaseRunner } from '../studies/case.js';

configureHost({ cores: 1 }); // the other cores have cases of their own
const runner = new CaseRunner();
parentPort?.on('message', (each: Case) => void runner.run(each).then((report) => parentPort?.postMessage(report)));
