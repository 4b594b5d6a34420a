// Quadrature on the part of one face that another covers, as seen along the first one's normal.
import { add, cross, dot, norm, type Numbers, range, subtract } from '../linalg/vector.js';
import { combine } from '../mesh/mesh.js';
import { FINE_GAUSS, GAUSS, type Rule } from '../mesh/quadrature.js';

export interface WeightedPoint {
  readonly point: Float64Array;
  readonly area: number;
}

/** The part of a convex polygon, or of a segment, on the side of `origin` to which `inward` points. */
function clip(corners: readonly Numbers[], origin: Numbers, inward: Numbers): Numbers[] {
  const heights = corners.map((corner) => dot(subtract(corner, origin), inward));
  const isSegment = origin.length === 2;
  return corners.flatMap((corner, a) => {
    const b = (a + 1) % corners.length;
    const isInside = heights[a] >= 0;
    const isNextInside = heights[b] >= 0;
    const kept = isInside ? [corner] : [];
    // A segment has only one edge, from its first end to its second.
    if (isInside === isNextInside || (isSegment && a > 0)) return kept;
    return [...kept, add(corner, heights[a] / (heights[a] - heights[b]), subtract(corners[b], corner))];
  });
}

function onSegment([a, b]: readonly Numbers[]): WeightedPoint[] {
  return GAUSS.map(({ at, weight }) => ({
    point: combine([1 - at[0], at[0]], [a, b]),
    area: weight * norm(subtract(b, a)),
  }));
}

/** A square's rule, collapsed. From three points it is exact to degree 4, as the product of two bilinear functions needs. */
function onTriangle([a, b, c]: readonly Numbers[], rule: Rule): WeightedPoint[] {
  const doubleArea = norm(cross(subtract(b, a), subtract(c, a)));
  return rule.flatMap(({ at: first, weight: outer }) =>
    rule.map(({ at: second, weight }) => {
      const s = first[0];
      const t = second[0];
      return { point: combine([1 - s, s * (1 - t), s * t], [a, b, c]), area: doubleArea * s * outer * weight };
    }),
  );
}

/** The points lie in the plane through the first corner of `face`. Integrands that are no polynomials get more of them. */
export function overlapPoints(
  face: readonly Numbers[],
  normal: Numbers,
  other: readonly Numbers[],
  isPolynomial: boolean,
): WeightedPoint[] {
  // Sutherland and Hodgman's clipping: project the other face onto the plane, and cut it by each edge in turn.
  let common: Numbers[] = other.map((corner) => add(corner, dot(subtract(face[0], corner), normal), normal));
  for (let a = 0; a < face.length; a++) {
    const edge = subtract(face[(a + 1) % face.length], face[a]);
    const inward = face.length === 2 ? edge : cross(normal, edge);
    common = clip(common, face[a], inward);
  }
  if (face.length === 2) return common.length === 2 ? onSegment(common) : [];
  const rule = isPolynomial ? GAUSS : FINE_GAUSS;
  return range(Math.max(0, common.length - 2)).flatMap((k) =>
    onTriangle([common[0], common[k + 1], common[k + 2]], rule),
  );
}
