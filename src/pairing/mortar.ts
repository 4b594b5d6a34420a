// Dual mortar pairing: the relative displacement is weighted by functions ψ_p with ∫ ψ_p φ_q = δ_pq ∫ φ_p, so that each
// slave node still has a condition of its own.
import { invertSmall } from '../linalg/dense-small.js';
import { addInPlace, dot, norm, normalize, type Numbers, scale, subtract, sum } from '../linalg/vector.js';
import { areaVector, facePoints, middleOf, shapeAlong } from '../mesh/geometry.js';
import { combine, depthAt, type Face, type Mesh, pointsOf } from '../mesh/mesh.js';
import { type FacetMap, facetMap, isSkew, patchNodes } from '../mesh/facet-map.js';
import { faceSize } from '../mesh/patchwork.js';
import { overlapPoints, type WeightedPoint } from './face-overlap.js';
import { RaySearch } from './ray-search.js';
import { bendAcross } from './rigid-obstacles.js';
import { type Approach, meetAtEdge, nearerSide, type Side, nodeSides, type View } from './sides.js';
import { SlaveBasis } from './slave-basis.js';
import { smoothAtNode } from './smooth-surface.js';
import { cleanWeights, facing, isRigid, type Match, type Opposed, type Surface } from './surface.js';

/** A quadrature point of a slave face, with the values there of its shape functions and of the master's. */
interface Sample extends WeightedPoint {
  readonly shape: readonly number[];
  readonly opposite?: { readonly face: Face; readonly shape: readonly number[] };
}

/** The part of a slave face that sees the master. */
interface Cover extends View, Pick<Match, 'opposite' | 'leastDistance'> {
  readonly samples: readonly Sample[];
}

/** The part of a slave face that sees one master face. */
interface Piece extends Approach, Pick<Match, 'leastDistance' | 'bend'> {
  readonly face: Face;
  readonly samples: readonly Sample[];
  readonly area: number;
}

/** A face covered by less than this share of its area has no dual functions that rounding would leave intact. */
const MIN_FACE_SHARE = 1e-4;
/** The same for a quadratic face, whose functions are much harder to tell apart on a sliver. */
const MIN_QUADRATIC_SHARE = 0.02;

/**
 * A slave node is dropped if the master covers less than this share of its area. Its weights would extrapolate far
 * outside the master, become large, and spoil the conditioning of B.
 */
const MIN_COVERED_SHARE = 0.15;
/** Below this share, its weights are rounding. */
const MIN_SPARE_SHARE = 1e-6;

/** A face counts as covered from this share on. The shadows on a warped quadrilateral do not quite add up to its area. */
const FULL_COVER_SHARE = 0.99;

/** A quadrature point, and a whole piece, with less than these shares of the face's area are rounding from the clipping. */
const MIN_POINT_SHARE = 1e-14;
const MIN_PIECE_SHARE = 1e-12;

/** Nodes within this factor of a face's best covered node tie with it, so that rounding cannot break a symmetry. */
const TIE_FACTOR = 0.99;

/** The pieces into which the master's faces cut the slave face `own`, as seen along its normal. */
function overlapPieces(search: RaySearch, { slave, smoothMaster }: Opposed, master: Surface, own: Face): Piece[] {
  const corners = pointsOf(slave.mesh, own);
  const vector = areaVector(corners);
  const normal = normalize(vector);
  const centre = middleOf(corners);
  const ownShape = shapeAlong(corners, normal);
  const radius = Math.max(...corners.map((corner) => norm(subtract(corner, centre))));
  const ownSize = faceSize(slave.mesh, own);
  const isOwnSkew = isSkew(slave.mesh, own);

  return search.facesAlong(centre, normal, radius).flatMap((face): Piece[] => {
    const others = pointsOf(master.mesh, face);
    const isPolynomial = !isOwnSkew && !isSkew(master.mesh, face);
    const points = overlapPoints(corners, normal, others, isPolynomial).filter(
      ({ area }) => area > MIN_POINT_SHARE * norm(vector),
    );
    const area = sum(points.map((each) => each.area));
    if (area <= MIN_PIECE_SHARE * norm(vector)) return [];
    const shares = points.map((each) => each.area / area);
    const places = points.map(({ point }) => point);
    const middle = combine(shares, places);
    const otherShape = shapeAlong(others, normal);
    const distanceAt = (point: Numbers): number => dot(subtract(combine(otherShape(point), others), point), normal);
    const distance = distanceAt(middle);
    if (search.isHidden(middle, normal, distance, ownSize)) return [];
    const samples = points.map(({ point, area }) => ({
      point,
      area,
      shape: ownShape(point),
      opposite: { face, shape: otherShape(point) },
    }));
    const leastDistance = (): number => Math.min(...samples.map(({ point }) => distanceAt(point)));
    const bend = Math.abs(smoothAtNode(smoothMaster, face, face[0]).curvature) * 2 * radius;
    const size = area ** (1 / (normal.length - 1));
    const masterNormal = normalize(areaVector(others));
    return [{ face, samples, area, distance, leastDistance, size, normal: masterNormal, isFlat: bend === 0, bend }];
  });
}

