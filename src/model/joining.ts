// Between the bodies of a model, whose vectors are in x, y and z, and the assemblies that the methods see.
import { columnsOf, product } from '../linalg/sparse-product.js';
import { fromBlocks, multiply, multiplyTransposed, type SparseMatrix } from '../linalg/sparse.js';
import { addInPlace, block, concatenate, range } from '../linalg/vector.js';
import { type Link, relativeMotion } from '../pairing/constraint-rows.js';
import type { Holds } from '../pairing/holds.js';
import type { Assembly, Member } from './assemblies.js';

/** Where a body of the model is in the contact problem. */
interface Place {
  readonly assembly: number;
  readonly firstNode: number;
}

export class Joining {
  readonly places: readonly Place[];
  private readonly d: number;

  constructor(readonly assemblies: readonly Assembly[]) {
    const places: Place[] = [];
    assemblies.forEach(({ members, firstNodes }, assembly) =>
      members.forEach((body, m) => (places[body] = { assembly, firstNode: firstNodes[m] })),
    );
    this.places = places;
    this.d = assemblies[0].mesh.dimension;
  }

  /** One vector for each assembly, from one for each body, entry by entry. */
  joined(vectors: readonly Float64Array[]): Float64Array[] {
    return this.assemblies.map(({ members }) =>
      members.length === 1 ? vectors[members[0]] : concatenate(members.map((body) => vectors[body])),
    );
  }

  /** The way back. */
  split(vectors: readonly Float64Array[]): Float64Array[] {
    return this.places.map(({ assembly, firstNode }, body) => {
      const { members, firstNodes } = this.assemblies[assembly];
      const end = firstNodes[members.indexOf(body) + 1];
      return members.length === 1 ? vectors[assembly] : vectors[assembly].slice(this.d * firstNode, this.d * end);
    });
  }

  /** The unknowns of the assemblies, for displacements of the bodies. */
  toUnknowns(displacements: readonly Float64Array[]): Float64Array[] {
    return this.joined(displacements).map((u, a) => {
      const { basis } = this.assemblies[a];
      return basis ? multiply(basis.toNew, u) : u;
    });
  }

  toDisplacements(unknowns: readonly Float64Array[]): Float64Array[] {
    return this.split(
      this.assemblies.map(({ basis }, a) => (basis ? multiply(basis.toOld, unknowns[a]) : unknowns[a])),
    );
  }

  /** The forces on the unknowns of the assemblies, for loads on the bodies. */
  toLoads(loads: readonly Float64Array[]): Float64Array[] {
    return this.joined(loads).map((f, a) => {
      const { basis } = this.assemblies[a];
      return basis ? multiplyTransposed(basis.toOld, f) : f;
    });
  }

  /** Each assembly's columns of B, from each body's. */
  toCouplings(couplings: readonly SparseMatrix[]): SparseMatrix[] {
    const { d } = this;
    return this.assemblies.map(({ members, firstNodes, basis }) => {
      if (!basis) return couplings[members[0]];
      const rows = range(couplings[0].rowStart.length - 1).map((row) => {
        const blocks = members.flatMap((body, m) => {
          const { rowStart, values } = couplings[body];
          return Array.from(
            columnsOf(couplings[body], row),
            (node, k) => [firstNodes[m] + node, block(values, d * d, rowStart[row] + k)] as const,
          );
        });
        return new Map(blocks);
      });
      return product(fromBlocks(rows, firstNodes[members.length], d), basis.toOld);
    });
  }

  /** What a motion of one assembly, given in its unknowns, adds to the relative displacement of each link. */
  relativeMotions(links: readonly Link[], assembly: number, motion: Float64Array): Float64Array[] {
    const { assemblies } = this;
    const u = this.toDisplacements(
      assemblies.map(({ fixed }, a) => (a === assembly ? motion : new Float64Array(fixed.length))),
    );
    return links.map((link) =>
      assemblies[assembly].members
        .map((body) => relativeMotion(link, body, u[body]))
        .reduce((total, part) => addInPlace(total, 1, part)),
    );
  }

  /** What a contact may move of each body. */
  holdsOn(bodies: readonly Pick<Member, 'fixed' | 'axes'>[]): Holds[] {
    const { d, assemblies } = this;
    const offsets = assemblies.reduce((firsts, { fixed }, a) => [...firsts, firsts[a] + fixed.length], [0]);
    const inTies = assemblies.map(({ basis }) => {
      const followers = [...(basis?.followers ?? [])];
      return new Set(followers.flatMap(([slave, masters]) => [slave, ...masters.keys()]));
    });
    return bodies.map(({ fixed, axes }, body) => {
      const { assembly, firstNode } = this.places[body];
      const { basis, fixed: held } = assemblies[assembly];
      const throughTie: Holds['throughTie'] = (node, direction) => {
        if (!basis || !inTies[assembly].has(firstNode + node)) return undefined;
        const { rowStart, values } = basis.toOld;
        return Array.from(columnsOf(basis.toOld, firstNode + node)).flatMap((column, k) => {
          const entries = block(values, d * d, rowStart[firstNode + node] + k);
          const weightOf = (c: number): number =>
            direction.reduce((total, part, r) => total + part * entries[d * r + c], 0);
          const free = range(d).filter((c) => !held[d * column + c]);
          return free.map((c): [number, number] => [offsets[assembly] + d * column + c, weightOf(c)]);
        });
      };
      return { fixed, axes, offset: offsets[assembly] + d * firstNode, throughTie };
    });
  }
}
