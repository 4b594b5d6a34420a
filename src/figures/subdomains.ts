// The figure of the subdomains of Total FETI.
import { defaultSubdomainCells } from '../formulations/feti/operator.js';
import { add, type Numbers, subtract } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { type Box, boundsOf, combine, pointOf } from '../mesh/mesh.js';
import { partition } from '../mesh/partition.js';
import { outerFaces } from '../mesh/topology.js';
import { type Prepared, requirePrepared } from '../solve/prepared.js';
import type { Figure } from './figure.js';
import { layoutAround } from './frames.js';
import { figureOptions } from './options.js';
import { MAX_SURFACE_NODES, outlineOf, pathsTrace, surfaceTrace } from './shapes.js';
import { COLOURS, type FigureOptions, label } from './theme.js';

export interface SubdomainOptions extends FigureOptions {
  /** H/h, as for the method `tfeti`. */
  readonly subdomainCells?: number;
}

const TINTS = ['#56b4e9', '#e69f00', '#009e73', '#cc79a7'];
/** Parts move apart by this share of their distance from the middle. */
const EXPLOSION = 0.25;

/** The subdomains into which Total FETI tears the bodies, pulled a little apart. */
export function subdomains(prepared: Prepared, options: SubdomainOptions = {}): Figure {
  requirePrepared(prepared);
  options = figureOptions('subdomains', prepared, options, ['subdomainCells']);
  const { bodies, problem } = prepared;
  const d = problem.dimension;
  const { subdomainCells = defaultSubdomainCells(d) } = options;
  const centreOf = ({ min, max }: Box): Numbers => combine([0.5, 0.5], [min, max]);
  const parts = bodies.flatMap(({ mesh: whole }, body) =>
    partition(whole, subdomainCells).map(({ mesh }) => ({ body, mesh, box: boundsOf(mesh.coordinates, d) })),
  );
  const middle = centreOf(boxAround(parts.flatMap(({ box }) => [box.min, box.max])));
  const drawn = parts.map(({ body, mesh, box }, k) => {
    const moved = (point: Numbers): Numbers => add(point, EXPLOSION, subtract(centreOf(box), middle));
    const pointAt = (node: number): Numbers => moved(pointOf(mesh, node));
    const faces = outerFaces(mesh);
    const colour = TINTS[body % TINTS.length];
    const outline = outlineOf(faces, pointAt);
    const legend = { name: label(bodies[body].name), legendgroup: body, showlegend: parts[k - 1]?.body !== body };
    const fill =
      d === 2
        ? pathsTrace(outline, COLOURS.ink, 1, { fill: 'toself', fillcolor: colour, ...legend })
        : { ...surfaceTrace(faces, pointAt, MAX_SURFACE_NODES / parts.length).trace, color: colour, ...legend };
    return { fill, outline, corners: [box.min, box.max].map(moved) };
  });
  const outlines = drawn.flatMap(({ outline }) => outline);
  const corners = drawn.flatMap((part) => part.corners);
  const title = options.title ?? `${parts.length} subdomains, pulled apart`;
  return {
    data: [...drawn.map(({ fill }) => fill), ...(d === 3 ? [pathsTrace(outlines, COLOURS.ink, 1)] : [])],
    layout: layoutAround(title, corners, options),
  };
}
