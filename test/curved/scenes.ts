// Seeded models with curved, unstructured meshes. In each, the first body is pressed along −y, or held by a fit.
//
// A scene has `bodies`, each with a `mesh`, and perhaps a support `held` or a `load`; and `contacts` between boundaries
// given as [body, name]. `lifts` says by how many times an initial gap each body may be drawn higher. `peak` is a closed
// form for the largest pressure, given the normal force; without `isSmooth` the pressure is singular at some edge.
import { generator } from '../random-problems.js';
import { arc, circle, curved, extrude, line, polygon, shakenCube, triangulate } from './meshes.js';

const { PI, sqrt, hypot, sin, cos, tan, min } = Math;

/** A size that is `fine` within `reach` of some points, and grows to `coarse` away from them. */
const graded =
  (fine, coarse, reach, ...points) =>
  ([x, y]) =>
    min(coarse, ...points.map(([px, py]) => fine + 0.45 * Math.max(0, hypot(x - px, y - py) - reach)));

const slab = (left, right, bottom, top) =>
  polygon(
    ['bottom', 'right', 'top', 'left'],
    [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ],
  );

const clamped = (on) => ({ held: { on, displacement: [0, 0, 0] } });

/** Each takes the dice, and the modulus E* of the two materials. Radii are about 1. */
const PLANE_SCENES = {
  roller({ between, pick, mesh, fineness }, modulus) {
    const a = between(0.02, 0.035);
    const force = (PI * a * a * modulus) / 4;
    const size = () => graded(a / fineness(), 0.35, 1.2 * a, [0, 0]);
    const isDriven = pick(true, false);
    const outline = [circle('rim', [0, 1], 1, between(0, 6)), ...(isDriven ? [circle('hub', [0, 1], 0.4, 0)] : [])];
    const drive = isDriven
      ? { held: { on: 'hub', displacement: [0, -2 * a * a, 0] } }
      : { load: { weight: [0, -force / PI, 0] } };
    return {
      bodies: [
        { mesh: mesh(outline, size()), ...drive },
        { mesh: mesh([slab(-1.5, 1.3, -1, 0)], size()), ...clamped('bottom') },
      ],
      contacts: [
        [
          [0, 'rim'],
          [1, 'top'],
        ],
      ],
      isSmooth: true,
      peak: (N) => sqrt((N * modulus) / PI),
    };
  },

  rings({ between, mesh, fineness }, modulus) {
    const a = between(0.02, 0.03);
    const R = between(0.8, 2.5);
    const size = () => graded(a / fineness(), 0.35, 1.2 * a, [0, 0]);
    const ring = (y, radius) =>
      mesh([circle('rim', [0, y], radius, between(0, 6)), circle('hub', [0, y], radius / 2, 0)], size());
    return {
      bodies: [
        { mesh: ring(1, 1), held: { on: 'hub', displacement: [0, -2 * a * a * (1 + 1 / R), 0] } },
        { mesh: ring(-R, R), ...clamped('hub') },
      ],
      contacts: [
        [
          [0, 'rim'],
          [1, 'rim'],
        ],
      ],
      isSmooth: true,
      peak: (N) => sqrt((N * modulus * (1 + 1 / R)) / PI),
    };
  },

  pin({ between, mesh, fineness }, modulus) {
    const clearance = between(0.001, 0.005);
    const pinSize = 0.45 / fineness();
    const holeSize = 0.45 / fineness();
    const plate = [slab(-2.5, 2.5, -2.5, 2.5), circle('hole', [0, 0], 1 + clearance, between(0, 6))];
    return {
      bodies: [
        {
          mesh: mesh([circle('rim', [0, -clearance], 1, between(0, 6))], ([x, y]) => pinSize + 0.3 * (1 - hypot(x, y))),
          load: { weight: [0, (-between(0.3, 1) * clearance * modulus) / PI, 0] },
        },
        { mesh: mesh(plate, graded(holeSize, 1, 1, [0, 0])), ...clamped('bottom') },
      ],
      contacts: [
        [
          [0, 'rim'],
          [1, 'hole'],
        ],
      ],
      isSmooth: true,
      widestGap: 1.9 * clearance,
    };
  },

  fit({ between, pick, mesh, fineness, friction }, modulus) {
    const interference = between(2e-4, 1e-3);
    const ring = (inner, outer, [inside, outside]) => {
      const size = 0.6 / fineness();
      return mesh(
        [circle(outside, [0, 0], outer, between(0, 6)), circle(inside, [0, 0], inner, between(0, 6))],
        graded(size, 0.4, 1, [0, 0]),
      );
    };
    const isHeld = pick(true, false);
    // The pressure lies between 0.2 and 2 times E* δ. A torque that is far from either bound is surely held, or surely not.
    const share = isHeld ? pick(0, friction && 0.1, friction && 0.1, 3) : 0;
    const shear = (4 * share * (friction || 0.1) * modulus * interference) / 0.5;
    return {
      bodies: [
        {
          mesh: ring(0.5, 1 + interference, ['bore', 'rim']),
          load: share ? { on: 'bore', traction: (x, y) => [-shear * y, shear * x, 0] } : undefined,
        },
        { mesh: ring(1, 1.6, ['hole', 'rim']), ...(isHeld && clamped('rim')) },
      ],
      contacts: [
        [
          [0, 'rim'],
          [1, 'hole'],
        ],
      ],
      isSmooth: true,
      isOverloaded: share > 1,
      lifts: [0, 0],
    };
  },

  punch({ between, pick, mesh, fineness, friction }, modulus) {
    const r = between(0.15, 0.4);
    const rise = r * tan(pick(10, 20, 30, 45) * (PI / 180));
    const [left, right] = pick(
      [arc('face', [r - 1, r], r, PI, 1.5 * PI), arc('face', [1 - r, r], r, -PI / 2, 0)],
      [line('face', [-1, rise], [r - 1, 0]), line('face', [1 - r, 0], [1, rise])],
    );
    const outline = [
      left,
      line('face', left.at(1), right.at(0)),
      right,
      line('side', right.at(1), [1, 1]),
      line('top', [1, 1], [-1, 1]),
      line('side', [-1, 1], left.at(0)),
    ];
    const size = () => graded(0.25 / fineness(), 0.3, 0.1, [r - 1, 0], [1 - r, 0]);
    const strain = between(2e-4, 1e-3);
    const side = between(-0.5, 0.5) * min(friction, 0.3);
    const drive = pick(
      { held: { on: 'top', displacement: [side * strain, -strain, 0] } },
      { load: { on: 'top', traction: () => [side * strain * modulus, -strain * modulus, 0] } },
    );
    return {
      bodies: [
        { mesh: mesh([outline], size()), ...drive },
        { mesh: mesh([slab(-1.7, 1.6, -1, 0)], size()), ...clamped('bottom') },
      ],
      contacts: [
        [
          [0, 'face'],
          [1, 'top'],
        ],
      ],
    };
  },

  corner({ between, mesh, fineness }, modulus) {
    // A block with a flank on each side of a groove, which opens by 80° to 140°.
    const half = between(40, 70) * (PI / 180);
    const along = (side, length, drop = 0) => [side * length * sin(half), length * cos(half) - drop];
    const blockSize = 0.4 / fineness();
    const block = polygon(['flanks', 'top', 'flanks'], [[0, 0], along(1, 1), along(-1, 1)]);
    const groove = polygon(
      ['groove', 'side', 'bottom', 'side', 'groove'],
      [[0, 0], along(-1, 1.4), [-1.4 * sin(half), -0.7], [1.4 * sin(half), -0.7], along(1, 1.4)],
    );
    const pressure = 5e-4 * modulus;
    const side = between(-0.1, 0.1);
    return {
      bodies: [
        { mesh: mesh([block], () => blockSize), load: { on: 'top', traction: () => [side * pressure, -pressure, 0] } },
        { mesh: mesh([groove], graded(0.4 / fineness(), 0.3, 1, [0, 0.4])), ...clamped('bottom') },
      ],
      contacts: [
        [
          [0, 'flanks'],
          [1, 'groove'],
        ],
      ],
    };
  },

  groove({ between, mesh, fineness }, modulus) {
    const half = between(40, 60) * (PI / 180);
    const a = between(0.025, 0.035);
    const along = (side, length) => [side * length * sin(half), length * cos(half)];
    const size = () => graded(a / fineness(), 0.35, 1.2 * a, along(1, 1 / tan(half)), along(-1, 1 / tan(half)));
    const groove = polygon(
      ['groove', 'side', 'bottom', 'side', 'groove'],
      [[0, 0], along(-1, 2.2), [-2.2 * sin(half), -0.7], [2.2 * sin(half), -0.7], along(1, 2.2)],
    );
    return {
      bodies: [
        {
          mesh: mesh([circle('rim', [0, 1 / sin(half)], 1, between(0, 6))], size()),
          load: { weight: [0, (-a * a * modulus * sin(half)) / 2, 0] },
        },
        { mesh: mesh([groove], size()), ...clamped('bottom') },
      ],
      contacts: [
        [
          [0, 'rim'],
          [1, 'groove'],
        ],
      ],
      isSmooth: true,
      peak: (N) => sqrt((N * modulus) / (2 * PI)),
    };
  },

  platens({ between, pick, mesh, fineness }) {
    const a = between(0.02, 0.035);
    const isRound = pick(true, false);
    const size = () => {
      const fine = (isRound ? a : 0.5) / fineness();
      return graded(fine, 0.35, isRound ? 1.2 * a : 1, [0, 0], [0, 2]);
    };
    const middle = isRound
      ? circle('rim', [0, 1], 1, between(0, 6))
      : polygon(
          ['rim', 'side', 'rim', 'side'],
          [
            [-1, 0],
            [1, 0],
            [1, 2],
            [-1, 2],
          ],
        );
    return {
      bodies: [
        { mesh: mesh([middle], size()) },
        { mesh: mesh([slab(-1.6, 1.5, -0.7, 0)], size()), ...clamped('bottom') },
        { mesh: mesh([slab(-1.4, 1.7, 2, 2.7)], size()), held: { on: 'top', displacement: [0, -4 * a * a, 0] } },
      ],
      contacts: [
        [
          [0, 'rim'],
          [1, 'top'],
        ],
        [
          [0, 'rim'],
          [2, 'bottom'],
        ],
      ],
      isSmooth: isRound,
      lifts: [1, 0, 2],
    };
  },

  bending({ between, mesh, fineness }) {
    // A beam that only three rollers hold.
    const span = between(1.2, 1.6);
    const size = (...points) => graded(0.025 / fineness(), 0.3, 0.03, ...points);
    const roller = (x, y, at) =>
      mesh([circle('rim', [x, y], 1, between(0, 6)), circle('hub', [x, y], 0.5, 0)], size(at));
    return {
      bodies: [
        { mesh: mesh([slab(-2.2, 2.2, 0, 1)], size([-span, 0], [span, 0], [0, 1])) },
        { mesh: roller(-span, -1, [-span, 0]), ...clamped('hub') },
        { mesh: roller(span, -1, [span, 0]), ...clamped('hub') },
        { mesh: roller(0, 2, [0, 1]), held: { on: 'hub', displacement: [0, -0.008, 0] } },
      ],
      contacts: [
        [
          [0, 'bottom'],
          [1, 'rim'],
        ],
        [
          [0, 'bottom'],
          [2, 'rim'],
        ],
        [
          [0, 'top'],
          [3, 'rim'],
        ],
      ],
      isSmooth: true,
      lifts: [1, 0, 0, 2],
    };
  },
};

