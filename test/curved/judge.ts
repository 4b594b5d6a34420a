// Judges a scene by what must not change its answer, and by statics. The certificate has no say.
import { solve } from '../../src/index.js';
import { add, addInPlace, cross, dot, norm, normalize, scale, subtract, sum } from '../../src/linalg/vector.js';
import { MappedPoint } from '../../src/mesh/cell-map.js';
import { CELLS } from '../../src/mesh/cells.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { combine, facesOf, forEachCell, pointsOf } from '../../src/mesh/mesh.js';
import { surfaceQuadrature } from '../../src/mesh/patches.js';
import { renumbered } from './meshes.js';
import { randomScene } from './scenes.js';

const inSpace = ([x, y, z = 0]) => [x, y, z];
const AT_REST = { turn: (vector) => vector, back: (vector) => vector, shift: [0, 0, 0] };

/** A turn about a random axis, or about z in the plane, and a shift. */
function randomPlacement({ d, random }) {
  const axis = d === 2 ? [0, 0, 1] : normalize([0, 1, 2].map(() => random() - 0.5));
  const by = (angle) => (vector) => [
    ...add(
      add(scale(Math.cos(angle), vector), Math.sin(angle), cross(axis, vector)),
      (1 - Math.cos(angle)) * dot(axis, vector),
      axis,
    ),
  ];
  const angle = 6 * random();
  return { turn: by(angle), back: by(-angle), shift: [30 * random(), -20 * random(), d === 2 ? 0 : 10 * random()] };
}

/** The scene as a model, with some things changed that ought not to matter. */
function modelOf(scene, { swaps, namesAll, placement = AT_REST, renumbers, gap = 0, speck = 0 } = {}) {
  const { d, lifts, friction, random } = scene;
  const vectorOf = (vector) => placement.turn(inSpace(vector)).slice(0, d);
  const bodies = scene.bodies.map(({ mesh, material, held, load }, b) => {
    const lift = [0, gap * lifts[b], 0];
    const nodes = mesh.nodes.map((point) => [...add(vectorOf([...add(inSpace(point), 1, lift)]), 1, placement.shift)]);
    const boundaries = { ...mesh.boundaries, surface: Object.values(mesh.boundaries).flat() };
    const tractionAt = (point) =>
      vectorOf(load.traction(...subtract(placement.back([...subtract(point, placement.shift)]), lift)));
    const loads = [];
    if (load?.weight) loads.push({ bodyForce: vectorOf(load.weight) });
    if (load?.traction) {
      loads.push({
        on: load.on,
        traction: [0, 1, 2].slice(0, d).map(
          (k) =>
            (...point) =>
              tractionAt(point)[k],
        ),
      });
    }
    if (speck && held) loads.push({ bodyForce: vectorOf([speck, speck, 0]) });
    if (speck && !held && scene.kind !== 'fit') loads.push({ bodyForce: vectorOf([0, -speck, 0]) });
    const placed = { ...mesh, nodes, boundaries };
    return {
      name: `body${b}`,
      mesh: { inline: renumbers ? renumbered(placed, random) : placed },
      material,
      supports: held ? [{ on: held.on, displacement: vectorOf([...subtract(held.displacement, lift)]) }] : [],
      loads,
    };
  });
  const contacts = scene.contacts.map((sides) => {
    const [slave, master] = (swaps ? sides.toReversed() : sides).map(
      ([b, name]) => `body${b}.${namesAll ? 'surface' : name}`,
    );
    return { slave, master, friction: friction ? { law: 'coulomb', coefficient: friction } : undefined };
  });
  return { ...(d === 2 && { plane: 'strain' }), bodies, contacts };
}

/** The force on the first body, its moment about the origin, and the sum of the sizes of its parts. */
function resultantOf(forces) {
  const total = { force: new Float64Array(3), moment: new Float64Array(3), size: 0 };
  for (const { at, force } of forces) {
    addInPlace(total.force, 1, force);
    addInPlace(total.moment, 1, cross(at, force));
    total.size += norm(force);
  }
  return total;
}

