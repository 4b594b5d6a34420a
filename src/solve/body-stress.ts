// The stress in a body of a solution. It jumps between materials, so that each region has nodes of its own here.
import type { Solid } from '../elasticity/material.js';
import { nodalStress, vonMises } from '../elasticity/stress.js';
import { block, concatenate, range } from '../linalg/vector.js';
import { type Mesh, nodeCount } from '../mesh/mesh.js';
import { extractParts } from '../mesh/partition.js';

export interface LoadedSolid extends Solid {
  /** The components of each node in turn. */
  readonly displacement: Float64Array;
  /** The rise in temperature at each node, if the body has one. */
  readonly temperature?: Float64Array;
}

/** The cells of one material. */
export interface StressedRegion {
  /** 0 for the body's own material, and 1 for its first region. */
  readonly region: number;
  readonly mesh: Mesh;
  /** The nodes of the body that it has copies of. */
  readonly nodes: ArrayLike<number>;
  readonly displacement: Float64Array;
  readonly components: Float64Array;
  readonly vonMises: Float64Array;
}

export function stressedRegions({
  mesh: whole,
  material,
  regions,
  displacement: u,
  temperature,
}: LoadedSolid): StressedRegion[] {
  if (!regions) {
    const components = nodalStress(whole, material, u, temperature);
    return [
      {
        region: 0,
        mesh: whole,
        nodes: range(nodeCount(whole)),
        displacement: u,
        components,
        vonMises: vonMises(components),
      },
    ];
  }
  return extractParts(whole, regions.ofCell).map(({ mesh, nodes, cells }) => {
    const region = regions.ofCell[cells[0]];
    const displacement = concatenate(Array.from(nodes, (node) => block(u, whole.dimension, node)));
    const heat = temperature && Float64Array.from(nodes, (node) => temperature[node]);
    const components = nodalStress(mesh, regions.materials[region], displacement, heat);
    return { region, mesh, nodes, displacement, components, vonMises: vonMises(components) };
  });
}

/** One stress for each node of the body. On a border between materials it is that of the side with the larger von Mises stress. */
export function largestStress(body: LoadedSolid): Pick<StressedRegion, 'components' | 'vonMises'> {
  const components = new Float64Array(6 * nodeCount(body.mesh));
  const largest = new Float64Array(nodeCount(body.mesh)).fill(-1);
  for (const region of stressedRegions(body)) {
    region.vonMises.forEach((value, k) => {
      const node = region.nodes[k];
      if (value <= largest[node]) return;
      largest[node] = value;
      components.set(block(region.components, 6, k), 6 * node);
    });
  }
  return { components, vonMises: largest };
}
