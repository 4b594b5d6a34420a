// From the description of all bodies to their meshes and materials.
import { requireRoom } from '../formulations/memory-limits.js';
import { boundsOf, diameterOf, type Mesh } from '../mesh/mesh.js';
import { withDepth } from '../mesh/warp.js';
import { solidOf } from './regions.js';
import { at, InputError } from '../runtime/errors.js';
import type { Cache } from '../runtime/cache.js';
import { type LinearAlgebra, meshOf, meshSizeOf } from './bodies.js';
import type { MeshedBody } from './discretization.js';
import type { Sampler } from './schema-parts.js';
import type { CheckedModel } from './schema.js';

/**
 * What the cache compares a warp by. A user's function may give other values than last time, so it is represented by
 * its sampler, which is new at each check and so has the mesh built again.
 */
function warpCacheKey(warp: Sampler): unknown {
  return typeof warp.given === 'function' ? warp : warp.given;
}

/** A node within this share of the body's diameter from the axis is on it, but for rounding. */
const ON_AXIS = 1e-9;

/** The section of a ring, with its nodes on the axis exactly there. */
function asRing(mesh: Mesh): Mesh {
  const box = boundsOf(mesh.coordinates, 2);
  const rounding = ON_AXIS * diameterOf(box);
  if (box.min[0] < -rounding) {
    throw new InputError(
      `mesh: In an axisymmetric model x is the radius, and this mesh reaches x = ${box.min[0]}. Mesh only the half with x ≥ 0.`,
    );
  }
  const { parent } = mesh;
  const coordinates = mesh.coordinates.map((x, i) => (i % 2 === 0 && x < rounding ? 0 : x));
  return { ...mesh, coordinates, depth: 'ring', parent: parent && { ...parent, mesh: asRing(parent.mesh) } };
}

function inItsPlane(mesh: Mesh, { plane, thickness }: CheckedModel): Mesh {
  if (mesh.dimension !== 2) return mesh;
  if (plane === 'axisymmetric') return asRing(mesh);
  return thickness === undefined ? mesh : withDepth(mesh, thickness);
}

/** The bodies on the next coarser level of their meshes, where they have one. */
export function coarserBodies(model: CheckedModel, bodies: readonly MeshedBody[]): MeshedBody[] {
  return bodies.map(({ name, mesh }, b) => ({
    name,
    ...solidOf(model.bodies[b], mesh.parent?.mesh ?? mesh, model.plane, true),
  }));
}

export function meshBodies(model: CheckedModel, algebra: LinearAlgebra, cache: Cache): MeshedBody[] {
  const { bodies, plane, thickness, units } = model;
  const sizes = bodies.map((body, b) => at(`bodies[${b}]`, () => meshSizeOf(body, algebra)));
  requireRoom(sizes, algebra);
  const descriptions = bodies.map(({ mesh }) => ({
    ...mesh,
    warp: mesh.warp?.map(warpCacheKey),
    units,
    thickness,
    isRing: plane === 'axisymmetric',
  }));
  const described = cache.getOrBuild('described meshes', descriptions, () =>
    bodies.map((body, b) => at(`bodies[${b}]`, () => inItsPlane(meshOf(body), model))),
  );
  // Meshes that come out as before keep all that was built on them.
  if (!cache.has('meshes', described)) cache.release('described meshes');
  const built = cache.getOrBuild('meshes', described, () => described);
  const meshed = bodies.map((body, b) => ({
    name: body.name,
    ...at(`bodies[${b}]`, () => solidOf(body, built[b], plane)),
  }));
  const { dimension } = meshed[0].mesh;
  meshed.forEach(({ name, mesh }, b) => {
    if (mesh.dimension !== dimension) throw new InputError(`bodies[${b}].mesh: Make it ${dimension}D, like the first.`);
    if (meshed.findIndex((other) => other.name === name) < b) {
      throw new InputError(`bodies[${b}].name: An earlier body is named ${JSON.stringify(name)} too. Rename one.`);
    }
  });
  if (dimension === 2 && !plane) {
    throw new InputError('plane: A 2D problem needs it. Choose from: stress, strain, axisymmetric.');
  }
  if (dimension === 3 && plane) throw new InputError('plane: This is for 2D problems only. Remove it.');
  if (thickness !== undefined && (dimension === 3 || plane === 'axisymmetric')) {
    throw new InputError('thickness: This is for plane stress and plane strain only. Remove it.');
  }
  return meshed;
}
