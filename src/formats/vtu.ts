// VTK's XML format for unstructured grids, which ParaView opens. All bodies go into one piece.
import { concatenate, range } from '../linalg/vector.js';
import type { ElementName } from '../mesh/cells.js';
import { forEachCell, nodeCount } from '../mesh/mesh.js';
import type { ContactPoint } from '../solve/contact-results.js';
import { requireSolution, type Solution, stressOf } from '../solve/solution.js';
import { escapeHtml } from '../runtime/html.js';

type Values = Float64Array | Int32Array | Uint8Array;

/** Their nodes are in our order. For wedges that holds in VTK 9.7; VTK 9.5 wants the triangles the other way round. */
const CELL_TYPES: Readonly<Record<ElementName, number>> = {
  tri3: 5,
  quad4: 9,
  tet4: 10,
  hex8: 12,
  wedge6: 13,
  pyramid5: 14,
};
const STATES = { open: 1, stick: 2, slip: 3 };

const CONTACT_FIELDS: Readonly<Record<string, [components: number, read: (point: ContactPoint) => number[]]>> = {
  contact_pressure: [1, ({ pressure }) => [pressure]],
  contact_traction: [3, ({ traction }) => traction],
  contact_gap: [1, ({ gap }) => [gap]],
  contact_slip: [3, ({ slip }) => slip],
  contact_state: [1, ({ state }) => [STATES[state]]],
};

/** The length in bytes, and then the bytes, in base 64. */
function encoded(values: Values): string {
  const bytes = new Uint8Array(4 + values.byteLength);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  // In chunks, since a call takes only so many arguments. A multiple of 3 bytes needs no padding between them.
  const chunk = 3 * 4096;
  return range(Math.ceil(bytes.length / chunk))
    .map((k) => btoa(String.fromCharCode(...bytes.subarray(k * chunk, (k + 1) * chunk))))
    .join('');
}

function typeName(values: Values): string {
  if (values instanceof Float64Array) return 'Float64';
  return values instanceof Int32Array ? 'Int32' : 'UInt8';
}

function dataArray(name: string, values: Values, components: number = 1): string {
  const type = typeName(values);
  // XML has no way to write a control character.
  const text = escapeHtml(name.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' '));
  const shape = `${components > 1 ? ` NumberOfComponents="${components}"` : ''} NumberOfTuples="${values.length / components}"`;
  return `<DataArray type="${type}" Name="${text}"${shape} format="binary">${encoded(values)}</DataArray>`;
}

/** The vectors with three components each. Plane ones get z = 0. */
function inSpace(vectors: Float64Array, d: number): Float64Array {
  const count = vectors.length / d;
  const padded = new Float64Array(3 * count);
  for (let node = 0; node < count; node++) {
    for (let k = 0; k < d; k++) padded[3 * node + k] = vectors[d * node + k];
  }
  return padded;
}

/** meshio reads no arrays of text, so that a text is the name of an array. ParaView lists those under Information. */
function noteArrays({ units, diagnostics }: Solution): string[] {
  const ofUnits = units ? [`length unit ${units.length}`, `force unit ${units.force}`] : [];
  const ofWarnings = diagnostics.map(({ code, message }) => `warning ${code}: ${message}`);
  return [...ofUnits, ...ofWarnings].map((text) => dataArray(text, Int32Array.of(1)));
}

/** Displacement, stress and the contact fields at the nodes. Those are 0 off the slave surfaces. */
export function toVtu(solution: Solution): string {
  requireSolution(solution);
  const { bodies, contacts, certificate } = solution;
  const d = bodies[0].mesh.dimension;
  const offsets = [0];
  bodies.forEach(({ mesh }, b) => offsets.push(offsets[b] + nodeCount(mesh)));
  const nodes = offsets[bodies.length];
  const connectivity: number[] = [];
  const ends: number[] = [];
  const types: number[] = [];
  const owners: number[] = [];
  bodies.forEach(({ mesh }, b) =>
    forEachCell(mesh, (cell, element) => {
      for (const node of cell) connectivity.push(offsets[b] + node);
      ends.push(connectivity.length);
      types.push(CELL_TYPES[element]);
      owners.push(b);
    }),
  );

  // A node in two contacts shows the one that presses harder.
  const points = contacts
    .flatMap(({ slaveBody, points }) => points.map((point) => ({ point, node: offsets[slaveBody] + point.node })))
    .sort((a, b) => a.point.pressure - b.point.pressure);
  const contactFields = Object.entries(CONTACT_FIELDS).map(([name, [components, read]]) => {
    const values = new Float64Array(components * nodes);
    for (const { point, node } of points) values.set(read(point), components * node);
    return dataArray(name, values, components);
  });
  const stresses = bodies.map(stressOf);

  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">',
    '<UnstructuredGrid>',
    '<FieldData>',
    dataArray('certificate', Float64Array.of(certificate.max)),
    ...bodies.map(({ name }, b) => dataArray(`body ${name}`, Int32Array.of(b))),
    ...noteArrays(solution),
    '</FieldData>',
    `<Piece NumberOfPoints="${nodes}" NumberOfCells="${types.length}">`,
    '<PointData Scalars="von_mises" Vectors="displacement">',
    dataArray('displacement', inSpace(concatenate(bodies.map(({ displacement }) => displacement)), d), 3),
    dataArray('stress', concatenate(stresses.map(({ components }) => components)), 6),
    dataArray('von_mises', concatenate(stresses.map(({ vonMises }) => vonMises))),
    ...contactFields,
    '</PointData>',
    `<CellData>${dataArray('body', Int32Array.from(owners))}</CellData>`,
    `<Points>${dataArray('points', inSpace(concatenate(bodies.map(({ mesh }) => mesh.coordinates)), d), 3)}</Points>`,
    '<Cells>',
    dataArray('connectivity', Int32Array.from(connectivity)),
    dataArray('offsets', Int32Array.from(ends)),
    dataArray('types', Uint8Array.from(types)),
    '</Cells>',
    '</Piece>',
    '</UnstructuredGrid>',
    '</VTKFile>\n',
  ].join('\n');
}
