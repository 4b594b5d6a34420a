// The work of `stickslip survey`.
import { toCsv } from '../formats/csv.js';
import '../node/platform.js';
import { surveyDefaults } from '../studies/tuning/survey.js';
import { summarizeSurvey } from '../studies/tuning/survey-summary.js';
import { tableBundle } from '../views/table.js';
import { requireOutputs, writeOutputs } from './outputs.js';

export interface SurveyFlags {
  readonly method?: readonly string[];
  readonly count?: number;
  readonly seed?: number;
  readonly out?: readonly string[];
}

export async function surveyMethods({ method, count, seed, out = [] }: SurveyFlags): Promise<void> {
  requireOutputs(out, ['.csv']);
  const survey = await surveyDefaults({ methods: method, count, firstSeed: seed });
  console.log(tableBundle(await summarizeSurvey(survey))['text/plain']);
  await writeOutputs(out, { '.csv': () => toCsv(survey.objects() as Record<string, unknown>[], survey.columnNames()) });
}
