// The singular value decomposition of a matrix with few columns, by Jacobi's one-sided rotations.
import { dot, type Numbers, range, unitVector } from './vector.js';

/** The method converges quadratically, in a handful of sweeps. The limit only guards against an endless loop. */
const MAX_SWEEPS = 50;
/** Two columns are orthogonal to rounding if the cosine between them is at most this. */
const ORTHOGONAL_COSINE = 1e-13;
/** A column whose squared length is below this share of another's is rounding noise, which no rotation would settle. */
const NEGLIGIBLE_SQUARE = 1e-28;

function rotateInPlace(x: Float64Array, y: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < x.length; i++) {
    const old = x[i];
    x[i] = cos * old - sin * y[i];
    y[i] = sin * old + cos * y[i];
  }
}

/**
 * The right singular vectors of the matrix with these columns, with the image of each. The rotations act on the columns
 * and not on their products, so that a singular value of 1e-12 still has digits.
 */
export function singularVectors(columns: readonly Numbers[]): { vector: Float64Array; image: Float64Array }[] {
  const images = columns.map((column) => Float64Array.from(column));
  const vectors = range(columns.length).map((k) => unitVector(columns.length, k));
  let isOrthogonal = false;
  for (let sweep = 0; sweep < MAX_SWEEPS && !isOrthogonal; sweep++) {
    isOrthogonal = true;
    for (let p = 0; p < images.length; p++) {
      for (let q = 0; q < p; q++) {
        const pp = dot(images[p], images[p]);
        const qq = dot(images[q], images[q]);
        const pq = dot(images[p], images[q]);
        if (Math.abs(pq) <= ORTHOGONAL_COSINE * Math.sqrt(pp * qq)) continue;
        if (Math.min(pp, qq) < NEGLIGIBLE_SQUARE * Math.max(pp, qq)) continue;
        isOrthogonal = false;
        const angle = Math.atan((2 * pq) / (qq - pp)) / 2;
        rotateInPlace(images[p], images[q], Math.cos(angle), Math.sin(angle));
        rotateInPlace(vectors[p], vectors[q], Math.cos(angle), Math.sin(angle));
      }
    }
  }
  return vectors.map((vector, k) => ({ vector, image: images[k] }));
}
