// The shapes of rigid obstacles in figures.
import type { Data } from 'plotly.js-dist';
import type { RigidPlane } from '../pairing/rigid-obstacles.js';
import { facing, isRigid, type Master, type Surface } from '../pairing/surface.js';
import { add, cross, dot, normalize, type Numbers, range, scale, subtract } from '../linalg/vector.js';
import { type Box, combine, nodesOf, pointOf } from '../mesh/mesh.js';
import { perpendicularTo, outlineOf, pathsTrace, surfaceTrace } from './shapes.js';
import { COLOURS } from './theme.js';

/** A plane is drawn to this share of the box's width on either side of its middle, so that it sticks out a little. */
const PLANE_REACH = 0.55;

/** The corners of a segment and of a square about the origin. */
const SEGMENT = [[-1], [1]];
// prettier-ignore
const SQUARE = [[-1, -1], [1, -1], [1, 1], [-1, 1]];

/** The corners of the piece of a rigid plane that lies under a box. */
function planeCorners({ point, normal }: RigidPlane, { min, max }: Box): Float64Array[] {
  const n = normalize(normal);
  const middle = combine([0.5, 0.5], [min, max]);
  const centre = add(middle, dot(subtract(point, middle), n), n);
  const tangents = n.length === 2 ? [[-n[1], n[0]]] : [perpendicularTo(n), cross(n, perpendicularTo(n))];
  const halfSides = tangents.map((tangent) => {
    const width = dot(Array.from(tangent, Math.abs), subtract(max, min));
    return scale(PLANE_REACH * width, tangent);
  });
  const signs = n.length === 2 ? SEGMENT : SQUARE;
  return signs.map((weights) => add(centre, 1, combine(weights, halfSides)));
}

/** A rigid master, if the contact has one: a plane under the whole box, or else the part that the slave faces. */
export function obstacleShape(
  { slave, master }: { readonly slave: Surface; readonly master: Master },
  box: Box,
  legend: object = {},
): { trace: Data; points: Numbers[] }[] {
  if (!isRigid(master)) return [];
  const corners = master.plane && planeCorners(master.plane, box);
  const faces = corners ? [range(corners.length)] : facing(slave, master);
  const pointAt = (node: number): Numbers => {
    if (corners) return corners[node];
    const { gap, normal } = master.from(pointOf(slave.mesh, node));
    return add(pointOf(slave.mesh, node), Number.isFinite(gap) ? gap : 0, normal);
  };
  if (faces.length === 0) return [];
  const trace =
    slave.mesh.dimension === 2
      ? pathsTrace(outlineOf(faces, pointAt), COLOURS.obstacle, 4, legend)
      : {
          ...surfaceTrace(faces, pointAt).trace,
          color: COLOURS.obstacle,
          opacity: 0.45,
          showlegend: 'name' in legend,
          ...legend,
        };
  return [{ trace, points: nodesOf(faces).map(pointAt) }];
}
