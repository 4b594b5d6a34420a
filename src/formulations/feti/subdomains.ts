// The bodies torn into subdomains. A torn vector holds the unknowns of one subdomain after another.
import { regionsAmong, type Solid } from '../../elasticity/material.js';
import { freeMotions } from '../../elasticity/rigid-motions.js';
import { averaging, type SparseMatrix } from '../../linalg/sparse.js';
import { maxNorm, range } from '../../linalg/vector.js';
import { isSame } from '../../runtime/plain-data.js';
import { type Mesh, nodeCount } from '../../mesh/mesh.js';
import { partition } from '../../mesh/partition.js';
import { nodeGraph } from '../../mesh/topology.js';
import type { BodyOperator } from '../../contact/problem.js';

/** What equal subdomains share. */
interface Shape extends Solid {
  /** R: its rigid motions, which span the kernel of its K. */
  readonly motions: readonly Float64Array[];
}

export interface Subdomain {
  readonly body: number;
  /** The nodes of the body that it has copies of. */
  readonly nodes: Int32Array;
  readonly shape: Shape;
  /** The place of its first unknown in a torn vector. */
  readonly offset: number;
}

export interface Tearing {
  /** Equal ones follow each other. */
  readonly subdomains: readonly Subdomain[];
  readonly shapes: number;
  /** The length of a torn vector. */
  readonly size: number;
  /** For each body, the matrix that takes the mean of each node's copies. Its columns count the torn nodes. */
  readonly means: readonly SparseMatrix[];
}

/** Whether one mesh is the other, moved. They may differ by the rounding of their coordinates, and no more. */
function areEqual({ coordinates: x, dimension: d, blocks, depth }: Mesh, other: Mesh): boolean {
  const y = other.coordinates;
  if (x.length !== y.length || blocks.length !== other.blocks.length) return false;
  const rounding = 1e-15 * (maxNorm(x) + maxNorm(y));
  // Rings of different radii have different stiffnesses.
  if (depth === 'ring' && Math.abs(x[0] - y[0]) > rounding) return false;
  return (
    x.every((_, i) => Math.abs(x[i] - x[i % d] - (y[i] - y[i % d])) <= rounding) &&
    blocks.every(
      ({ element, nodes }, b) =>
        element === other.blocks[b].element &&
        nodes.length === other.blocks[b].nodes.length &&
        nodes.every((node, k) => node === other.blocks[b].nodes[k]),
    )
  );
}

/** `cells` is H/h. */
export function tear(bodies: readonly BodyOperator[], cells: number): Tearing {
  const groups: { shape: Shape; members: Pick<Subdomain, 'body' | 'nodes'>[] }[] = [];
  bodies.forEach((whole, body) => {
    const { material } = whole;
    for (const { mesh, nodes, cells: own } of partition(whole.mesh, cells)) {
      const regions = regionsAmong(whole, own);
      const group = groups.find(
        ({ shape }) => isSame([shape.material, shape.regions], [material, regions]) && areEqual(shape.mesh, mesh),
      );
      if (group) {
        group.members.push({ body, nodes });
      } else {
        const motions = freeMotions(mesh, nodeGraph(mesh), new Uint8Array(mesh.coordinates.length));
        const shape = { mesh, material, regions, motions: motions.map(({ displacement }) => displacement) };
        groups.push({ shape, members: [{ body, nodes }] });
      }
    }
  });

  let size = 0;
  const copies = bodies.map(({ mesh }) => range(nodeCount(mesh)).map((): number[] => []));
  const subdomains = groups.flatMap(({ shape, members }) =>
    members.map(({ body, nodes }) => {
      const offset = size;
      nodes.forEach((node, k) => copies[body][node].push(offset / shape.mesh.dimension + k));
      size += shape.mesh.coordinates.length;
      return { body, nodes, shape, offset };
    }),
  );
  const means = copies.map((lists) => averaging(lists, size / bodies[0].mesh.dimension));
  return { subdomains, shapes: groups.length, size, means };
}
