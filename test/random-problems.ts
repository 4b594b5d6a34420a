// Seeded contact problems that have a solution: any element, law and pairing, with units that span twelve decades.
import { generator } from '../src/runtime/dice.js';

export { generator };

export function randomProblem(seed) {
  const random = generator(seed);
  const between = (low, high) => low + (high - low) * random();
  const pick = (...choices) => choices[Math.floor(choices.length * random())];
  const d = pick(2, 3);
  const vector = (x, y, up) => (d === 2 ? [x, up] : [x, y, up]);
  const [top, bottom] = d === 2 ? ['ymax', 'ymin'] : ['zmax', 'zmin'];
  const L = 10 ** between(-6, 6);
  const E = 10 ** between(0, 12);
  const strain = 10 ** between(-5, -2);
  const count = () => Math.floor(d === 2 ? between(3, 24) : between(2, 7));
  const width = between(0.7, 3);
  const cells = [count(), count()];
  const master = pick('plane', 'curve', 'matching', 'other', 'other');
  const young = [E, E * 10 ** pick(0, between(-1, 1), between(-4, 4))];
  const stress = strain * Math.min(young[0], master === 'plane' || master === 'curve' ? Infinity : young[1]);

  const F = pick(between(0, 0.5), between(0.5, 2));
  const pair = (size) => ({
    coefficient: [size, size * between(0.05, 1)],
    direction: [between(-1, 1), between(-1, 1), 0],
  });
  const friction = pick(
    undefined,
    { law: 'tresca', bound: stress * F },
    { law: 'tresca', nodalBound: stress * F * (L / cells[0]) ** (d - 1) },
    { law: 'coulomb', coefficient: F },
    { law: 'coulomb', coefficient: F },
    { law: 'coulomb', coefficient: (x) => (F * (1 + x / (width * L))) / 2 },
    ...(d === 3
      ? [
          { law: 'coulomb', ...pair(F) },
          { law: 'tresca', bound: stress, ...pair(F) },
        ]
      : []),
  );

  const gap = strain * L * pick(0, 0, between(-0.5, 1));
  const slide = [between(-2, 2), between(-2, 2)];
  const tilt = between(-1.5, 1.5);
  // A body that only contact holds is pushed sideways with less than the weakest of these laws can bear.
  const isIsotropicCoulomb = friction?.law === 'coulomb' && !friction.direction;
  const frictionalGrip = isIsotropicCoulomb ? Math.min(0.1, F / 8) : F / 400;
  const grip = friction ? frictionalGrip : 0;
  const drive = pick(
    {
      supports: [
        {
          on: top,
          displacement: vector(
            ...slide.map((s) => s * strain * L),
            (x) => -strain * (L + tilt * (x - (width * L) / 2)),
          ),
        },
      ],
    },
    {
      supports: [{ on: 'xmin', displacement: vector(0, 0, 0) }],
      loads: [
        { on: top, pressure: (x) => stress * (1 + (tilt * x) / (width * L)) },
        { on: 'xmax', traction: vector(...slide.map((s) => (s * stress) / 2), 0) },
      ],
    },
    { loads: [{ on: top, traction: vector(...slide.map((s) => s * grip * stress), -stress) }] },
  );

  const block = (name, b, [from, to], base, across) => ({
    name,
    mesh: {
      box: {
        min: vector(from * L, from * L, base),
        max: vector((width + to) * L, (1 + to) * L, base + L),
        cells: vector(...across, Math.ceil(count() / 2)),
        element: d === 2 ? pick('tri3', 'quad4') : pick('tet4', 'hex8'),
      },
    },
    material: { young: young[b], poisson: pick(between(0, 0.45), between(0, 0.45), 0.49) },
  });
  const isMatching = master === 'matching';
  const margins = isMatching
    ? [0, 0]
    : pick([0, 0], [-between(0, 0.3), between(0, 0.3)], [between(0, 0.1), -between(0, 0.1)]);
  const lower = {
    ...block('lower', 1, margins, -L, isMatching ? cells : [count(), count()]),
    supports: [{ on: bottom, displacement: vector(0, 0, 0) }],
  };
  const dome = (x, y, z) =>
    (d === 2 ? y : z) + (strain / L) * ((x - (width * L) / 2) ** 2 + (d === 2 ? 0 : (y - L / 2) ** 2));
  // A clamp must not hold the slave inside its master, and a dome would roll off a body that nothing else holds.
  const rigid = {
    plane: { plane: { point: vector(0, 0, 0), normal: vector(0, 0, 1) } },
    curve: drive.supports ? { distance: dome } : { plane: { point: vector(0, 0, 0), normal: vector(0, 0, 1) } },
  }[master];
  const base = drive.supports && drive.loads ? Math.abs(gap) : gap;
  // Pairing by nodes drops those that overhang, which could leave such a body on a knife edge.
  const pairing = pick('mortar', !drive.supports && margins[0] > 0 ? 'mortar' : 'nodal');
  return {
    ...(d === 2 && { plane: pick('stress', 'strain') }),
    bodies: [{ ...block('upper', 0, [0, 0], base, cells), ...drive }, ...(rigid ? [] : [lower])],
    contacts: [{ slave: `upper.${bottom}`, master: rigid ?? `lower.${top}`, pairing, friction }],
  };
}
