// What the names and numbers of a Gmsh file's groups stand for on one body.
import type { InlineMesh } from '../../mesh/inline.js';
import type { Face } from '../../mesh/mesh.js';
import { faceKey } from '../../mesh/topology.js';
import type { NameCaveat } from '../../model/mesh-files.js';
import type { Group } from './groups.js';

/** A group of a lower dimension than the cells, with the corners of those of its elements that lie on the body. */
export interface Part {
  readonly group: Group;
  readonly elements: readonly Face[];
}

export interface Labels extends Required<Pick<InlineMesh, 'nodeSets' | 'nodeSetSpans'>> {
  readonly boundaries: Readonly<Record<string, readonly Face[]>>;
  readonly caveats: readonly NameCaveat[];
}

const KINDS = ['points', 'curves', 'surfaces', 'volumes'];

/** A group goes by its name and by its number. */
export function groupLabels({ name, tag }: Group): string[] {
  return name ? [name, String(tag)] : [String(tag)];
}

/**
 * A name stands for all groups that bear it. Gmsh numbers each dimension on its own, so that groups with one number
 * have nothing to do with each other: a number stands for that of the highest dimension.
 */
export function groupsMeant(label: string, groups: readonly Group[]): Group[] {
  const named = groups.filter(({ name }) => name === label);
  const numbered = groups.filter(({ tag }) => String(tag) === label);
  return named.length > 0 ? named : numbered.sort((a, b) => b.dimension - a.dimension).slice(0, 1);
}

function describe({ dimension, tag, name }: Group): string {
  return `the ${KINDS[dimension]} of group ${tag}${name ? ` (${JSON.stringify(name)})` : ''}`;
}

/** `surface` has the body's outer faces by their keys. `arePhysical` is false where entities stand in for groups. */
export function labelsOn(
  parts: readonly Part[],
  { dimension, surface, arePhysical }: { dimension: number; surface: ReadonlyMap<string, Face>; arePhysical: boolean },
): Labels {
  const elementsOf = new Map(parts.map(({ group, elements }) => [group, elements]));
  const groups = [...elementsOf.keys()];
  const boundaries = new Map<string, Face[]>();
  const nodeSets = new Map<string, number[]>();
  const nodeSetSpans = new Map<string, Face[]>();
  const caveats: NameCaveat[] = [];
  const isOuter = (element: Face): boolean => surface.has(faceKey(element));

  for (const name of new Set(groups.toReversed().flatMap(groupLabels))) {
    const meant = groupsMeant(name, groups);
    const elements = meant.flatMap((group) => elementsOf.get(group) ?? []);
    const faces = elements.filter(isOuter);
    const others = elements.filter((element) => !isOuter(element));
    if (faces.length > 0) boundaries.set(name, faces);
    if (others.length > 0) {
      nodeSets.set(name, [...new Set(others.flat())]);
      const spans = others.filter(({ length }) => length > 1);
      nodeSetSpans.set(name, spans);
    }

    // A face has at least as many corners as the body has dimensions.
    const inner = others.filter(({ length }) => length >= dimension).length;
    if (faces.length > 0 && inner > 0) {
      const message = `Of the faces of "${name}", ${inner} lie inside the body, where no load or contact acts. Leave them out of the group.`;
      caveats.push({ name, message, only: 'faces' });
    }
    const rival = groups.find((group) => String(group.tag) === name && !meant.includes(group));
    if (rival && arePhysical) {
      const message = `"${name}" was taken for ${describe(meant[0])}, and not for ${describe(rival)}. Give the groups names, and use those.`;
      // Only a support could have meant points or curves that are no faces.
      caveats.push({ name, message, only: rival.dimension < dimension - 1 ? 'nodes' : undefined });
    }
  }
  return {
    boundaries: Object.fromEntries(boundaries),
    nodeSets: Object.fromEntries(nodeSets),
    nodeSetSpans: Object.fromEntries(nodeSetSpans),
    caveats,
  };
}
