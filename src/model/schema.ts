// The schema of a model. It checks each value, and turns its units into numbers and its formulas into functions.
import * as z from 'zod';
import { ELEMENT_NAMES } from '../mesh/cells.js';
import { FORMAT_VERSION } from '../runtime/version.js';
import { increments } from './increments.js';
import type { MeshOrigin } from './mesh-files.js';
import type { SolverSettings } from './model.js';
import { type Notes, Reading } from './reading.js';
import {
  check,
  converting,
  field,
  jsonSchemaOf,
  NOT_NEGATIVE,
  object,
  oneOf,
  POSITIVE,
  quantity,
  type Sampler,
  steadyField,
  timedQuantity,
  unit,
  word,
} from './schema-parts.js';
import { describeSetting, SETTINGS, solver, WORDS } from './settings.js';
import { SI, type Units, type UnitSizes } from './units.js';

const vector = <Entry>(entry: z.ZodType<Entry>): z.ZodType<Entry[]> => z.array(entry).min(2).max(3);
const point = vector(quantity('length'));
const name = z.union([z.string(), z.int().transform(String)], 'Give a name, or the number of a group.');
const names = converting(
  (value) => (Array.isArray(value) ? check(z.array(name).min(1), value) : check(name, value).then((one) => [one])),
  z.union([name, z.array(name).min(1)]),
);
const nodeLists = z.array(z.array(z.int().min(0))).min(1);

const box = object({
  min: point,
  max: point,
  cells: vector(z.int().min(1)),
  element: word('tri3', 'quad4', 'tet4', 'hex8'),
});

const direction = vector(z.number()).refine((components) => Math.hypot(...components) > 0, 'It must not be zero.');
const radius = quantity('length', POSITIVE);

const curvedBoundary = object({
  faces: nodeLists,
  sphere: object({ center: point, radius }).optional(),
  cylinder: object({ center: point, radius, axis: direction }).optional(),
}).refine(...oneOf('sphere', 'cylinder'));

const inline = object({
  nodes: z.array(vector(z.number())).min(3),
  cells: object(Object.fromEntries(ELEMENT_NAMES.map((element) => [element, nodeLists.optional()]))),
  nodeSets: z.record(z.string(), z.array(z.int().min(0)).min(1)).optional(),
  nodeSetSpans: z
    .record(z.string(), z.array(z.array(z.int().min(0)).min(2).max(4)))
    .optional()
    .describe('The edges and faces that a node set covers. It gains their new nodes under refinement'),
  boundaries: z
    .record(
      z.string(),
      converting(
        (value) => check<unknown>(Array.isArray(value) ? nodeLists : curvedBoundary, value),
        z.union([nodeLists, curvedBoundary]),
      ),
    )
    .optional(),
});

const origin = object({
  warnings: z.array(z.string()),
  caveats: z.array(
    object({
      name: z.string(),
      message: z.string(),
      only: word('nodes', 'faces').optional(),
      isLost: z.boolean().optional(),
    }),
  ),
  source: object({ path: z.string(), nodes: z.array(z.int().min(0)).transform((nodes) => Int32Array.from(nodes)) }),
});

const NO_ORIGIN: Partial<MeshOrigin> & Pick<MeshOrigin, 'warnings'> = { warnings: [] };

const mesh = object({
  box: box.optional(),
  file: z.string().min(1).optional().describe('A Gmsh file, relative to the problem file'),
  group: names.optional().describe("The physical groups of the body's cells. Default: all cells"),
  inline: inline.optional(),
  refine: z.int().min(0).max(12).default(0).describe('How often every edge is halved'),
  warp: vector(steadyField('length')).optional().describe('Where each node moves to, as formulas in its x, y, z'),
  // An explorer, which inlines the meshes of files, puts the rest of what was read from them here.
  $origin: origin.optional(),
})
  .refine(...oneOf('box', 'file', 'inline'))
  .refine(({ file, group }) => file || !group, 'A group needs a file.')
  .transform(({ $origin, ...given }) => ({ ...given, ...($origin ?? NO_ORIGIN) }));

const load = object({
  on: names.optional(),
  traction: vector(field('stress')).optional(),
  pressure: field('stress').optional(),
  bodyForce: vector(field('force per volume')).optional(),
  force: vector(timedQuantity('force'))
    .optional()
    .describe('A total force, spread evenly over faces or over a set of nodes'),
})
  .refine(...oneOf('traction', 'pressure', 'force', 'bodyForce'))
  .refine(
    ({ on, bodyForce }) => !on !== !bodyForce,
    'A traction, a pressure or a force needs "on"; a bodyForce takes none.',
  );

const body = object({
  name: z.string().min(1),
  mesh,
  material: object({
    young: quantity('stress', POSITIVE).describe("Young's modulus"),
    poisson: quantity('number', {
      test: (ν) => ν > -1 && ν < 0.5,
      words: 'above -1 and below 0.5 (for rubber, try 0.49)',
    }),
  }),
  supports: z
    .array(
      object({ on: names, displacement: vector(field('length').nullable()).describe('A null component stays free') }),
    )
    .default([]),
  loads: z.array(load).default([]),
});

const coefficient = field('number', NOT_NEGATIVE);

