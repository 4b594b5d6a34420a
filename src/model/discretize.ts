// From a checked model and its meshes to the algebraic contact problem: assembly, pairing and the contact conditions.
import type { ContactProblem, ElasticBody } from '../contact/problem.js';
import { freeMotions } from '../elasticity/rigid-motions.js';
import { assembleStiffness } from '../elasticity/stiffness.js';
import { dot, subtract } from '../linalg/vector.js';
import { interpolatorAt } from '../mesh/interpolate.js';
import { pointOf } from '../mesh/mesh.js';
import { couplingOf, framesOf, isGuided, type Link, relativeMotion, slipOriginOf } from '../pairing/constraint-rows.js';
import { leverTermsAfter } from '../pairing/lever.js';
import { oriented } from '../pairing/orthotropic-frames.js';
import { normalsFreeOfFacets } from '../pairing/round-motions.js';
import type { ContactSides } from '../pairing/surface.js';
import { withWarnings } from '../runtime/diagnostic.js';
import { at, matchName } from '../runtime/errors.js';
import { Cache } from '../runtime/cache.js';
import type { Task } from '../runtime/task.js';
import { loadsOf, requireLength, supportsOf } from './bodies.js';
import { contactWarnings } from './pairing-diagnostics.js';
import { pairerOf, restraintOf, sidesNamed } from './contacts.js';
import type { ContactNode, Discretization, MeshedBody } from './discretization.js';
import { frictionAt, gripOf } from './friction.js';
import { inputDiagnostics } from './input-diagnostics.js';
import type { CheckedModel } from './schema.js';
import { seat, type Seatable } from './seating.js';

function locateProbes({ probes }: CheckedModel, bodies: readonly MeshedBody[]): Discretization['probes'] {
  const names = bodies.map(({ name }) => name);
  return probes.map((probe, p) => {
    const b = at(`probes[${p}].body`, () => names.indexOf(matchName('body', probe.body, names)));
    at(`probes[${p}].at`, () => requireLength(probe.at, bodies[b].mesh.dimension));
    const interpolate = at(`probes[${p}].at`, () => interpolatorAt(bodies[b].mesh, probe.at));
    return { body: names[b], at: probe.at, read: (displacements) => interpolate(displacements[b]) };
  });
}

type Assembled = Omit<ElasticBody, 'coupling'>;

/** The links of all contacts, in their order. Pairs are kept for as long as the meshes, supports and travel are the same. */
function linksOf(
  model: CheckedModel,
  sides: readonly ContactSides[],
  bodies: readonly Assembled[],
  cache: Cache,
): (Link & Pick<ContactNode, 'contact' | 'travel'>)[] {
  const restraints = bodies.map(restraintOf);
  const meshes = bodies.map(({ name, mesh }) => [name, mesh]);
  const contacts = model.contacts.map((contact, c): Seatable => {
    const geometry = { ...contact, friction: undefined };
    const ingredients = [geometry, meshes, restraints];
    const pairer = cache.getOrBuild(`surfaces ${c}`, ingredients, () => pairerOf(geometry, sides[c], restraints));
    const pairAfter: Seatable['pairAfter'] = (travel, round) =>
      cache.getOrBuild(`pairing ${c}, round ${round}`, [pairer, travel], () =>
        at(`contacts[${c}]`, () => pairer(travel)),
      );
    const gripAt = (link: Link): number => {
      const point = pointOf(bodies[link.slaveBody].mesh, link.node);
      return gripOf(at(`contacts[${c}]: friction`, () => frictionAt(contact.friction, link, point)));
    };
    return { ...sides[c], pairAfter, gripAt };
  });
  const seated = seat(contacts, bodies, bodies[0].mesh.dimension);
  const links = seated.flatMap(({ links, travel }, contact) =>
    links.map((link) => ({ ...link, contact, travel, carried: leverTermsAfter(travel, link, sides[contact].master) })),
  );

  const motions = bodies.flatMap((body, b) =>
    body.motions.map(({ displacement }) => links.map((link) => relativeMotion(link, b, displacement))),
  );
  const normals = normalsFreeOfFacets(links, motions);
  // The part of the gap that the travel closes is measured along the normal, and so turns with it.
  return links.map((link, i) => ({
    ...link,
    normal: normals[i],
    gap: link.gap + dot(subtract(normals[i], link.normal), link.travel),
  }));
}

/** Assembles and pairs. Faults in names, supports and loads are found before the assembly. */
export function* discretize(
  model: CheckedModel,
  bodies: readonly MeshedBody[],
  cache: Cache = new Cache(),
): Task<Discretization> {
  const { dimension } = bodies[0].mesh;
  const conditions = model.bodies.map((body, b) =>
    at(`bodies[${b}]`, () => ({ ...supportsOf(body, bodies[b].mesh), ...loadsOf(body, bodies[b].mesh) })),
  );
  const probes = locateProbes(model, bodies);
  const sides = model.contacts.map((contact, c) => at(`contacts[${c}]`, () => sidesNamed(contact, bodies)));

  const assembled: Assembled[] = [];
  for (const [b, { name, mesh, material }] of bodies.entries()) {
    const { load, fixed, prescribed } = conditions[b];
    const stiffness = yield* cache.getOrRun(`stiffness ${b}`, [mesh, material], () =>
      assembleStiffness(mesh, material),
    );
    assembled.push({
      name,
      mesh,
      material,
      stiffness,
      load,
      fixed,
      prescribed,
      motions: freeMotions(mesh, stiffness, fixed),
    });
  }

  yield { stage: 'pairing' };
  const links = linksOf(model, sides, assembled, cache).map((link) => {
    const point = pointOf(bodies[link.slaveBody].mesh, link.node);
    const law = model.contacts[link.contact].friction;
    return { ...link, ...at(`contacts[${link.contact}]: friction`, () => frictionAt(law, link, point)) };
  });
  const fixed = conditions.map((each) => each.fixed);
  const prescribed = conditions.map((each) => each.prescribed);
  const { frames, repeated } = framesOf(links, fixed);
  const nodes = links.flatMap((link, i) => {
    const frame = frames[i];
    if (!frame) return [];
    const turned = link.orthotropy
      ? oriented(frame, link.orthotropy, isGuided(link, frame, fixed, prescribed))
      : { frame, axes: [1, 1] };
    return [{ ...link, ...turned }];
  });
  const diagnostics = [...inputDiagnostics(model, bodies, sides), ...contactWarnings(sides, links, nodes)];
  if (repeated > 0) {
    const message = `Contact conditions at supported nodes that repeat others were left out: ${repeated}.`;
    diagnostics.push({ code: 'repeated-conditions', message });
  }

  const column = (key: 'gap' | 'bound' | 'coefficient'): Float64Array => Float64Array.from(nodes, (node) => node[key]);
  const axes = nodes.some((node) => node.orthotropy)
    ? Float64Array.from(nodes.flatMap((node) => node.axes))
    : undefined;
  const problem: ContactProblem = {
    dimension,
    bodies: assembled.map((body, b) => ({ ...body, coupling: couplingOf(nodes, b, fixed, dimension) })),
    slaves: nodes.map(({ slaveBody: body, node, masterBody: master, weights }) => ({ body, node, master, weights })),
    gap: column('gap'),
    slipOrigin: slipOriginOf(nodes, fixed),
    friction: { bound: column('bound'), coefficient: column('coefficient'), axes },
  };
  return {
    problem,
    units: model.units,
    bodies,
    tractions: conditions.map((each) => each.tractions),
    contacts: sides,
    nodes,
    heldPairs: links.length - nodes.length,
    probes,
    ...withWarnings(diagnostics),
  };
}
