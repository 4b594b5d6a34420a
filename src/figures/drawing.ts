// The drawing of a problem before it is solved.
import type { Data } from 'plotly.js-dist';
import { add, dot, maxNorm, norm, normalize, type Numbers, range, scale, subtract } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { areaVector, middleOf } from '../mesh/geometry.js';
import { boundsOf, combine, diameterOf, type Face, type Mesh, nodeCount, pointOf, pointsOf } from '../mesh/mesh.js';
import { outerFaces } from '../mesh/topology.js';
import { timeText } from '../model/increments.js';
import { type Prepared, requirePrepared } from '../solve/prepared.js';
import type { Figure } from './figure.js';
import { layoutAround } from './frames.js';
import { obstacleShape } from './obstacles.js';
import { figureOptions } from './options.js';
import {
  arrow,
  traceCoordinates,
  hasPoints,
  outlineOf,
  type Path,
  pathsTrace,
  surfaceTrace,
  thinned,
} from './shapes.js';
import { COLOURS, type FigureOptions, label } from './theme.js';

/** How many load arrows would fit across the model, in the plane and in space. */
const ARROWS_ACROSS_2D = 18;
const ARROWS_ACROSS_3D = 8;
/** The longest arrow is at most these shares of the model's diameter, and of that of its loaded part. */
const MAX_SHARE_OF_MODEL = 0.12;
const MAX_SHARE_OF_LOADED = 0.35;
/** A small load would vanish if it were drawn to scale. No arrow is shorter than the longest over this. */
const MAX_LENGTH_RATIO = 5;
/** A load below this share of the largest is rounding, and is not lengthened. */
const ROUNDING = 1e-9;
/** A load pushes if the cosine between it and the inward normal is above this. */
const MIN_PUSHING_COSINE = 0.1;
/** The other arrows start this share of the model's diameter off the surface, so that they do not hide in it. */
const STANDOFF = 0.015;

/** Part of a boundary: a thick line in 2D, a tinted patch in 3D. */
function patch(mesh: Mesh, faces: readonly Face[], color: string, name: string, isFirst: boolean): Data {
  const pointAt = (node: number): Numbers => pointOf(mesh, node);
  const legend = { name, legendgroup: name, showlegend: isFirst };
  if (mesh.dimension === 2) return pathsTrace(outlineOf(faces, pointAt), color, 5, legend);
  return { ...surfaceTrace(faces, pointAt).trace, color, opacity: 0.55, ...legend };
}

/** Arrows in proportion to the tractions. Those that push end on the surface; the others start a little off it. */
function loadArrows({ bodies, tractions }: Pick<Prepared, 'bodies' | 'tractions'>, size: number): Path[] {
  const samples = tractions.flatMap((loads, b) =>
    loads.flatMap(({ faces, stress }) => {
      const places = faces.map((face) => {
        const corners = pointsOf(bodies[b].mesh, face);
        return {
          point: middleOf(corners),
          normal: normalize(areaVector(corners)),
        };
      });
      const arrowsAcross = bodies[b].mesh.dimension === 2 ? ARROWS_ACROSS_2D : ARROWS_ACROSS_3D;
      const few = thinned(places, ({ point }) => point, size / arrowsAcross);
      return few.map((place) => ({ ...place, vector: stress(place.point, place.normal) }));
    }),
  );
  const largest = maxNorm(samples.map(({ vector }) => norm(vector))) || 1;
  const loaded = samples.length > 1 ? diameterOf(boxAround(samples.map(({ point }) => point))) : size;
  const longest = Math.min(MAX_SHARE_OF_MODEL * size, MAX_SHARE_OF_LOADED * loaded);
  return samples.flatMap(({ point, normal, vector }) => {
    const fullScale = Math.max(Math.min(largest, MAX_LENGTH_RATIO * norm(vector)), ROUNDING * largest);
    const drawn = scale(longest / fullScale, vector);
    const pushes = dot(vector, normal) < -MIN_PUSHING_COSINE * norm(vector);
    const tail = pushes ? add(point, -1, drawn) : add(point, STANDOFF * size, normal);
    return arrow(tail, drawn);
  });
}