const friction = object({
  law: word('coulomb', 'tresca'),
  coefficient: converting<Sampler | Sampler[]>(
    (value) =>
      Array.isArray(value)
        ? check(z.array(coefficient).length(2, 'Give one coefficient, or a pair.'), value)
        : check(coefficient, value),
    z.union([coefficient, z.array(coefficient).length(2)]),
  ).optional(),
  direction: vector(field('number')).optional(),
  bound: field('stress', NOT_NEGATIVE).optional(),
  nodalBound: field('force', NOT_NEGATIVE).optional(),
})
  .refine(
    ({ law, coefficient, bound, nodalBound }) =>
      law === 'coulomb'
        ? coefficient && !bound && !nodalBound
        : typeof coefficient !== 'function' && !bound !== !nodalBound,
    'Give coulomb a coefficient, and tresca either a bound or a nodalBound.',
  )
  .refine(
    ({ coefficient, direction }) => Array.isArray(coefficient) === !!direction,
    'A pair of coefficients and a direction go together. Give both.',
  );

const rigid = object({
  plane: object({ point: vector(timedQuantity('length')), normal: direction }).optional(),
  distance: field('length').optional().describe('The signed distance from the obstacle, positive on the free side'),
}).refine(...oneOf('plane', 'distance'));

const contact = object({
  slave: names.describe('"body.boundary"'),
  master: converting<string[] | z.output<typeof rigid>>(
    (value) => (typeof value === 'object' && !Array.isArray(value) ? check(rigid, value) : check(names, value)),
    z.union([names, rigid]),
  ),
  pairing: word('mortar', 'nodal').default('mortar'),
  smooth: z.boolean().optional(),
  clearance: field('length')
    .optional()
    .describe("The initial gap, in place of the meshes' own. Negative is interference"),
  friction: friction.optional(),
});

const units = object({
  length: unit('length', ['m', 'cm', 'mm', 'um', 'in', 'ft']),
  force: unit('force', ['N', 'kN', 'lbf', 'kip']),
});

const model = object({
  $schema: z.string().optional(),
  // The reader of problem files puts what is doubtful in their text here.
  $warnings: z.array(z.string()).default([]),
  version: z.literal(FORMAT_VERSION, `Give the number ${FORMAT_VERSION}.`).optional(),
  units: units
    .transform(({ length, force }): Units => ({ length: length.name, force: force.name }))
    .optional()
    .describe('The units of plain numbers, meshes and results'),
  plane: word('stress', 'strain').optional().describe('Required in 2D'),
  increments: increments.optional().describe('The rising values of the load parameter t at which the model is solved'),
  bodies: z.array(body).min(1),
  contacts: z.array(contact).default([]),
  solver: solver.default({}),
  probes: z.array(object({ body: z.string(), at: point })).default([]),
});

export type CheckedModel = z.output<typeof model> &
  Notes & {
    /** The names of meshes that may not stand for what was meant, each with its place. */
    readonly doubtfulNames: readonly string[];
  };
export type CheckedBody = CheckedModel['bodies'][number];
export type CheckedContact = CheckedModel['contacts'][number];

/** The JSON Schema of a problem file. It leaves out what only the library can pass, and what needs a mesh to check. */
export function problemSchema(): object {
  const schema = jsonSchemaOf(model) as {
    properties: {
      $warnings?: object;
      bodies: { items: { properties: { mesh: { properties: { $origin?: object } } } } };
      solver: { properties: Record<string, unknown> };
    };
  };
  delete schema.properties.$warnings;
  delete schema.properties.bodies.items.properties.mesh.properties.$origin;
  const { properties } = schema.properties.solver;
  delete properties.reference;
  properties.start = { enum: WORDS.start, description: describeSetting(SETTINGS.start) };
  return { ...schema, title: 'stickslip problem file' };
}

/** The units are read first, since every quantity depends on them. */
export async function unitSizesIn(value: unknown): Promise<UnitSizes> {
  const given: unknown = Object.entries(value ?? {}).findLast(([key]) => key.toLowerCase() === 'units')?.[1];
  if (given === undefined) return SI;
  const checked = await new Reading(value, SI).start(() => check(z.object({ units }), { units: given }));
  return { metres: checked.units.length.size, newtons: checked.units.force.size };
}

/** Checks a model against the schema alone. A body that names a mesh file has no mesh yet. */
export async function validateModel(value: unknown): Promise<Omit<CheckedModel, 'doubtfulNames'>> {
  const reading = new Reading(value, await unitSizesIn(value));
  const checked = await reading.start(() => check(model, value));
  const notes = reading.notes();
  return { ...checked, ...notes, doubts: [...checked.$warnings, ...notes.doubts] };
}

export interface CheckedSettings {
  readonly settings: SolverSettings;
  readonly notes: Notes;
}

/** A setting with a unit is converted to the units of `owner`, the model or the prepared model that it is for. */
export async function checkSettings(value: unknown, owner?: { readonly units?: Units }): Promise<CheckedSettings> {
  const reading = new Reading(value, await unitSizesIn(owner));
  const checked = await reading.start(() => check(solver, value));
  return { settings: checked, notes: reading.notes() };
}
