import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { block, cross, dot, indicesWhere, subtract } from '../../src/linalg/vector.js';
import { toVtu } from '../../src/node/io.js';
import { pressedBlocks } from '../models.js';

test("a wedge's first triangle faces its second, as VTK 9.7 defines it", async () => {
  const mesh = { file: join(import.meta.dirname, 'meshes/4.1-text.msh') };
  const supports = [{ on: 'xmin', displacement: [0, 0, 0] }];
  const vtu = toVtu(await solve({ bodies: [{ name: 'bar', mesh, material: { young: 1, poisson: 0 }, supports }] }));
  const bytesOf = (name) =>
    Uint8Array.from(Buffer.from(new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(vtu)[1], 'base64').subarray(4));
  const points = new Float64Array(bytesOf('points').buffer);
  const nodes = new Int32Array(bytesOf('connectivity').buffer);
  const ends = new Int32Array(bytesOf('offsets').buffer);
  const types = bytesOf('types');
  const volumes = indicesWhere(types.length, (cell) => types[cell] === 13).map((cell) => {
    const [a, b, c, above] = [...nodes.subarray(ends[cell] - 6, ends[cell])].map((node) => block(points, 3, node));
    return dot(cross(subtract(b, a), subtract(c, a)), subtract(above, a)) / 2;
  });
  expect(volumes).toEqual([expect.closeTo(0.5, 9), expect.closeTo(0.5, 9)]);
});

test('the units and the warnings are named in the field data', async () => {
  const model = { ...pressedBlocks({ element: 'quad4' }), units: { length: 'mm', force: 'kN' } };
  const diagnostics = [{ code: 'doubtful-input', message: '"x < 1"\n& more' }];
  const [fields] = /<FieldData>.*<\/FieldData>/s.exec(toVtu({ ...(await solve(model)), diagnostics }));
  expect([...fields.matchAll(/Name="([^"]*)"/g)].map(([, name]) => name).slice(-3)).toEqual([
    'length unit mm',
    'force unit kN',
    'warning doubtful-input: &quot;x &lt; 1&quot; &amp; more',
  ]);
});
