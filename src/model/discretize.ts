import { couplingOf, framesOf, isGuided } from '../contact/constraints.js';
import { oriented } from '../contact/orthotropy.js';
import type { ElasticBody } from '../contact/problem.js';
import { freeMotions } from '../elasticity/rigid-motions.js';
import { assembleStiffness } from '../elasticity/stiffness.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { interpolatorAt } from '../mesh/interpolate.js';
import { nodeCount } from '../mesh/mesh.js';
import { withWarnings } from '../runtime/diagnostic.js';
import { at, matchName } from '../runtime/errors.js';
import { Stock } from '../runtime/stock.js';
import type { Task } from '../runtime/task.js';
import { loadsOf, requireLength, supportsOf } from './bodies.js';
import { contactWarnings } from './contact-warnings.js';
import { type Pairing, pairUp, withFriction } from './contacts.js';
import type { Discretization, MeshedBody } from './discretization.js';
import { inputDiagnostics } from './input-diagnostics.js';
import type { CheckedModel } from './schema.js';

function locateProbes({ probes }: CheckedModel, bodies: readonly MeshedBody[]): Discretization['probes'] {
  const names = bodies.map(({ name }) => name);
  return probes.map((probe, p) => {
    const b = at(`probes[${p}].body`, () => names.indexOf(matchName('body', probe.body, names)));
    at(`probes[${p}].at`, () => requireLength(probe.at, bodies[b].mesh.dimension));
    const interpolate = at(`probes[${p}].at`, () => interpolatorAt(bodies[b].mesh, probe.at));
    return { body: names[b], at: probe.at, read: (displacements) => interpolate(displacements[b]) };
  });
}

/** Pairs and assembles. Faults in names and formulas are found before the assembly. */
export function* discretize(
  model: CheckedModel,
  bodies: readonly MeshedBody[],
  stock: Stock = new Stock(),
): Task<Discretization> {
  const { dimension } = bodies[0].mesh;
  const conditions = model.bodies.map((body, b) =>
    at(`bodies[${b}]`, () => ({ ...supportsOf(body, bodies[b].mesh), ...loadsOf(body, bodies[b].mesh) })),
  );
  const probes = locateProbes(model, bodies);

  yield { stage: 'pairing' };
  const fixed = conditions.map((each) => each.fixed);
  const contacts = model.contacts.map(({ friction, ...geometry }, c) => {
    const shelf = stock.shelf<Pairing>(`pairing ${c}`, [geometry, bodies.map(({ name, mesh }) => [name, mesh]), fixed]);
    return at(`contacts[${c}]`, () => withFriction((shelf.item ??= pairUp(geometry, bodies, fixed)), friction));
  });
  const links = contacts.flatMap(({ links }, contact) => links.map((link) => ({ ...link, contact })));
  const { frames, repeated } = framesOf(links, fixed);
  const supports = [fixed, conditions.map((each) => each.prescribed)] as const;
  const nodes = links.flatMap((link, i) => {
    const [frame, { orthotropy }] = [frames[i], link];
    if (!frame) return [];
    const turned = orthotropy
      ? oriented(frame, orthotropy, isGuided(link, frame, ...supports))
      : { frame, axes: [1, 1] };
    return [{ ...link, ...turned }];
  });
  const diagnostics = [...inputDiagnostics(model, bodies, contacts), ...contactWarnings(contacts, nodes)];
  if (repeated > 0) {
    const message = `Contact conditions at supported nodes that repeat others were left out: ${repeated}.`;
    diagnostics.push({ code: 'repeated-conditions', message });
  }

  const elastic: ElasticBody[] = [];
  for (const [b, { name, mesh, material }] of bodies.entries()) {
    const { load, prescribed } = conditions[b];
    const stiffness = (stock.shelf<SparseMatrix>(`stiffness ${b}`, [mesh, material]).item ??= yield* assembleStiffness(
      mesh,
      material,
    ));
    elastic.push({
      ...{ name, mesh, material, stiffness, load, fixed: fixed[b], prescribed },
      coupling: couplingOf(nodes, b, { nodes: nodeCount(mesh), dimension }),
      motions: freeMotions(mesh, stiffness, fixed[b]),
    });
  }

  const column = (key: 'gap' | 'bound' | 'coefficient'): Float64Array => Float64Array.from(nodes, (node) => node[key]);
  const axes = nodes.some((node) => node.orthotropy)
    ? Float64Array.from(nodes.flatMap((node) => node.axes))
    : undefined;
  const friction = { bound: column('bound'), coefficient: column('coefficient'), axes };
  const slaves = nodes.map(({ slaveBody: body, node, masterBody: master, weights }) => ({
    body,
    node,
    master,
    weights,
  }));
  const problem = { dimension, bodies: elastic, slaves, gap: column('gap'), friction };
  const surfaces = contacts.map(({ slave, master }) => ({ slave, master }));
  const tractions = conditions.map((each) => each.tractions);
  return {
    problem,
    units: model.units,
    bodies,
    tractions,
    contacts: surfaces,
    nodes,
    heldPairs: links.length - nodes.length,
    probes,
    ...withWarnings(diagnostics),
  };
}
