// Node-to-segment pairing: each slave node meets the master where its normal does.
import type { Numbers } from '../linalg/vector.js';
import { pointOf } from '../mesh/mesh.js';
import { cleanWeights, contactNormals, type Master, nodalAreas, type Pair, Sight, type Surface } from './surface.js';

/** Gives the weights of the nearest place where a line meets the master, if there is one. */
export function locatorOn(master: Master): (point: Numbers, normal: Numbers) => Map<number, number> | undefined {
  if ('normal' in master) return () => new Map();
  const sight = new Sight(master);
  return (point, normal) => {
    const nearest = sight.hits(point, normal).at(0);
    if (!nearest || sight.isHidden(point, normal, nearest.distance)) return undefined;
    return cleanWeights(nearest.face.map((node, a) => [node, nearest.shape[a]]));
  };
}

export function nodalPairs(slave: Surface, master: Master): Pair[] {
  const [areas, locate] = [nodalAreas(slave), locatorOn(master)];
  return [...contactNormals(slave, master)].flatMap(([node, normal]): Pair[] => {
    const [point, area] = [pointOf(slave.mesh, node), areas[node]];
    const weights = locate(point, normal);
    return weights ? [{ node, normal, area, weights, integrate: (stress) => stress(point) * area }] : [];
  });
}
