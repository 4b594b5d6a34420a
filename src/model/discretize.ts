import { couplingOf, framesOf } from '../contact/constraints.js';
import type { ElasticBody } from '../contact/problem.js';
import { isotropic } from '../elasticity/material.js';
import { freeMotion } from '../elasticity/rigid-motions.js';
import { assembleStiffness } from '../elasticity/stiffness.js';
import { interpolatorAt } from '../mesh/interpolate.js';
import { nodeCount, pointOf } from '../mesh/mesh.js';
import { nodeGraph } from '../mesh/topology.js';
import { at, InputError, matchName } from '../runtime/errors.js';
import type { Task } from '../runtime/task.js';
import { loadsOf, meshOf, requireLength, supportsOf } from './bodies.js';
import { pairUp } from './contacts.js';
import type { ContactNode, Discretization, MeshedBody } from './discretization.js';
import type { CheckedModel } from './schema.js';

function meshBodies({ bodies, plane }: CheckedModel): MeshedBody[] {
  const meshed = bodies.map((body, b) => ({
    name: body.name,
    mesh: at(`bodies[${b}]`, () => meshOf(body)),
    material: isotropic(body.material.young, body.material.poisson, plane),
  }));
  const { dimension } = meshed[0].mesh;
  meshed.forEach(({ name, mesh }, b) => {
    if (mesh.dimension !== dimension) throw new InputError(`bodies[${b}].mesh: Make it ${dimension}D, like the first.`);
    if (meshed.findIndex((other) => other.name === name) < b) {
      throw new InputError(`bodies[${b}].name: An earlier body is named ${JSON.stringify(name)} too. Rename one.`);
    }
  });
  if (dimension === 2 && !plane) throw new InputError('plane: A 2D problem needs it. Choose from: stress, strain.');
  if (dimension === 3 && plane) throw new InputError('plane: This is for 2D problems only. Remove it.');
  return meshed;
}

function locateProbes({ probes }: CheckedModel, bodies: readonly MeshedBody[]): Discretization['probes'] {
  const names = bodies.map(({ name }) => name);
  return probes.map((probe, p) => {
    const b = at(`probes[${p}].body`, () => names.indexOf(matchName('body', probe.body, names)));
    at(`probes[${p}].at`, () => requireLength(probe.at, bodies[b].mesh.dimension));
    const interpolate = at(`probes[${p}].at`, () => interpolatorAt(bodies[b].mesh, probe.at));
    return { body: names[b], at: probe.at, read: (displacements) => interpolate(displacements[b]) };
  });
}

function contactWarnings(nodes: readonly ContactNode[], contacts: number, bodies: readonly MeshedBody[]): string[] {
  const warnings: string[] = [];
  const owners = new Map<string, number>();
  for (let c = 0; c < contacts; c++) {
    const own = nodes.filter(({ contact }) => contact === c);
    if (own.length === 0) warnings.push(`contacts[${c}]: No free slave node faces the master, so it does nothing.`);
    const shared = own.find(({ slaveBody, node }) => owners.has(`${slaveBody} ${node}`));
    if (shared) {
      const point = pointOf(bodies[shared.slaveBody].mesh, shared.node).join(', ');
      warnings.push(
        `contacts[${c}]: The slave node at (${point}) is in an earlier contact too. Its forces may not be unique.`,
      );
    }
    for (const { slaveBody, node } of own) owners.set(`${slaveBody} ${node}`, c);
  }
  return warnings;
}

/** Meshes, pairs and assembles. Whatever can be wrong with the model is found before the assembly. */
export function* discretize(model: CheckedModel): Task<Discretization> {
  yield { stage: 'meshing' };
  const bodies = meshBodies(model);
  const { dimension } = bodies[0].mesh;
  const conditions = model.bodies.map((body, b) =>
    at(`bodies[${b}]`, () => ({ ...supportsOf(body, bodies[b].mesh), ...loadsOf(body, bodies[b].mesh) })),
  );
  const probes = locateProbes(model, bodies);

  yield { stage: 'pairing' };
  const contacts = model.contacts.map((contact, c) => at(`contacts[${c}]`, () => pairUp(contact, bodies)));
  const links = contacts.flatMap(({ links }, contact) => links.map((link) => ({ ...link, contact })));
  const { frames, repeated } = framesOf(
    links,
    conditions.map(({ fixed }) => fixed),
  );
  const nodes = links.flatMap((link, i) => (frames[i] ? [{ ...link, frame: frames[i] }] : []));
  const warnings = contactWarnings(nodes, contacts.length, bodies);
  if (repeated > 0)
    warnings.push(`${repeated} contact conditions at supported nodes repeat others, and were left out.`);

  const elastic: ElasticBody[] = [];
  for (const [b, { name, mesh, material }] of bodies.entries()) {
    const graph = nodeGraph(mesh);
    const motion = freeMotion(mesh, graph, conditions[b].fixed);
    if (motion) {
      throw new InputError(
        `bodies[${b}].supports: They leave ${JSON.stringify(name)} free to ${motion}. ` +
          'Add a support, or press the body on by a displacement: contact alone cannot hold it.',
      );
    }
    const stiffness = yield* assembleStiffness(mesh, material, graph);
    const coupling = couplingOf(nodes, b, { nodes: nodeCount(mesh), dimension });
    const { load, fixed, prescribed } = conditions[b];
    elastic.push({ name, coordinates: mesh.coordinates, stiffness, load, fixed, prescribed, coupling });
  }

  const column = (key: 'gap' | 'bound' | 'coefficient'): Float64Array => Float64Array.from(nodes, (node) => node[key]);
  const friction = { bound: column('bound'), coefficient: column('coefficient') };
  const problem = { dimension, bodies: elastic, gap: column('gap'), friction };
  const surfaces = contacts.map(({ slave, master }) => ({ slave, master }));
  const tractions = conditions.map((each) => each.tractions);
  return { problem, bodies, tractions, contacts: surfaces, nodes, probes, warnings };
}