function coverFinder(opposed: Opposed): (face: Face) => Cover | undefined {
  const { slave, master } = opposed;
  if (isRigid(master)) {
    return (face) => {
      const corners = pointsOf(slave.mesh, face);
      const { gap, normal } = master.from(middleOf(corners));
      return {
        samples: [], // it covers the whole face, whose own quadrature points serve
        distance: gap,
        leastDistance: () => gap,
        towards: normal,
        bend: bendAcross(master, corners),
        isCovered: true,
        opposite: [],
      };
    };
  }
  const search = new RaySearch(master, slave);
  return (face) => {
    const pieces = nearerSide(overlapPieces(search, opposed, master, face));
    const covered = sum(pieces.map(({ area }) => area));
    const whole = sum(facePoints(pointsOf(slave.mesh, face)).map(({ area }) => area));
    if (covered <= MIN_FACE_SHARE * whole) return undefined;
    const inward = new Float64Array(slave.mesh.dimension);
    for (const { area, normal } of pieces) addInPlace(inward, -area, normal);
    return {
      samples: pieces.flatMap(({ samples }) => samples),
      distance: sum(pieces.map(({ area, distance }) => area * distance)) / covered,
      leastDistance: () => Math.min(...pieces.map((piece) => piece.leastDistance())),
      towards: normalize(inward),
      bend: Math.max(...pieces.map(({ bend }) => bend)),
      isCovered: covered > FULL_COVER_SHARE * whole && !pieces.some((piece) => meetAtEdge(piece, pieces[0])),
      opposite: pieces.map((piece) => piece.face),
    };
  };
}

/** The coefficients of each ψ_a in the face's shape functions, biorthogonal on the part that the samples cover. */
function dualFunctions(samples: readonly Sample[]): Float64Array[] {
  // With the mass matrix M_ab = ∫ φ_a φ_b and D = diag(∫ φ_a), which holds its row sums, they are the rows of D M⁻¹.
  const mass = samples[0].shape.map(() => new Float64Array(samples[0].shape.length));
  for (const { shape, area } of samples) mass.forEach((row, a) => addInPlace(row, area * shape[a], shape));
  return invertSmall(mass).map((row, a) => scale(sum(mass[a]), row));
}

/** The covered part of a whole slave face, with its nodes' dual functions. */
interface Weighted {
  readonly samples: readonly Sample[];
  readonly duals: readonly Float64Array[];
}

/** The samples of a facet, with the shape functions of the whole faces on both sides, and with the depth of a plane mesh. */
function onWholeFaces(
  facet: Face,
  samples: readonly Sample[],
  basis: SlaveBasis,
  slave: Mesh,
  master: Mesh,
): readonly Sample[] {
  if (!slave.patches && !master.patches && slave.depth === undefined) return samples;
  const own = facetMap(slave, facet);
  const faces = new Set(samples.flatMap(({ opposite }) => (opposite ? [opposite.face] : [])));
  const others = new Map([...faces].map((face) => [face, facetMap(master, face)]));
  return samples.map(({ point, area, shape, opposite }) => ({
    point,
    area: area * own.stretchAt(shape) * depthAt(slave, point[0]),
    shape: basis.transformed(facet, own.shapeAt(shape)),
    opposite: opposite && {
      face: patchNodes(master, opposite.face),
      shape: (others.get(opposite.face) as FacetMap).shapeAt(opposite.shape),
    },
  }));
}