/** The bottom of a ball of radius 1 on a block. Both meshes crowd at the point of touch. */
function ball({ between, pick, shake, refinement }, modulus) {
  const cells = (...counts) => counts.map((count) => Math.round(refinement * count));
  const a = between(0.06, 0.07);
  const spread = (s) => 0.12 * s + 0.38 * s ** 5;
  const deep = (t) => 0.15 * t + 0.35 * t ** 3;
  const cap = shakenCube(
    cells(pick(9, 10), 4, 10),
    (s, t, r) => {
      const floor = 1 - sqrt(1 - spread(s) ** 2 - spread(r) ** 2);
      return [spread(s), floor + (1 - 2 * floor) * deep((1 + t) / 2), spread(r)];
    },
    shake,
  );
  const block = shakenCube(
    cells(11, 4, pick(9, 10)),
    (s, t, r) => [1.1 * spread(s), -deep((1 - t) / 2), 1.1 * spread(r)],
    shake,
  );
  const drive = pick(
    { held: { on: 'ymax', displacement: [0, -a * a, 0] } },
    { load: { on: 'ymax', traction: () => [0, (-4 * a ** 3 * modulus) / 3, 0] } },
  );
  return {
    bodies: [
      { mesh: cap, ...drive },
      { mesh: block, ...clamped('ymin') },
    ],
    contacts: [
      [
        [0, 'ymin'],
        [1, 'ymax'],
      ],
    ],
    isSmooth: true,
  };
}

