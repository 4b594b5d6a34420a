// The ellipse (x/a)² + (y/b)² ≤ 1. A semi-axis may be 0, which leaves a segment or a point.

export type Vector2 = [number, number];

/** Below 1 inside, and 1 on the rim. A zero semi-axis does not count. */
export function gauge(x: number, y: number, a: number, b: number): number {
  return Math.sqrt((a && x / a) ** 2 + (b && y / b) ** 2);
}

/** A few roundings of an angle near 1. */
const ANGLE_TOLERANCE = 1e-15;

/**
 * The t in [0, π/2] for which (a cos t, b sin t) is nearest to a point (p, q) ≥ 0 outside. It is the root of
 * f(t) = (a² − b²) sin t cos t − a p sin t + b q cos t, equation (2.5) in Haslinger, Kučera and Kozubek.
 */
function angleOfFoot(p: number, q: number, a: number, b: number): number {
  let low = 0;
  let high = Math.PI / 2;
  let t = Math.atan2(a * q, b * p);
  let lastStep = Infinity;
  while (lastStep > ANGLE_TOLERANCE) {
    const cos = Math.cos(t);
    const sin = Math.sin(t);
    const f = (a * a - b * b) * sin * cos - a * p * sin + b * q * cos;
    const slope = (a * a - b * b) * (cos * cos - sin * sin) - a * p * cos - b * q * sin;
    if (f > 0) low = t;
    else high = t;
    const newton = t - f / slope;
    // Near a point of inflection Newton's steps leave the bracket, or fail to shrink.
    const next = newton >= low && newton <= high && Math.abs(newton - t) < lastStep / 2 ? newton : (low + high) / 2;
    lastStep = Math.abs(next - t);
    t = next;
  }
  return t;
}

/** The point of the ellipse nearest to (x, y). */
export function projectOntoEllipse(x: number, y: number, a: number, b: number): Vector2 {
  if (a === 0 || b === 0) return [Math.max(-a, Math.min(x, a)), Math.max(-b, Math.min(y, b))];
  const size = gauge(x, y, a, b);
  if (size <= 1) return [x, y];
  if (a === b) return [x / size, y / size]; // a circle scales the point back onto its rim
  const unit = Math.max(a, b);
  const t = angleOfFoot(Math.abs(x) / unit, Math.abs(y) / unit, a / unit, b / unit);
  return [Math.sign(x) * a * Math.cos(t), Math.sign(y) * b * Math.sin(t)];
}

/**
 * The slanting function of the projection at (x, y): the entries xx, xy and yy of a symmetric matrix.
 * Outside it is τ τᵀ / (1 + distance · curvature), for the unit tangent τ at the nearest point.
 */
export function slantOfEllipse(x: number, y: number, a: number, b: number): [number, number, number] {
  if (gauge(x, y, a, b) <= 1) return [Number(a > 0), 0, Number(b > 0)];
  if (a === 0 || b === 0) return [0, 0, 0];
  const [footX, footY] = projectOntoEllipse(x, y, a, b);
  const tx = -a * (footY / b);
  const ty = b * (footX / a);
  const speed = Math.hypot(tx, ty);
  const shrink = 1 / (1 + (Math.hypot(x - footX, y - footY) / speed) * (a / speed) * (b / speed));
  const τx = tx / speed;
  const τy = ty / speed;
  return [shrink * τx * τx, shrink * τx * τy, shrink * τy * τy];
}

/** The largest t for which (x, y) + t (p, q) stays inside. */
export function exitFromEllipse([x, y]: Vector2, [p, q]: Vector2, a: number, b: number): number {
  if ((a === 0 && p !== 0) || (b === 0 && q !== 0)) return 0;
  const speed = gauge(p, q, a, b) ** 2;
  const room = Math.max(0, 1 - gauge(x, y, a, b) ** 2);
  if (speed === 0) return Infinity;
  // The larger root of a quadratic, in the form that does not cancel.
  const outwards = (a && (x / a) * (p / a)) + (b && (y / b) * (q / b));
  const root = Math.sqrt(outwards ** 2 + speed * room);
  return outwards > 0 ? room / (outwards + root) : (root - outwards) / speed;
}
