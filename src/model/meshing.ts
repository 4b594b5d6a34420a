// From the description of all bodies to their meshes and materials.
import { requireRoom } from '../formulations/memory-limits.js';
import { isotropic } from '../elasticity/material.js';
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

export function meshBodies({ bodies, plane, units }: CheckedModel, algebra: LinearAlgebra, cache: Cache): MeshedBody[] {
  const sizes = bodies.map((body, b) => at(`bodies[${b}]`, () => meshSizeOf(body, algebra)));
  requireRoom(sizes, algebra);
  const descriptions = bodies.map(({ mesh }) => ({ ...mesh, warp: mesh.warp?.map(warpCacheKey), units }));
  const described = cache.getOrBuild('described meshes', descriptions, () =>
    bodies.map((body, b) => at(`bodies[${b}]`, () => meshOf(body))),
  );
  // Meshes that come out as before keep all that was built on them.
  if (!cache.has('meshes', described)) cache.release('described meshes');
  const built = cache.getOrBuild('meshes', described, () => described);
  const meshed = bodies.map((body, b) => ({
    name: body.name,
    mesh: built[b],
    material: isotropic(body.material.young, body.material.poisson, plane),
  }));
  const { dimension } = meshed[0].mesh;
  meshed.forEach(({ name, mesh }, b) => {
    if (mesh.dimension !== dimension) throw new InputError(`bodies[${b}].mesh: Make it ${dimension}D, like the first.`);
    if (meshed.findIndex((other) => other.name === name) < b) {
      throw new InputError(`bodies[${b}].name: An earlier body is named ${JSON.stringify(name)} too. Rename one.`);
    }
  });
  if (dimension === 2 && !plane) throw new InputError('plane: A 2D problem needs it. Choose from: stress, strain.');
  if (dimension === 3 && plane) throw new InputError('plane: This is for 2D problems only. Remove it.');
  return meshed;
}
