// Which material each cell of a body has.
import { isotropic, type Material, type Plane, type Solid } from '../elasticity/material.js';
import { middleOf } from '../mesh/geometry.js';
import { cellCount, forEachCell, type Mesh, pointsOf } from '../mesh/mesh.js';
import { at, InputError, matchName } from '../runtime/errors.js';
import type { Sampler } from './schema-parts.js';
import type { CheckedBody } from './schema.js';

type Region = CheckedBody['regions'][number];

/** For each cell, whether a formula holds at its middle. */
function cellsWhere(where: Sampler, mesh: Mesh): boolean[] {
  const members: boolean[] = [];
  forEachCell(mesh, (nodes) => members.push(where(middleOf(pointsOf(mesh, nodes))) !== 0));
  return members;
}

/** For each cell, whether it is in one of some groups. */
function cellsIn(groups: readonly string[], mesh: Mesh): boolean[] {
  const { cellSets = new Map<string, Uint8Array>() } = mesh;
  if (cellSets.size === 0) {
    throw new InputError('This mesh has no groups of cells. Use "where" with a formula, such as "y < 0".');
  }
  const sets = groups.map((name) => cellSets.get(matchName('group of cells', name, [...cellSets.keys()])));
  return Array.from({ length: cellCount(mesh) }, (_, cell) => sets.some((flags) => flags?.[cell] === 1));
}

function membersOf({ group = [], where }: Region, r: number, mesh: Mesh): boolean[] {
  if (where) return at(`regions[${r}].where`, () => cellsWhere(where, mesh));
  return at(`regions[${r}].group`, () => cellsIn(group, mesh));
}

/** A later region takes a cell from an earlier one. `mayBeEmpty` lets a thin region vanish from a coarser level of the mesh. */
export function solidOf(body: CheckedBody, mesh: Mesh, plane: Plane | undefined, mayBeEmpty: boolean = false): Solid {
  const materialOf = ({ material: { young, poisson, expansion } }: Pick<Region, 'material'>): Material =>
    isotropic(young, poisson, plane, expansion);
  const material = materialOf(body);
  if (body.regions.length === 0) return { mesh, material };

  const ofCell = new Int32Array(cellCount(mesh));
  body.regions.forEach((region, r) =>
    membersOf(region, r, mesh).forEach((isMember, cell) => {
      if (isMember) ofCell[cell] = r + 1;
    }),
  );
  const empty = body.regions.findIndex((_, r) => !ofCell.includes(r + 1));
  if (empty >= 0 && !mayBeEmpty) {
    throw new InputError(
      `regions[${empty}]: It has no cell: none has its middle there, or later regions take them all.`,
    );
  }
  return { mesh, material, regions: { materials: [material, ...body.regions.map(materialOf)], ofCell } };
}