function loadsOn({ mesh, load }) {
  if (!load) return [];
  const built = inlineMesh(mesh);
  if (load.on) {
    const points = surfaceQuadrature(built, facesOf(built, [load.on])).flatMap((face) => face.points);
    return points.map(({ point, area }) => ({ at: inSpace(point), force: scale(area, load.traction(...point)) }));
  }
  const type = CELLS[built.blocks[0].element];
  const forces = [];
  for (const { at, weight } of type.quadrature) {
    const point = new MappedPoint(type, at);
    forEachCell(built, (nodes) => {
      const volume = weight * point.moveTo(built.coordinates, nodes);
      forces.push({ at: inSpace(combine(point.shape, pointsOf(built, nodes))), force: scale(volume, load.weight) });
    });
  }
  return forces;
}

/** The contact forces on the first body, in the scene's own axes. */
function contactForces(scene, { contacts }, { placement = AT_REST, gap = 0 }) {
  return contacts.flatMap(({ points, slaveBody }) =>
    points.map(({ at, area, pressure, normal, traction }) => ({
      at: subtract(placement.back([...subtract(inSpace(at), placement.shift)]), [0, gap * scene.lifts[slaveBody], 0]),
      force: scale(slaveBody === 0 ? area : -area, placement.back(inSpace([...add(traction, -pressure, normal)]))),
    })),
  );
}

/** What breaks statics or the friction law in a solution. */
function breachesOf(scene, solution, changes) {
  const breaches = [];
  const points = solution.contacts.flatMap((contact) => contact.points);
  const peak = Math.max(...points.map(({ pressure }) => pressure));
  if (points.some(({ pressure }) => pressure < -1e-5 * peak)) breaches.push('tension');
  if (points.some(({ pressure, traction }) => norm(traction) > scene.friction * pressure + 1e-5 * peak)) {
    breaches.push('too much friction');
  }
  if (scene.bodies[0].held) return breaches;
  const { force, moment, size } = resultantOf([
    ...loadsOn(scene.bodies[0]),
    ...contactForces(scene, solution, changes),
  ]);
  if (norm(force) > 1e-6 * size) breaches.push(`unbalanced force ${norm(force) / size}`);
  // The forces are known at the slave's nodes, which lie up to a face's sag from the other side's.
  if (norm(moment) > 2e-3 * size) breaches.push(`unbalanced moment ${norm(moment) / size}`);
  return breaches;
}

/** ∫ p² / ∫ p. Where the slave is the finer mesh its pressure wavers from node to node, which this hardly feels. */
function typicalPressureOf({ contacts }) {
  const integral = (power) =>
    sum(contacts.flatMap(({ points }) => points.map(({ area, pressure }) => area * pressure ** power)));
  return integral(2) / integral(1);
}

function answersOf(scene, solution, changes) {
  const { placement = AT_REST, gap = 0 } = changes;
  const { force, size } = resultantOf(contactForces(scene, solution, changes));
  const u = solution.bodies[0].displacement;
  const mean = [0, 1, 2].map((k) =>
    k < scene.d ? sum(u.filter((_, i) => i % scene.d === k)) / (u.length / scene.d) : 0,
  );
  return {
    force,
    size,
    normalForce: sum(solution.contacts.map(({ normalForce }) => normalForce)),
    strainEnergy: solution.strainEnergy,
    maxPressure: Math.max(...solution.contacts.map(({ maxPressure }) => maxPressure)),
    typicalPressure: typicalPressureOf(solution),
    sinking: placement.back(mean)[1] + gap * scene.lifts[0],
  };
}

/** How far two answers may differ: by the solver's error, or by the mesh's where the pairs are others. */
const SAME_PAIRS = { totals: 1e-4, pressure: 1e-3 };
const OTHER_PAIRS = { totals: 0.05, pressure: 0.1 };
/** The meshes in space have half as many faces across a contact. */
const COARSER_IN_SPACE = 2;

function differences(scene, first, second, tolerances) {
  const allowance = scene.d === 3 ? COARSER_IN_SPACE : 1;
  const found = [];
  const compare = (name, difference, size, tolerance) => {
    if (!(Math.abs(difference) <= allowance * tolerance * Math.abs(size))) {
      found.push(`${name} changes by ${(difference / size).toPrecision(2)}`);
    }
  };
  compare('force', norm(subtract(first.force, second.force)), first.size, tolerances.totals);
  // Statics does not say how a node that sticks in a corner shares its force between the two flanks.
  const isAmbiguous = scene.kind === 'corner' && scene.friction > 0;
  for (const key of isAmbiguous ? ['strainEnergy'] : ['normalForce', 'strainEnergy']) {
    compare(key, second[key] - first[key], first[key], tolerances.totals);
  }
  // Work is force times displacement, which gives a length to compare with where the first body hardly moves.
  const length = Math.max(Math.abs(first.sinking), (2 * first.strainEnergy) / first.normalForce);
  compare('sinking', second.sinking - first.sinking, length, tolerances.totals);
  if (tolerances === SAME_PAIRS && !isAmbiguous) {
    compare('maxPressure', second.maxPressure - first.maxPressure, first.maxPressure, tolerances.pressure);
  }
  if (scene.isSmooth) {
    compare(
      'typicalPressure',
      second.typicalPressure - first.typicalPressure,
      first.typicalPressure,
      tolerances.pressure,
    );
  }
  return found;
}

