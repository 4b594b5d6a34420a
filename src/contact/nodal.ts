// Node-to-segment pairing: each slave node meets the master where its normal does.
import { dot, type Numbers, subtract } from '../linalg/vector.js';
import { faceType } from '../mesh/cells.js';
import { facePoints, isInside, shapeAt } from '../mesh/geometry.js';
import { boundsOf, combine, diameterOf, pointOf, pointsOf } from '../mesh/mesh.js';
import { cleanWeights, contactNormals, faceFinder, type Master, type Pair, type Surface } from './surface.js';

type Locator = (point: Numbers, normal: Numbers) => Map<number, number> | undefined;

function nodalAreas({ mesh, faces }: Surface): Float64Array {
  const areas = new Float64Array(mesh.coordinates.length / mesh.dimension);
  for (const face of faces) {
    for (const { shape, area } of facePoints(pointsOf(mesh, face)))
      face.forEach((node, a) => (areas[node] += area * shape[a]));
  }
  return areas;
}

/** Gives the weights of the nearest place where a line meets the surface, if there is one. */
function locatorOn(master: Surface): Locator {
  const { mesh } = master;
  const facesAlong = faceFinder(master);
  const slack = 1e-9 * diameterOf(boundsOf(mesh.coordinates, mesh.dimension));
  return (point, normal) => {
    const hits = facesAlong(point, normal, slack).flatMap((face) => {
      const corners = pointsOf(mesh, face);
      const shape = shapeAt(faceType(face), corners, point, normal);
      const distance = Math.abs(dot(subtract(combine(shape, corners), point), normal));
      return isInside(shape) ? [{ face, shape, distance }] : [];
    });
    const nearest = hits.sort((a, b) => a.distance - b.distance).at(0);
    return nearest && cleanWeights(nearest.face.map((node, a) => [node, nearest.shape[a]]));
  };
}

export function nodalPairs(slave: Surface, master: Master): Pair[] {
  const areas = nodalAreas(slave);
  const locate: Locator = 'normal' in master ? () => new Map() : locatorOn(master);
  return [...contactNormals(slave, master)].flatMap(([node, normal]): Pair[] => {
    const [point, area] = [pointOf(slave.mesh, node), areas[node]];
    const weights = locate(point, normal);
    return weights ? [{ node, normal, area, weights, integrate: (stress) => stress(point) * area }] : [];
  });
}
