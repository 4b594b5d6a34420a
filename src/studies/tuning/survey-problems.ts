// Seeded contact problems that are none of the papers', on which the methods' defaults are judged. Each has an upper
// body on a lower one or on a rigid obstacle, with 15 to 50 contact nodes. Lengths are about 1.
import type { Body, Contact, FrictionLaw, Model } from '../../model/model.js';
import { Dice } from '../../runtime/dice.js';

/**
 * `punch` is flat and narrower than its base, `roller` is convex on a flat base, and `socket` is convex in a hollow of
 * nearly its own curvature. `beams` are two cantilevers, one on the other, and `obstacle` is a block on a rigid dome.
 */
const SHAPES = ['punch', 'roller', 'socket', 'beams', 'obstacle'] as const;

type Shape = (typeof SHAPES)[number];

export interface SurveyProblem {
  readonly seed: number;
  readonly shape: Shape;
  readonly dimension: number;
  readonly law: FrictionLaw['law'];
  /** Young's modulus of the lower body over that of the upper one. It is infinite for an obstacle. */
  readonly stiffnessRatio: number;
  readonly model: Model;
}

/** The size of the displacements, and so of the strains. */
const STRAIN = 1e-3;
/** The curvature of a socket. */
const HOLLOW = 0.6;

/** Takes the components of a vector in 3D to those of the problem, whose last axis points up. */
type Vector = <Entry>(along: Entry, across: Entry, up: Entry) => Entry[];

/** A box from −`halfWidth` to `halfWidth`, between two heights, which is bent up by `curvature` r² / 2. */
function bentBlock(dice: Dice, d: number, halfWidth: number, heights: number[], curvature: number): Body['mesh'] {
  const cells = d === 2 ? [dice.whole(14, 40), dice.whole(3, 6)] : [dice.whole(4, 6), dice.whole(3, 5), 2];
  const corner = (side: number, height: number): number[] => [...Array<number>(d - 1).fill(side * halfWidth), height];
  const element = d === 2 ? dice.pick('tri3', 'quad4') : dice.pick('tet4', 'hex8');
  // Half the meshes are graded: their cells are three times as long at the ends as in the middle.
  const grading = dice.pick(0, 0.4);
  const x = `(x * ${1 - grading} + x^3 * ${grading / halfWidth ** 2})`;
  const warp = d === 2 ? [x, `y + ${curvature / 2} * ${x}^2`] : [x, 'y', `z + ${curvature / 2} * (${x}^2 + y^2)`];
  return { box: { min: corner(-1, heights[0]), max: corner(1, heights[1]), cells, element }, warp };
}

/** The upper body is moved or loaded on its top. Now and then only contact holds it. */
function driveOf(
  dice: Dice,
  shape: Shape,
  vector: Vector,
  stress: number,
  F: number,
): Pick<Body, 'supports' | 'loads'> {
  const top = vector(0, 0, 0).length === 2 ? 'ymax' : 'zmax';
  const sideways = (size: number): [number, number] => [size * dice.between(-1, 1), size * dice.between(-1, 1)];
  if (shape === 'beams') {
    const loads = [
      { on: top, traction: vector(0, 0, -stress / 10) },
      { on: 'xmax', traction: vector(...sideways(stress / 5), dice.between(0, stress / 5)) },
    ];
    return { supports: [{ on: 'xmin', displacement: vector(0, 0, 0) }], loads };
  }
  if (shape === 'punch' && dice.pick(true, false)) {
    return { loads: [{ on: top, traction: vector(...sideways((stress * Math.min(F, 0.5)) / 3), -stress) }] };
  }
  return { supports: [{ on: top, displacement: vector(...sideways(3 * F * STRAIN), -STRAIN) }] };
}

export function surveyProblem(seed: number): SurveyProblem {
  const dice = new Dice(seed);
  const d = dice.pick(2, 3);
  const shape = dice.pick(...SHAPES);
  const vector: Vector = (along, across, up) => (d === 2 ? [along, up] : [along, across, up]);
  const [bottom, top] = d === 2 ? ['ymin', 'ymax'] : ['zmin', 'zmax'];
  const young = 10 ** dice.between(0, 11);
  const stiffnessRatio =
    shape === 'obstacle' ? Infinity : dice.pick(1, 10 ** dice.between(-2, 2), 10 ** dice.between(-2, 2));
  const stress = STRAIN * young * Math.min(1, stiffnessRatio);
  const F = dice.between(0.1, 0.8);
  const friction = dice.pick<FrictionLaw>(
    { law: 'coulomb', coefficient: F },
    { law: 'tresca', bound: (F * stress) / (shape === 'beams' ? 10 : 2) },
  );

  // With this difference of the curvatures, much of the width comes into contact.
  const mismatch = (STRAIN * dice.between(1, 5)) / (d - 1);
  const isCurved = shape === 'roller' || shape === 'socket';
  const lowerCurvature = shape === 'socket' ? HOLLOW : 0;
  const height = shape === 'beams' ? dice.between(0.4, 0.8) : dice.between(0.5, 1.2);
  const upper: Body = {
    name: 'upper',
    mesh: bentBlock(dice, d, 1, [0, height], lowerCurvature + (isCurved ? mismatch : 0)),
    material: { young, poisson: dice.between(0.1, 0.45) },
    ...driveOf(dice, shape, vector, stress, F),
  };
  const lower = (): Body => ({
    name: 'lower',
    mesh: bentBlock(dice, d, shape === 'beams' ? 1 : dice.between(1.1, 1.5), [-height, 0], lowerCurvature),
    material: { young: young * stiffnessRatio, poisson: dice.between(0.1, 0.45) },
    supports: [{ on: shape === 'beams' ? 'xmin' : bottom, displacement: vector(0, 0, 0) }],
  });
  const dome = d === 2 ? `y + ${mismatch / 2} * x^2` : `z + ${mismatch / 2} * (x^2 + y^2)`;
  const contact: Contact = {
    slave: `upper.${bottom}`,
    master: shape === 'obstacle' ? { distance: dome } : `lower.${top}`,
    friction,
  };
  const bodies = shape === 'obstacle' ? [upper] : [upper, lower()];
  const model: Model = { ...(d === 2 && { plane: 'strain' }), bodies, contacts: [contact] };
  return { seed, shape, dimension: d, law: friction.law, stiffnessRatio, model };
}