/** A body's name goes at the node nearest to its centre, since the centre of a hollow body lies outside it. */
function nodeNearest(mesh: Mesh, point: Numbers): Numbers {
  const distanceOf = (node: number): number => norm(subtract(pointOf(mesh, node), point));
  const nearest = range(nodeCount(mesh)).reduce((best, node) => (distanceOf(node) < distanceOf(best) ? node : best));
  return pointOf(mesh, nearest);
}

/** A load history may start with no load at all, so its loads are drawn at the first t where they are largest. */
function mostLoaded({ increments = [], instantAt, tractions }: Prepared): Pick<Prepared, 'tractions'> & { t?: number } {
  if (increments.length === 0 || tractions.flat().length === 0) return { tractions };
  const sizes = increments.map((t) => norm(instantAt(t).problem.bodies.map(({ load }) => norm(load))));
  const t = increments[sizes.indexOf(maxNorm(sizes))];
  return { tractions: instantAt(t).tractions, t };
}

/** The bodies with their supports, surface loads and contact surfaces. */
export function drawing(prepared: Prepared, options: FigureOptions = {}): Figure {
  requirePrepared(prepared);
  options = figureOptions('drawing', prepared, options);
  const { bodies, contacts, problem } = prepared;
  const d = problem.dimension;
  const boxes = bodies.map(({ mesh }) => boundsOf(mesh.coordinates, d));
  const corners = boxes.flatMap(({ min, max }) => [min, max]);
  const surfaces = bodies.map(({ mesh }) => outerFaces(mesh));
  const { tractions, t } = mostLoaded(prepared);
  const arrows = loadArrows({ bodies, tractions }, diameterOf(boxAround(corners)));
  const obstacles = contacts.flatMap((contact) =>
    obstacleShape(contact, boxAround(corners), { name: 'rigid obstacle' }),
  );

  const fill = d === 2 ? { fill: 'toself', fillcolor: COLOURS.body } : {};
  const outlines = bodies.map(({ mesh }, b) => {
    const outline = outlineOf(surfaces[b], (node) => pointOf(mesh, node));
    return pathsTrace(outline, COLOURS.ink, 1, fill);
  });
  const supports = bodies.map(({ mesh }, b) => {
    const isHeld = (face: Face, k: number): boolean => face.every((node) => problem.bodies[b].fixed[d * node + k]);
    const held = surfaces[b].filter((face) => range(d).some((k) => isHeld(face, k)));
    return { mesh, held };
  });
  const names = {
    type: d === 2 ? 'scatter' : 'scatter3d',
    mode: 'text',
    textposition: 'middle center',
    showlegend: false,
    hoverinfo: 'skip',
    ...traceCoordinates(
      bodies.map(({ mesh }, b) => nodeNearest(mesh, combine([0.5, 0.5], [boxes[b].min, boxes[b].max]))),
    ),
    text: bodies.map(({ name }) => label(name)),
  } as Data;

  const { title = t === undefined ? 'The problem' : `The problem, with its loads at ${timeText(t)}` } = options;
  return {
    data: [
      ...outlines,
      ...supports
        .filter(({ held }) => held.length > 0)
        .map(({ mesh, held }, k) => patch(mesh, held, COLOURS.support, 'support', k === 0)),
      ...contacts.map(({ slave }, c) => patch(slave.mesh, slave.faces, COLOURS.contact, 'contact', c === 0)),
      ...obstacles.map(({ trace }) => trace),
      pathsTrace(arrows, COLOURS.load, 1.5, { name: 'load' }),
      names,
    ].filter(hasPoints),
    layout: layoutAround(title, [...corners, ...arrows.flat(), ...obstacles.flatMap(({ points }) => points)], options),
  };
}
