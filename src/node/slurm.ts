// Runs cases as a Slurm job array. The tasks write records, and the records are all that is gathered.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { BUILD } from '../runtime/build.generated.js';
import { InputError } from '../runtime/errors.js';
import type { Workers } from '../runtime/host.js';
import { type Case, failureOf, type Report } from '../studies/case.js';
import { reportsOf } from '../studies/study.js';
import { splitIntoBatches } from './case-batches.js';
import { isDiskFull, writeWhole } from './files.js';
import { packagePath } from './package-root.js';
import { findProgram } from './programs.js';
import { digester, openRecords } from './records.js';
import { retrying } from './retry.js';

interface Job {
  readonly build: string;
  readonly records: string;
  readonly tasks: readonly (readonly Case[])[];
}

/** A short case is not worth a task of its own, and clusters limit the jobs of one user. */
const MAX_TASKS = 100;
/** Cases that a lost task left undone are submitted again, up to this many submissions in all. */
const ROUNDS = 3;
/** A busy or restarting controller may not answer. These pauses between attempts add up to a quarter of an hour. */
const RETRY_SECONDS = [1, 2, 5, 10, 20, 30, 60, 60, 120, 300, 300];
/** Slurm's own time-outs are shorter, so that a command which takes this long has hung. */
const SECONDS_FOR_A_COMMAND = 300;
/** The pause between looks at the queue grows, so that a short job is noticed soon and a long one spares the controller. */
const FIRST_POLL_MILLISECONDS = 500;
const POLL_GROWTH = 1.2;
const MAX_POLL_MILLISECONDS = 30_000;
/** What sbatch says when it had no answer, and so does not know whether the job was taken. */
const NO_ANSWER = /timed out|unable to contact|zero bytes/i;

async function slurm(command: string, ...parameters: string[]): Promise<string> {
  // These variables filter what squeue lists, and could hide a job that runs or show one that has ended.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  try {
    return (
      await promisify(execFile)(command, parameters, { env, timeout: 1000 * SECONDS_FOR_A_COMMAND })
    ).stdout.trim();
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw new Error(`${command} failed: ${stderr?.trim() || message}`, { cause: error });
  }
}

/** Indices start at 0, and must stay below MaxArraySize. A site may limit the tasks of an array further. */
function maxTasks(wanted: number, configuration: string): number {
  const limits = configuration.matchAll(/(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)/g);
  const most = Math.min(wanted, ...[...limits].map(([, limit]) => Number(limit)));
  if (most === 0) throw new InputError('--slurm: This cluster allows no job arrays.');
  return most;
}

export interface SlurmOptions {
  readonly records: string;
  /** The tasks of the array. Each counts against a user's MaxSubmitJobs. */
  readonly workers?: number;
  readonly tell: (message: string) => void;
  /** The pauses after questions to Slurm that fail in a row. */
  readonly retrySeconds?: readonly number[];
}

/** `all` names the job, so that the same sweep finds it again if it is still running. */
export function slurmArray(all: unknown, options: SlurmOptions): Workers<Case, Report> {
  const { records, workers = MAX_TASKS, tell, retrySeconds = RETRY_SECONDS } = options;
  if (!findProgram(['sbatch'])) throw new InputError('--slurm: sbatch was not found. Run this on a login node.');
  const name = `stickslip-${digester()([BUILD, resolve(records), all]).slice(1, 13)}`;
  const folder = resolve(records, name);

  async function ask([command, ...parameters]: readonly string[], signal?: AbortSignal): Promise<string> {
    try {
      return await retrying(() => slurm(command, ...parameters), {
        seconds: retrySeconds,
        onRetry: ({ message }, seconds) => tell(`warning: ${message}. Asking again in ${seconds} s.`),
        signal,
      });
    } catch (error) {
      signal?.throwIfAborted();
      const advice = 'Any job that was submitted runs on. Once Slurm answers, the same command takes it up.';
      throw new Error(`${(error as Error).message} (${retrySeconds.length + 1} times in a row). ${advice}`, {
        cause: error,
      });
    }
  }

  // Without --all, a job in a hidden partition would seem to have ended.
  const isQueued = async (signal?: AbortSignal): Promise<boolean> =>
    (await ask(['squeue', '--noheader', '--all', '--me', `--name=${name}`], signal)) !== '';

  async function submit(cases: readonly Case[], signal?: AbortSignal): Promise<void> {
    const count = Math.min(cases.length, maxTasks(workers, await ask(['scontrol', 'show', 'config'], signal)));
    const tasks = splitIntoBatches(cases, count);
    const job = join(folder, 'cases');
    const script = join(folder, 'task.sh');
    await writeWhole(job, serialize({ build: BUILD, records: resolve(records), tasks } satisfies Job));
    await writeWhole(script, '#!/bin/sh\nexec "$@"\n');
    const log = join(folder.replaceAll('%', '%%'), '%A_%a.log');
    const flags = ['--parsable', `--job-name=${name}`, `--array=0-${count - 1}`, `--output=${log}`];
    const task = [process.execPath, packagePath('dist/cli/main.js'), 'task', job];
    try {
      const id = await slurm('sbatch', ...flags, script, ...task);
      tell(
        `Slurm job ${id} has ${cases.length} cases in ${count} tasks. It outlives this command: scancel ${id.split(';')[0]} ends it.`,
      );
    } catch (error) {
      const { message } = error as Error;
      if (!NO_ANSWER.test(message)) throw error;
      // Submitting again at once could run the job twice.
      tell(`warning: ${message}. The job is submitted again if the queue does not have it.`);
    }
  }

  const run: Workers<Case, Report>['run'] = async (cases, onReport, signal) => {
    const store = openRecords(records);
    let left = cases;
    /** Until a task has had its turn, a recorded failure may be that of an earlier run. */
    async function gather(takesFailures: boolean): Promise<void> {
      const found = left.map((each) => ({ each, report: store.find(each) }));
      const done = found.filter(({ report }) => report && (takesFailures || report.status !== 'failed'));
      for (const { each, report } of done) if (report) await onReport(each, report);
      const handed = new Set(done.map(({ each }) => each));
      left = left.filter((each) => !handed.has(each));
    }
    let whyLost = `Its Slurm task ended without a result ${ROUNDS} times. See the logs in ${folder}, and whether that disk is full.`;
    // Round 0 submits nothing. It waits for a job that an earlier run of the same sweep may have left in the queue.
    for (let round = 0; left.length > 0 && round <= ROUNDS; round++) {
      try {
        if (round > 0) await submit(left, signal);
      } catch (error) {
        if (!isDiskFull(error) || left.length === cases.length) throw error;
        // The cases that did come back still make a table.
        whyLost = `${(error as Error).message} Slurm tasks hand in their results as records. Make room, and the same command goes on.`;
        break;
      }
      let pause = FIRST_POLL_MILLISECONDS;
      while (await isQueued(signal)) {
        await setTimeout(pause, undefined, { signal });
        await gather(false);
        pause = Math.min(POLL_GROWTH * pause, MAX_POLL_MILLISECONDS);
      }
      await gather(round > 0);
    }
    const lost = failureOf(whyLost);
    for (const each of left) await onReport(each, lost);
  };
  return { run };
}

/** What one task of the array does. */
export async function runTask(path: string): Promise<void> {
  const { build, records, tasks } = deserialize(readFileSync(path)) as Job;
  if (build !== BUILD) throw new InputError('stickslip was rebuilt after this job was submitted.');
  await reportsOf(tasks[Number(process.env.SLURM_ARRAY_TASK_ID)], { records, keepGoing: true, needsRecords: true });
}
