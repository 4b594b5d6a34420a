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
import { requireLength } from './bodies.js';
import { type BodyConditions, type ConditionsOverTime, conditionsOverTime } from './body-conditions.js';
import { contactDataOverTime, type FrictionalNode, masterPathOf } from './contact-data.js';
import { STATIC_TIME } from './formula.js';
import { atTime, startTime } from './increments.js';
import { readsTime } from './schema-parts.js';
import { contactWarnings } from './pairing-diagnostics.js';
import { type ContactGeometry, geometryAt, pairerOf, restraintOf, sidesNamed } from './contacts.js';
import type { ContactNode, Discretization, Instant, MeshedBody } from './discretization.js';
import { frictionAt, gripOf, type NodalFriction } from './friction.js';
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

/** A contact as it is paired: with its rigid master where that starts, and the friction of the first increment. */
interface DescribedContact {
  readonly geometry: ContactGeometry;
  readonly sides: ContactSides;
  readonly frictionOf: (link: Link) => NodalFriction;
  readonly masterPath?: Seatable['masterPath'];
}

function describeContacts({ contacts, increments }: CheckedModel, bodies: readonly MeshedBody[]): DescribedContact[] {
  const times = increments ?? [STATIC_TIME];
  return contacts.map((contact, c) => {
    const geometry = at(`contacts[${c}]`, () => geometryAt(contact, startTime(times), times[0]));
    const sides = at(`contacts[${c}]`, () => sidesNamed(geometry, bodies));
    const moment = { t: times[0], keepsAxes: increments && readsTime(contact.friction?.coefficient) };
    const frictionOf = (link: Link): NodalFriction =>
      at(`contacts[${c}]: friction`, () =>
        frictionAt(contact.friction, link, pointOf(sides.slave.mesh, link.node), moment),
      );
    const masterPath = at(`contacts[${c}]`, () => masterPathOf(contact, sides.slave, times));
    return { geometry, sides, frictionOf, masterPath };
  });
}

/** Evaluates the contacts in every later increment, which also finds a fault there before anything is solved. */
function largestFriction(
  first: ContactProblem['friction'],
  laterTimes: readonly number[],
  dataAt: (t: number) => Pick<ContactProblem, 'friction'>,
): ContactProblem['friction'] {
  let { bound, coefficient } = first;
  for (const t of laterTimes) {
    const { friction } = atTime(t, () => dataAt(t));
    bound = bound.map((value, i) => Math.max(value, friction.bound[i]));
    coefficient = coefficient.map((value, i) => Math.max(value, friction.coefficient[i]));
  }
  return { ...first, bound, coefficient };
}

/** The links of all contacts, in their order. Pairs are kept for as long as the meshes, supports and travel are the same. */
function linksOf(
  described: readonly DescribedContact[],
  bodies: readonly Assembled[],
  { anyPrescribed, drives }: ConditionsOverTime,
  cache: Cache,
): (Link & Pick<ContactNode, 'contact' | 'travel' | 'aside'>)[] {
  const restraints = bodies.map((body, b) => restraintOf({ ...body, prescribed: anyPrescribed[b] }));
  const meshes = bodies.map(({ name, mesh }) => [name, mesh]);
  const contacts = described.map(({ geometry, sides, frictionOf, masterPath }, c): Seatable => {
    const ingredients = [geometry, meshes, restraints];
    const pairer = cache.getOrBuild(`surfaces ${c}`, ingredients, () => pairerOf(geometry, sides, restraints));
    const pairAfter: Seatable['pairAfter'] = (travel, round) =>
      cache.getOrBuild(`pairing ${c}, round ${round}`, [pairer, travel], () =>
        at(`contacts[${c}]`, () => pairer(travel)),
      );
    return { ...sides, masterPath, pairAfter, gripAt: (link) => gripOf(frictionOf(link)) };
  });
  const seated = seat(contacts, drives);
  const links = seated.flatMap(({ links, travel, aside }, contact) =>
    links.map((link) => ({
      ...link,
      contact,
      travel,
      aside,
      carried: leverTermsAfter(travel, link, contacts[contact].master),
    })),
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
  const conditions = conditionsOverTime(model, bodies);
  const probes = locateProbes(model, bodies);
  const described = describeContacts(model, bodies);
  const sides = described.map((contact) => contact.sides);

  const assembled: Assembled[] = [];
  for (const [b, { name, mesh, material }] of bodies.entries()) {
    const { load, fixed, prescribed } = conditions.first[b];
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
  const { anyPrescribed } = conditions;
  const links = linksOf(described, assembled, conditions, cache).map((link) => ({
    ...link,
    ...described[link.contact].frictionOf(link),
  }));
  const fixed = assembled.map((body) => body.fixed);
  const { frames, repeated } = framesOf(links, fixed);
  const nodes = links.flatMap((link, i): FrictionalNode[] => {
    const frame = frames[i];
    if (!frame) return [];
    if (!link.orthotropy) return [{ ...link, frame, axes: [1, 1], isGuided: false }];
    const guided = isGuided(link, frame, fixed, anyPrescribed);
    return [{ ...link, ...oriented(frame, link.orthotropy, guided), isGuided: guided }];
  });
  const contactData = contactDataOverTime(model, { nodes, sides, slipOrigin: slipOriginOf(nodes, fixed) });
  const diagnostics = [
    ...inputDiagnostics(model, bodies, sides),
    ...contactWarnings(sides, links, nodes),
    ...contactData.diagnostics,
  ];
  if (repeated > 0) {
    const message = `Contact conditions at supported nodes that repeat others were left out: ${repeated}.`;
    diagnostics.push({ code: 'repeated-conditions', message });
  }

  const couplings = bodies.map((_, b) => couplingOf(nodes, b, fixed, dimension));
  const slaves = nodes.map(({ slaveBody: body, node, masterBody: master, weights }) => ({
    body,
    node,
    master,
    weights,
  }));
  function instantAt(t: number, now: BodyConditions[] = conditions.at(t)): Instant {
    const { nodes, contacts, ...data } = contactData.at(t);
    const loaded = assembled.map((body, b) => {
      const { load, prescribed } = now[b];
      return { ...body, load, prescribed, coupling: couplings[b] };
    });
    const tractions = now.map((each) => each.tractions);
    return { problem: { dimension, bodies: loaded, slaves, ...data }, tractions, contacts, nodes };
  }

  const { increments } = model;
  const first = instantAt(increments?.[0] ?? STATIC_TIME, conditions.first);
  const changingTimes = readsTime(model.contacts) ? (increments?.slice(1) ?? []) : [];
  return {
    ...first,
    increments,
    instantAt,
    anyFriction: largestFriction(first.problem.friction, changingTimes, contactData.at),
    units: model.units,
    bodies,
    supports: conditions.first.map(({ supports }) => supports),
    heldPairs: links.length - nodes.length,
    probes,
    ...withWarnings(diagnostics),
  };
}