/** The plane scenes whose contacts are wide enough for the few layers of an extrusion. */
const EXTRUDED = ['pin', 'fit', 'punch', 'corner'];

/** With a `refinement` above 1 it is the same scene, on meshes that are so many times finer at the contacts. */
export function randomScene(seed, refinement = 1, order = 1) {
  const random = generator(seed);
  // The meshes have dice of their own, so that a finer mesh changes nothing else.
  const shake = generator(seed + 1_000_000);
  const between = (low, high) => low + (high - low) * random();
  const pick = (...choices) => choices[Math.floor(choices.length * random())];
  const d = pick(2, 2, 2, 3);
  const kind = d === 2 ? pick(...Object.keys(PLANE_SCENES)) : pick(...EXTRUDED, 'ball');
  const friction = pick(0, between(0.02, 0.15), between(0.15, 0.6));
  const materials = [0, 1].map(() => ({ young: 10 ** between(4.7, 5.4), poisson: between(0.2, 0.35) }));
  const modulus = 1 / materials.reduce((total, { young, poisson }) => total + (1 - poisson ** 2) / young, 0);

  const depth = 0.5;
  function mesh(loops, sizeAt) {
    const section = triangulate(loops, sizeAt, shake);
    return d === 2 ? section : extrude(section, depth, Math.round(refinement * pick(2, 3)), shake);
  }
  // About how many faces lie along the half-width of a contact.
  const fineness = () => refinement * (d === 2 ? between(4, 7) : between(2.5, 3.5));
  const scene = (PLANE_SCENES[kind] ?? ball)({ between, pick, shake, mesh, fineness, refinement, friction }, modulus);
  const bodies = scene.bodies.map((body, b) => ({
    ...body,
    mesh: order === 2 ? curved(body.mesh) : body.mesh,
    material: materials[min(b, 1)],
  }));
  return { lifts: [1, 0], widestGap: 3, ...scene, bodies, kind, d, friction, random };
}