function variantsOf(scene) {
  const { random, widestGap } = scene;
  const methods = ['full-newton', 'pdas'];
  return {
    'swapped sides': { changes: { swaps: true }, tolerances: OTHER_PAIRS },
    'whole surfaces': { changes: { namesAll: true }, tolerances: OTHER_PAIRS },
    'turned and moved': { changes: { placement: randomPlacement(scene) }, tolerances: SAME_PAIRS },
    renumbered: { changes: { renumbers: true }, tolerances: SAME_PAIRS },
    'initial gap': {
      changes: { gap: widestGap * 10 ** (-3 * random()), swaps: random() < 0.3 },
      tolerances: OTHER_PAIRS,
    },
    'load of 1e-9': { changes: { speck: 1e-9 }, tolerances: SAME_PAIRS },
    'another method': {
      changes: {},
      options: { method: methods[Math.floor(methods.length * random())] },
      tolerances: SAME_PAIRS,
    },
  };
}

/** A free motion is no fault where the geometry has one, and the two conditions of a node in two contacts are none. */
const isFault = ({ code }) => code !== 'free-motion';

/**
 * Solves a scene as it is and in each variant. `silent` lists what went wrong with no diagnostic of a fault, and `flagged`
 * every such diagnostic. A scene with neither gave the right answer throughout.
 */
async function judgeOnce(seed, refinement, order) {
  // A quadratic cell takes the place of one and a half linear ones.
  const scene = randomScene(seed, order === 2 ? refinement / 1.5 : refinement, order);
  const silent = [];
  const flagged = [];
  let first;
  for (const [name, { changes = {}, options, tolerances }] of Object.entries({ plain: {}, ...variantsOf(scene) })) {
    const solution = await solve(modelOf(scene, changes), options);
    const faults = solution.diagnostics.filter(isFault);
    if (scene.isOverloaded) {
      if (solution.status === 'converged') silent.push(`${name}: it holds a load beyond its friction`);
      continue;
    }
    if (faults.length > 0) {
      flagged.push(...faults.map(({ code, message }) => `${name}: ${code}: ${message}`));
      continue;
    }
    const answers = answersOf(scene, solution, changes);
    const wrong = [
      ...breachesOf(scene, solution, changes),
      ...(first ? differences(scene, first, answers, tolerances) : []),
    ];
    // Under Hertz's pressure in the plane, ∫ p² / ∫ p is 8/3π of the peak.
    const hertz = scene.peak && (8 / (3 * Math.PI)) * scene.peak(answers.normalForce);
    if (Math.abs(answers.typicalPressure / hertz - 1) > 0.05) {
      wrong.push(`its pressure is ${answers.typicalPressure}, and Hertz's ${hertz}`);
    }
    silent.push(...wrong.map((text) => `${name}: ${text}`));
    if (name === 'plain') first = answers;
  }
  return { seed, kind: `${scene.kind} ${scene.d}D`, friction: scene.friction, silent, flagged };
}

/**
 * A pressure that is off is the mesh's error if meshes twice as fine bring it within the same tolerance. Such a scene
 * is listed under `coarse`: it counts neither as right nor as silently wrong.
 */
export async function judge(seed, order = 1) {
  const verdict = { ...(await judgeOnce(seed, 1, order)), coarse: [] };
  const { silent } = verdict;
  if (silent.length === 0 || !silent.every((text) => /typicalPressure|Hertz/.test(text))) return verdict;
  const finer = await judgeOnce(seed, 2, order);
  const isMended = finer.silent.length + finer.flagged.length === 0;
  return isMended ? { ...verdict, silent: [], coarse: silent } : verdict;
}
