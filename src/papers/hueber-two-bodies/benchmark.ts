// The sphere in its shell and the ring on its tool. Both are reconstructed.
import { scale } from '../../linalg/vector.js';
import type { InlineMesh } from '../../mesh/inline.js';
import type { Body, Model } from '../../model/model.js';
import { COUNT, INDEX, vital } from '../../runtime/option-kinds.js';
import { checkOptions, chosenWord } from '../../runtime/options.js';
import { annulus, disc, extrude } from '../solids.js';

const center = [0, 0, 0];

/** The unit vector below the centre for a point of the unit disc, whose rim goes to the polar angle `widest`. */
function downwards(x: number, y: number, widest: number): number[] {
  const radius = Math.hypot(x, y);
  const spread = radius === 0 ? 0 : Math.sin(widest * radius) / radius;
  return [spread * x, spread * y, -Math.cos(widest * radius)];
}

/** The lower half of a spherical shell of radii 0.7 and 1. */
function shell(): InlineMesh {
  const { faces, ...solid } = extrude(disc(3, 2), 1, (x, y, t) => scale(0.7 + 0.3 * t, downwards(x, y, Math.PI / 2)));
  const inner = { faces: faces.first, sphere: { center, radius: 0.7 } };
  const outer = { faces: faces.last, sphere: { center, radius: 1 } };
  return { ...solid, boundaries: { inner, outer } };
}

/** A cap of radius 0.6 and depth 0.3, concentric with the shell, under a cylinder. Together they are 0.5 high. */
function plug(): InlineMesh {
  const { faces, ...solid } = extrude(disc(2, 1), 1, (x, y, t) => {
    const [px, py, pz] = scale(0.6, downwards(x, y, Math.PI / 3));
    return [px, py, (1 - t) * pz - 0.1 * t];
  });
  const side = { faces: faces.rim, cylinder: { center, radius: 0.6 * Math.sin(Math.PI / 3), axis: [0, 0, 1] } };
  return {
    ...solid,
    boundaries: { side, cap: { faces: faces.first, sphere: { center, radius: 0.6 } }, top: faces.last },
  };
}

/** The text seems to put this factor on the vertical traction alone. On our geometry that has no equilibrium. */
const PEAK = 'exp(-100 (x^2 + y^2))';

export interface SphereOptions {
  /** The number of refinements. Default 2. */
  readonly level?: number;
  /** Default 0.5. */
  readonly coefficient?: number;
  /** The top is moved down by 0.2 (the default), or carries the traction of Figure 6.6, so that only contact holds it. */
  readonly load?: 'displacement' | 'traction';
}

/** Section 6, reconstructed: a sphere pressed into a shell, across a gap of 0.1. */
export function sphere(options: SphereOptions = {}): Model {
  options = checkOptions('hueber.twoBodies.sphere', options, ['level', 'coefficient', 'load'], { level: vital(INDEX) });
  const { level = 2, coefficient = 0.5 } = options;
  const load = chosenWord('hueber.twoBodies.sphere', 'load', options.load, ['displacement', 'traction']);
  const top: Partial<Body> =
    load === 'traction'
      ? { loads: [{ on: 'top', traction: [`15 ${PEAK}`, 0, `-150 ${PEAK}`] }] }
      : { supports: [{ on: 'top', displacement: [0, 0, -0.2] }] };
  return {
    bodies: [
      { name: 'sphere', mesh: { inline: plug(), refine: level }, material: { young: 300, poisson: 0.3 }, ...top },
      {
        name: 'shell',
        mesh: { inline: shell(), refine: level },
        material: { young: 400, poisson: 0.3 },
        supports: [{ on: 'outer', displacement: [0, 0, 0] }],
      },
    ],
    // As in the paper, the gap is given, and slip is counted from the concentric start.
    contacts: [
      { slave: 'sphere.cap', master: 'shell.inner', clearance: 0.1, friction: { law: 'coulomb', coefficient } },
    ],
  };
}

/** Section 7, reconstructed: a ring that overlaps a conical tool. `n` = 8 gives about the paper's 66,600 unknowns. */
export function ring(options: { readonly n?: number } = {}): Model {
  options = checkOptions('hueber.twoBodies.ring', options, ['n'], { n: vital(COUNT) });
  const { n = 3 } = options;
  const sectors = 12 * n;
  const { faces: walls, ...hoop } = extrude(annulus(0.5, 0.8, sectors, n), 2 * n, (x, y, t) => [x, y, 0.6 * t]);
  const { faces: ends, ...cone } = extrude(disc(2 * n, Math.ceil((3 * n) / 8)), 2 * n - 2, (x, y, t) => {
    const radius = 0.53 - 0.045 * t;
    return [radius * x, radius * y, 0.9 * t - 0.2];
  });
  return {
    bodies: [
      {
        name: 'ring',
        mesh: {
          inline: { ...hoop, boundaries: { bore: walls.hole, edge: walls.rim.slice(-sectors * Math.ceil(n / 4)) } },
        },
        material: { young: 9e7, poisson: 0.3 },
        supports: [{ on: 'edge', displacement: [0, 0, 0] }],
      },
      {
        name: 'tool',
        mesh: { inline: { ...cone, boundaries: { flank: ends.rim, bottom: ends.first } } },
        material: { young: 8.13e8, poisson: 0.3 },
        supports: [{ on: 'bottom', displacement: [0, 0, 0] }],
      },
    ],
    contacts: [{ slave: 'ring.bore', master: 'tool.flank', friction: { law: 'coulomb', coefficient: 0.7 } }],
  };
}
