// Sharp edges, where a face can see more of the other body than the part that it touches.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { boxMesh } from '../../src/mesh/box.js';
import { annulus, extrude } from '../../src/papers/solids.js';
import { inline } from '../models.js';

const material = { young: 1e5, poisson: 0.3 };
const clamped = (on, d = 2) => ({ supports: [{ on, displacement: Array(d).fill(0) }] });

const withSurface = (boundaries) => ({ ...boundaries, surface: Object.values(boundaries).flat() });

/** The unit square, with its nodes moved. */
function mapped(cells, place) {
  const { inline: data } = inline(boxMesh({ min: [0, 0], max: [1, 1], cells, element: 'quad4' }));
  return {
    inline: { ...data, nodes: data.nodes.map(([s, t]) => place(s, t)), boundaries: withSurface(data.boundaries) },
  };
}

async function contactOf(model) {
  const { status, warnings, contacts } = await solve(model);
  expect(status, warnings.join('\n')).toBe('converged');
  return contacts[0];
}

describe.each(['mortar', 'nodal'])('by %s pairing', (pairing) => {
  test.each([
    ['wedge.xmax', 'socket.xmin'],
    ['wedge.surface', 'socket.surface'],
    ['socket.surface', 'wedge.surface'],
  ])('half a frictionless wedge pushes aside four times its load, with %s on %s', async (slave, master) => {
    const wedge = {
      name: 'wedge',
      material,
      mesh: mapped([4, 9], (s, t) => [s * (1 + t), 4 * t]),
      supports: [{ on: 'xmin', displacement: [0, null] }],
      loads: [{ on: 'ymax', traction: [0, -10] }],
    };
    const flank = (t) => 0.75 + 1.5 * t;
    const mesh = mapped([4, 11], (s, t) => [flank(t) + s * (5 - flank(t)), 6 * t - 1]);
    const bodies = [wedge, { name: 'socket', material, mesh, ...clamped('xmax') }];
    const { force } = await contactOf({ plane: 'strain', bodies, contacts: [{ slave, master, pairing }] });
    expect(force.map(Math.abs)).toEqual([expect.closeTo(80, 5), expect.closeTo(20, 5)]);
  });

  test('a press fit is the same whether its contact names the two cylinders or the whole bodies', async () => {
    const tube = (name, inner, outer, from, to, layers) => {
      const { faces, ...mesh } = extrude(annulus(inner, outer, 24, 2), layers, (x, y, t) => [
        x,
        y,
        from + t * (to - from),
      ]);
      return { name, material, mesh: { inline: { ...mesh, boundaries: withSurface(faces) } } };
    };
    const bodies = [
      { ...tube('hub', 1, 2, 0, 1, 4), ...clamped('rim', 3) },
      { ...tube('shaft', 0.5, 1.001, -0.5, 1.5, 7), ...clamped('hole', 3) },
    ];
    const [named, whole] = await Promise.all(
      [
        { slave: 'hub.hole', master: 'shaft.rim' },
        { slave: 'hub.surface', master: 'shaft.surface' },
      ].map((sides) => contactOf({ bodies, contacts: [{ ...sides, pairing }] })),
    );
    expect(named.closed).toBe(24 * 5);
    expect(whole.normalForce / named.normalForce).toBeCloseTo(1, 6);
  });

  test('flush saw teeth do not overlap their neighbours', async () => {
    const saw = (x) => 0.8 * Math.abs(((3 * x) % 1) - 0.5);
    const body = (name, cells, place, on) => ({ name, material, mesh: mapped([cells, 4], place), ...clamped(on) });
    const bodies = [
      body('upper', 24, (s, t) => [s, saw(s) * (1 - t) + t], 'ymax'),
      body('lower', 18, (s, t) => [s, saw(s) * t - (1 - t)], 'ymin'),
    ];
    bodies[0].supports[0].displacement = [0, -1e-4];
    const contacts = [{ slave: 'upper.ymin', master: 'lower.ymax', pairing }];
    const { points, force } = await contactOf({ plane: 'strain', bodies, contacts });
    expect(Math.max(...points.map(({ initialGap }) => Math.abs(initialGap)))).toBeLessThan(1e-12);
    // Two columns in series, of E / (1 − ν²) at least and of the constrained modulus at most; slip softens them a little.
    expect(force[1]).toBeGreaterThan(0.5 * 5.49);
    expect(force[1]).toBeLessThan(6.73);
  });
});
