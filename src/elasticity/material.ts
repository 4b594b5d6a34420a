// Isotropic linear elasticity: in space, in plane strain, in plane stress and about an axis.
import { type CellBlock, cellsWhere, type Mesh } from '../mesh/mesh.js';

/** In an axisymmetric problem x is the radius, and y the axis. */
export type Plane = 'stress' | 'strain' | 'axisymmetric';

/** What a rise in temperature of 1 does to a material that cannot expand. */
interface Expansion {
  /** The compression in each direction of the problem, and that across the plane of a plane one. */
  readonly stress: number;
  readonly outOfPlane: number;
  /** The elastic energy per volume. */
  readonly energy: number;
}

/** An isotropic material by its Lamé constants: σ = λ tr(ε) I + 2 μ ε. */
export interface Material {
  readonly lambda: number;
  readonly mu: number;
  /** σ_zz = this · tr(ε) in a plane problem. */
  readonly outOfPlane: number;
  /** @internal */
  readonly expansion?: Expansion;
}

/** `expansion` is α, the free strain for each degree. */
export function isotropic(young: number, poisson: number, plane?: Plane, expansion?: number): Material {
  const mu = young / (2 + 2 * poisson);
  const isThin = plane === 'stress';
  const lambda = (young * poisson) / (isThin ? 1 - poisson ** 2 : (1 + poisson) * (1 - 2 * poisson));
  const elastic = { lambda, mu, outOfPlane: isThin ? 0 : lambda };
  if (expansion === undefined) return elastic;
  // A thin plate expands freely through its thickness, so that only two directions are held.
  const directions = isThin ? 2 : 3;
  const stress = (directions * lambda + 2 * mu) * expansion;
  return {
    ...elastic,
    expansion: { stress, outOfPlane: isThin ? 0 : stress, energy: (directions * stress * expansion) / 2 },
  };
}

/** Several materials in one mesh. */
export interface Regions {
  readonly materials: readonly Material[];
  /** For each cell, in the order of the blocks, the place of its material. */
  readonly ofCell: Int32Array;
}

/** A mesh with what it is made of. */
export interface Solid {
  readonly mesh: Mesh;
  /** That of all cells that are in no region. */
  readonly material: Material;
  /** @internal */
  readonly regions?: Regions;
}

/** Each material that occurs, with its cells. */
export function cellsByMaterial(solid: Solid): { material: Material; blocks: readonly CellBlock[] }[] {
  const { mesh, material, regions } = solid;
  if (!regions) return [{ material, blocks: mesh.blocks }];
  const used = [...new Set(regions.ofCell)];
  return used.map((m) => ({
    material: regions.materials[m],
    blocks: cellsWhere(mesh, (cell) => regions.ofCell[cell] === m),
  }));
}

/** The regions of some of a solid's cells. */
export function regionsAmong(solid: Solid, cells: readonly number[]): Regions | undefined {
  const { regions } = solid;
  return regions && { ...regions, ofCell: Int32Array.from(cells, (cell) => regions.ofCell[cell]) };
}
