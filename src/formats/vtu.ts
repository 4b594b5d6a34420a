// VTK's XML format for unstructured grids, which ParaView opens. All bodies go into one piece.
import { concatenate, range } from '../linalg/vector.js';
import { CELLS, type ElementName } from '../mesh/cells.js';
import { faceKey } from '../mesh/topology.js';
import { stressedRegions } from '../solve/body-stress.js';
import { forEachCell, nodeCount } from '../mesh/mesh.js';
import type { ContactPoint } from '../solve/contact-results.js';
import { requireSolution, type Solution } from '../solve/solution.js';
import { escapeHtml } from '../runtime/html.js';

type Values = Float64Array | Int32Array | Uint8Array;

const VTK_HEX_EDGES = '01 12 23 30 45 56 67 74 04 15 26 37';
const VTK_WEDGE_EDGES = '01 12 20 34 45 53 03 14 25';

/**
 * VTK's number for each element, and its further nodes in VTK's order, each by the corners whose middle it is. The corners are in
 * our order. For linear wedges that holds in VTK 9.7; VTK 9.5 wants the triangles the other way round.
 */
const VTK_CELLS: Readonly<Record<ElementName, readonly [type: number, middles?: string]>> = {
  tri3: [5],
  quad4: [9],
  tet4: [10],
  hex8: [12],
  wedge6: [13],
  pyramid5: [14],
  tri6: [22, '01 12 20'],
  quad8: [23, '01 12 23 30'],
  quad9: [28, '01 12 23 30 0123'],
  tet10: [24, '01 12 20 03 13 23'],
  hex20: [25, VTK_HEX_EDGES],
  hex27: [29, `${VTK_HEX_EDGES} 0374 1265 0154 3267 0123 4567 01234567`],
  wedge15: [26, VTK_WEDGE_EDGES],
  wedge18: [32, `${VTK_WEDGE_EDGES} 0143 1254 2035`],
};

/** The places of an element's nodes, in VTK's order. */
function vtkOrder(element: ElementName): number[] {
  const { parents, linear } = CELLS[element];
  const keys = parents.map(faceKey);
  const middles = VTK_CELLS[element][1]?.split(' ') ?? [];
  return [
    ...range(CELLS[linear].nodes.length),
    ...middles.map((corners) => keys.indexOf(faceKey([...corners].map(Number)))),
  ];
}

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
  // Each material has nodes of its own, so that the stress can jump between two.
  const regions = bodies.flatMap((body, b) => stressedRegions(body).map((region) => ({ ...region, body: b })));
  const connectivity: number[] = [];
  const ends: number[] = [];
  const types: number[] = [];
  const owners: typeof regions = [];
  /** For each node of each body, its places in the file. */
  const copies = bodies.map(({ mesh }) => range(nodeCount(mesh)).map((): number[] => []));
  let nodes = 0;
  for (const region of regions) {
    for (const cells of region.mesh.blocks) {
      const order = vtkOrder(cells.element);
      forEachCell({ blocks: [cells] }, (cell, element) => {
        for (const a of order) connectivity.push(nodes + cell[a]);
        ends.push(connectivity.length);
        types.push(VTK_CELLS[element][0]);
        owners.push(region);
      });
    }
    Array.from(region.nodes).forEach((node, k) => copies[region.body][node].push(nodes + k));
    nodes += region.nodes.length;
  }

  // A node in two contacts shows the one that presses harder.
  const points = contacts
    .flatMap(({ slaveBody, points }) =>
      points.flatMap((point) => copies[slaveBody][point.node].map((node) => ({ point, node }))),
    )
    .sort((a, b) => a.point.pressure - b.point.pressure);
  const contactFields = Object.entries(CONTACT_FIELDS).map(([name, [components, read]]) => {
    const values = new Float64Array(components * nodes);
    for (const { point, node } of points) values.set(read(point), components * node);
    return dataArray(name, values, components);
  });
  const cellField = (key: 'body' | 'region'): string =>
    dataArray(
      key,
      Int32Array.from(owners, (owner) => owner[key]),
    );
  const hasRegions = bodies.some((body) => body.regions);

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
    dataArray('displacement', inSpace(concatenate(regions.map(({ displacement }) => displacement)), d), 3),
    dataArray('stress', concatenate(regions.map(({ components }) => components)), 6),
    dataArray('von_mises', concatenate(regions.map(({ vonMises }) => vonMises))),
    ...contactFields,
    '</PointData>',
    `<CellData>${cellField('body')}${hasRegions ? cellField('region') : ''}</CellData>`,
    `<Points>${dataArray('points', inSpace(concatenate(regions.map(({ mesh }) => mesh.coordinates)), d), 3)}</Points>`,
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