/** By the nodes of each whole face. The facets of a quadratic face that is barely covered are taken out of `covers`. */
function weightedFaces(
  covers: Map<Face, Cover>,
  basis: SlaveBasis,
  { slave, master }: Opposed,
): Map<readonly number[], Weighted> {
  const facets = new Map<readonly number[], Face[]>();
  for (const facet of covers.keys()) {
    facets.set(basis.nodesOf(facet), [...(facets.get(basis.nodesOf(facet)) ?? []), facet]);
  }
  const areaOf = (samples: readonly Sample[]): number => sum(samples.map(({ area }) => area));

  const weighted = new Map<readonly number[], Weighted>();
  for (const [nodes, own] of facets) {
    const samples = isRigid(master)
      ? basis.pointsOn(own[0])
      : own.flatMap((facet) => onWholeFaces(facet, covers.get(facet)?.samples ?? [], basis, slave.mesh, master.mesh));
    if (slave.mesh.patches && areaOf(samples) < MIN_QUADRATIC_SHARE * areaOf(basis.pointsOn(own[0]))) {
      for (const facet of own) covers.delete(facet);
    } else {
      weighted.set(nodes, { samples, duals: dualFunctions(samples) });
    }
  }
  return weighted;
}

/** The facets that the master misses, of faces that it covers in part, share another's cover. Their nodes' functions reach into it. */
function addBareFacets(covers: Map<Face, Cover>, basis: SlaveBasis, facets: readonly Face[]): void {
  const ofFaces = new Map([...covers].map(([facet, cover]) => [basis.nodesOf(facet), cover]));
  for (const facet of facets) {
    const cover = ofFaces.get(basis.nodesOf(facet));
    if (cover && !covers.has(facet)) covers.set(facet, { ...cover, isCovered: false });
  }
}

function mortarMatch(
  side: Side,
  covers: readonly Cover[],
  faces: readonly { samples: readonly Sample[]; psi: Float64Array }[],
): Match {
  // The terms of ∫ ψ_p ( · ).
  const rule = faces.flatMap(({ samples, psi }) =>
    samples.map((sample) => ({ sample, weight: sample.area * dot(psi, sample.shape) })),
  );
  const area = sum(rule.map(({ weight }) => weight));
  // The weight of master node q is ∫ ψ_p φ_q / ∫ ψ_p.
  const weights = new Map<number, number>();
  for (const { sample, weight } of rule) {
    const { face = [], shape = [] } = sample.opposite ?? {};
    face.forEach((other, a) => weights.set(other, (weights.get(other) ?? 0) + (weight * shape[a]) / area));
  }
  return {
    ...side,
    area,
    weights: cleanWeights(weights),
    opposite: [...new Set(covers.flatMap(({ opposite }) => opposite))],
    leastDistance: () => Math.min(...covers.map((cover) => cover.leastDistance())),
    integrate: (stress) => sum(rule.map(({ sample, weight }) => weight * stress(sample.point))),
  };
}

/** A node that the master barely covers is left out. With `keepsSpares` it is marked instead, for a tie to pass on. */
export function mortarMatches(opposed: Opposed, keepsSpares: boolean = false): Match[] {
  const { slave, master, smoothSlave } = opposed;
  const findCover = coverFinder(opposed);
  const covers = new Map<Face, Cover>();
  for (const face of facing(slave, master)) {
    const cover = findCover(face);
    if (cover) covers.set(face, cover);
  }
  const basis = new SlaveBasis(slave.mesh, slave.faces);
  const weighted = weightedFaces(covers, basis, opposed);
  if (keepsSpares) addBareFacets(covers, basis, slave.faces);

  const sides = nodeSides(slave.mesh, smoothSlave, covers).map((side) => {
    const faces = basis.oneOfEach(side.faces).map((facet) => {
      const nodes = basis.nodesOf(facet);
      const { samples, duals } = weighted.get(nodes) as Weighted;
      return { samples, psi: duals[nodes.indexOf(side.node)] };
    });
    const match = mortarMatch(
      side,
      side.faces.map((facet) => covers.get(facet) as Cover),
      faces,
    );
    const own = basis.coefficientAt(side.node, side.faces[0]);
    return { match: own ? { ...match, own } : match, share: match.area / basis.areaAt(side.node, side.faces) };
  });
  // A quadratic function is negative in places, and may be so on all that the master covers.
  const candidates = sides.filter(({ share }) => share > 0);

  // Every covered face keeps its best node, or a small master could pass through it.
  const bestShares = new Map<Face, number>();
  for (const { match, share } of candidates) {
    for (const face of match.faces) bestShares.set(face, Math.max(share, bestShares.get(face) ?? 0));
  }
  const isBest = ({ faces }: Match, share: number): boolean =>
    faces.some((face) => share > TIE_FACTOR * (bestShares.get(face) ?? 0));
  return sides.flatMap(({ match, share }) => {
    if (share >= MIN_COVERED_SHARE || (share > 0 && isBest(match, share))) return [match];
    return keepsSpares && Math.abs(share) > MIN_SPARE_SHARE ? [{ ...match, isSpare: true }] : [];
  });
}
