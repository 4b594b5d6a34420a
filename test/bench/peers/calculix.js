// One of our models as a CalculiX job, with penalty contact in one increment.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { forEachCell, nodeCount, pointOf } from '../../../dist/mesh/mesh.js';
import { faceKey } from '../../../dist/mesh/topology.js';
import { prepare } from '../../../dist/node/index.js';
import { measure, scratch } from '../measure.js';
import { FRICTION, POISSON, YOUNG } from '../problems.js';

/** CalculiX updates the geometry, so the load is scaled down and the forces back up. */
const SCALE = 1e-3;
/** The softest, and so the quickest, penalty whose forces are within 2 %. */
const PENALTY = 100 * YOUNG;
/** CalculiX's name for each element, and our nodes in its order: those of the cell, and those of each of its faces. */
const ELEMENTS = {
  hex8: { type: 'C3D8', order: '01234567', faces: ['0123', '4567', '0145', '1256', '2367', '0347'] },
  tet4: { type: 'C3D4', order: '0123', faces: ['012', '013', '123', '023'] },
  tet10: { type: 'C3D10', order: '0123456798', faces: ['012456', '013479', '123589', '023678'] },
};

/** CalculiX has no rigid planes. A clamped brick stands for one. */
function withPlate({ bodies, contacts: [contact] }) {
  if (typeof contact.master === 'string') return { bodies, contacts: [contact] };
  const plate = {
    name: 'plate',
    material: bodies[0].material,
    supports: [{ on: ['zmin', 'zmax'], displacement: [0, 0, 0] }],
    mesh: { box: { min: [-1, -1, -1], max: [2, 2, 0], cells: [1, 1, 1], element: 'hex8' } },
  };
  return { bodies: [...bodies, plate], contacts: [{ ...contact, master: 'plate.zmax' }] };
}

async function deckOf(model) {
  const { problem, contacts } = await prepare(withPlate(model));
  const lines = [];
  const supports = [];
  let nodes = 1;
  let cells = 0;
  problem.bodies.forEach(({ mesh, fixed, prescribed }, b) => {
    const name = b ? 'MASTER' : 'SLAVE';
    const facets = contacts[0][name.toLowerCase()].faces;
    const wanted = new Set(facets.map((facet) => faceKey(mesh.patches?.get(facet).nodes ?? facet)));
    const surface = [];
    const { type, order, faces } = ELEMENTS[mesh.blocks[0].element];
    lines.push('*NODE');
    for (let n = 0; n < nodeCount(mesh); n++) {
      lines.push([nodes + n, ...[...pointOf(mesh, n)].map((x) => x.toExponential(10))].join());
    }
    lines.push(`*ELEMENT,TYPE=${type},ELSET=ALL`);
    forEachCell(mesh, (cell) => {
      lines.push([++cells, ...[...order].map((a) => nodes + cell[a])].join());
      faces.forEach(
        (face, f) => wanted.has(faceKey([...face].map((a) => cell[a]))) && surface.push(`${cells},S${f + 1}`),
      );
    });
    const held = [...fixed.keys()].filter((i) => fixed[i]);
    lines.push(
      `*SURFACE,NAME=${name}`,
      ...surface,
      `*NSET,NSET=HELD${b}`,
      ...held.flatMap((i) => (i % 3 ? [] : `${nodes + i / 3},`)),
    );
    for (const i of held) {
      supports.push(
        [nodes + Math.floor(i / 3), (i % 3) + 1, (i % 3) + 1, (SCALE * prescribed[i]).toExponential(10)].join(),
      );
    }
    nodes += nodeCount(mesh);
  });
  return `${lines.join('\n')}
*MATERIAL,NAME=BODY
*ELASTIC
${YOUNG},${POISSON}
*SOLID SECTION,ELSET=ALL,MATERIAL=BODY
*SURFACE INTERACTION,NAME=COULOMB
*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR
${PENALTY},1e-9
*FRICTION
${FRICTION},${PENALTY}
*CONTACT PAIR,INTERACTION=COULOMB,TYPE=SURFACE TO SURFACE
SLAVE,MASTER
*STEP
*STATIC
1.,1.
*BOUNDARY
${supports.join('\n')}
*NODE PRINT,NSET=HELD0,TOTALS=ONLY
RF
*END STEP
`;
}

/** Python reports the time and the peak memory of its child. */
const TIMER = `import json, resource, subprocess
log = subprocess.run(['ccx', 'job'], capture_output=True, text=True).stdout
assert 'Job finished' in log, log[-2000:]
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps({'seconds': used.ru_utime + used.ru_stime, 'peakMiB': used.ru_maxrss // 1024, 'iterations': log.count('Factoring the system')}))`;

export async function calculix(model) {
  writeFileSync(join(scratch, 'job.inp'), await deckOf(model));
  const result = measure(['python3', '-c', TIMER]);
  const [x, y, z] = readFileSync(join(scratch, 'job.dat'), 'utf8')
    .trim()
    .split(/\s+/)
    .slice(-3)
    .map((word) => word / SCALE);
  return { ...result, normalForce: -z, tangentialForce: Math.hypot(x, y) };
}
