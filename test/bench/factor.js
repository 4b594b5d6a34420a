// Our side of the race: analysis and factorisation of the peer's matrix, cold, in a process of its own.
import '../../dist/node/platform.js';
import { isotropic } from '../../dist/elasticity/material.js';
import { assembleStiffness } from '../../dist/elasticity/stiffness.js';
import { kernelVariant } from '../../dist/kernels/kernels.js';
import { analyze } from '../../dist/linalg/analysis.js';
import { factorize } from '../../dist/linalg/cholesky.js';
import { locate, multiply } from '../../dist/linalg/sparse.js';
import { maxNorm, subtract } from '../../dist/linalg/vector.js';
import { boxMesh } from '../../dist/mesh/box.js';
import { facesOf, nodesOf } from '../../dist/mesh/mesh.js';
import { finish } from '../../dist/runtime/task.js';

const cells = process.argv[2].split('x').flatMap((nodes) => (nodes > 1 ? [nodes - 1] : []));
const d = cells.length;
const mesh = boxMesh({ min: cells.map(() => 0), max: cells, cells, element: d === 2 ? 'quad4' : 'hex8' });
const K = finish(assembleStiffness(mesh, isotropic(200, 0.3)));
// As in the peer, every cell holds its nodes on the top face by a spring.
for (const face of facesOf(mesh, [d === 2 ? 'ymax' : 'zmax'])) {
  for (const node of nodesOf([face]))
    for (let k = 0; k < d; k++) K.values[d * d * locate(K, node, node) + (d + 1) * k] += 200;
}

const start = performance.now();
const analysis = analyze(K, mesh.coordinates);
const analysed = performance.now();
const factor = finish(factorize(K, analysis));
const factored = performance.now();

const ones = new Float64Array(mesh.coordinates.length).fill(1);
console.log(
  JSON.stringify({
    ordering: `dissection, ${kernelVariant()}`,
    n: ones.length,
    analyse: (analysed - start) / 1000,
    factor: (factored - analysed) / 1000,
    flops: analysis.flops,
    residual: maxNorm(subtract(multiply(K, factor.solve([ones])[0]), ones)),
    peakMiB: Math.round(process.resourceUsage().maxRSS / 1024),
  }),
);
