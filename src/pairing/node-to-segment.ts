// Node-to-segment pairing: each slave node meets the master where its normal does.
import { normalize, type Numbers } from '../linalg/vector.js';
import { areaVector, middleOf } from '../mesh/geometry.js';
import { type Face, pointOf, pointsOf } from '../mesh/mesh.js';
import { Sight } from './ray-search.js';
import { cleanWeights, facing, isRigid, type Master, type Pair, patchesOf, type Surface } from './surface.js';

type Place = Pick<Pair, 'weights' | 'faceting'> & { readonly distance: number };

/** Gives the nearest place where a line meets the master, if there is one. */
export function locatorOn(master: Master, slave: Surface): (point: Numbers, normal: Numbers) => Place | undefined {
  if (isRigid(master)) return (point) => ({ weights: new Map(), faceting: () => 0, distance: master.from(point).gap });
  const sight = new Sight(master, slave.mesh);
  return (point, normal) => {
    const nearest = sight.hits(point, normal).at(0);
    if (!nearest || sight.isHidden(point, normal, nearest.distance)) return undefined;
    const { face, shape, distance } = nearest;
    const weights = cleanWeights(face.map((node, a) => [node, shape[a]]));
    return { weights, distance, faceting: (_, bulge) => bulge(face, shape) };
  };
}

export function nodalPairs(slave: Surface, master: Master): Pair[] {
  const locate = locatorOn(master, slave);
  // The faces that look away from the master, as on a closed surface, must not tilt the normals of those that face it.
  const distances = new Map<Face, number>();
  for (const face of facing(slave, master)) {
    const corners = pointsOf(slave.mesh, face);
    const normal = normalize(areaVector(corners));
    const seen = [middleOf(corners), ...corners].reduce<Place | undefined>(
      (found, point) => found ?? locate(point, normal),
      undefined,
    );
    if (seen) distances.set(face, seen.distance);
  }
  return patchesOf(slave.mesh, distances, master).flatMap(({ node, normal, area }): Pair[] => {
    const point = pointOf(slave.mesh, node);
    const place = locate(point, normal);
    return place ? [{ node, normal, area, ...place, integrate: (stress) => stress(point) * area }] : [];
  });
}
