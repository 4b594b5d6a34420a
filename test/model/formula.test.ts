import { expect, test } from 'vitest';
import { compileFormula } from '../../src/model/formula.js';

test.each([
  ['0.06 - 0.15 x', 'length', -0.24],
  ['-x^2 + y z / 2', 'number', 2],
  ['x (1 - y)', 'number', -4],
  ['x (1 - y)^2', 'number', 8],
  ['3x(1 - y)^2', 'number', 24],
  ['2^x (1 - y)', 'number', -8],
  ['pi (1 - y)^2', 'number', 4 * Math.PI],
  ['max (x, y) y (1 - x)^2', 'number', 9],
  ['800 x (1 - x) y', 'number', -4800],
  ['800 x y (1 - x) (1 - y)', 'number', 9600],
  ['2 kPa x (1 - y)^2', 'stress', 16000],
  ['z / x (1 - y)', 'number', -1],
  ['max(x, y, z) + sin(pi / 2) + sin(30 deg)', 'number', 5.5],
  ['x < 3 and y >= 3 ? 1 : 2', 'number', 1],
  ['210 GPa', 'stress', 2.1e11],
  ['5 N/mm^2', 'stress', 5e6],
  ['2 MPa * x + 1 kPa', 'stress', 4.001e6],
  ['x > 1 mm ? 1 bar : 0', 'stress', 1e5],
  ['x + 2 mm', 'length', 2.002],
  ['7850 kg/m^3 * 9.81 m/s^2', 'force per volume', 77008.5],
  ['30 ksi / (1 psi)', 'number', 3e4],
  ['2 kpsi + 1 Mpsi', 'stress', 1_002_000 * 6894.75729276459],
  ['5 N/mm2', 'stress', 5e6],
  ['7850 kg/m3 * 9.81 m/s2', 'force per volume', 77008.5],
  ['2.1*10**3', 'stress', 2100],
  ['100 * cos(60 deg)', 'stress', 50],
  ['100 * (1 - x/(8 m))', 'stress', 75],
  ['100 * x / (8 m)', 'stress', 25],
  ['100 * (x > 1 cm)', 'stress', 100],
  ['1 +\n 1', 'number', 2],
  ['1 − 2 × 3·x', 'number', -11],
])('%j is a %s of %d at (2, 3, 4)', async (text, kind, value) => {
  expect((await compileFormula(text, kind)).evaluate([2, 3, 4]) / value).toBeCloseTo(1, 12);
});

test.each([
  ['1 +', /Unexpected end/],
  ['0.1 x / L', /No name "L"/],
  ['210 gpa', /No name "gpa"/],
  ['210 mm', /not a stress/],
  ['30 deg', /not a stress/],
  ['x + 2 mm', /not a stress/],
  ['2 mm * x', /not a stress/],
  ['x * 1 N / (1 s)', /not a stress/],
  ['2 pii', /Did you mean "pi"\?$/],
  ['1 MPa + 1', /different units/],
  ['sin(1, 2)', /one argument/],
  ['x (1, 2)', /one value/],
  ['x'.repeat(3000), /2000 characters/],
  ...['import("fs")', 'evaluate("1")', 'constructor(1)', 'createUnit("a")'].map((text) => [text, /No function/]),
  ...['a = 1', 'f(x) = x', '[1, 2]', '"text"', 'x.constructor', '1; 2', '1:1e9', '1e9!', '{a: 1}', 'true', ''].map(
    (text) => [text, /only compute a number/],
  ),
])('%j is refused', async (text, message) => {
  await expect(compileFormula(text, 'stress')).rejects.toThrow(message);
});

test.each([
  ['2.1 e+11', 2.1e11],
  ['2.1e +11', 2.1e11],
  ['2.1e+ 11', 2.1e11],
  ['2.1 E11', 2.1e11],
  ['2. e-3 x', 4e-3],
  ['1 kN / 20 mm^2', 5e7],
  ['x / (2 y)', 1 / 3],
  ['1/2 x', 1],
  ['2 * x * 100', 400],
  ['2 x - 100', -96],
  ['2 e^-1', 2 / Math.E],
])('%j is %d beyond doubt', async (text, value) => {
  const { evaluate, doubts } = await compileFormula(text, 'stress');
  expect(evaluate([2, 3, 4]) / value).toBeCloseTo(1, 12);
  expect(doubts).toEqual([]);
});

test.each([
  ['x/2 mm', 1000, /all of "2 mm" divides/],
  ['x / 2 y', 1 / 3, /all of "2 y" divides/],
  ['x / 2 pi', 1 / Math.PI, /all of "2 pi" divides/],
  ['2 e + 1', 2 * Math.E + 1, /Euler/],
  ['2.1 x 10^3', 4200, /the coordinate/],
  ['2.1 x 1e3', 4200, /the coordinate/],
  ['2 x 100', 400, /the coordinate/],
  ['(1 + 1) mm x .5', 0.002, /the coordinate/],
  ['0.1 Mm', 1e5, /megametres/],
])('%j is %d, with a doubt', async (text, value, doubt) => {
  const { evaluate, doubts } = await compileFormula(text, 'length');
  expect(evaluate([2, 3, 4]) / value).toBeCloseTo(1, 12);
  expect(doubts).toEqual([expect.stringMatching(doubt)]);
});

test.each(['0,3', '210 000', '210,000 MPa', '1 1/2 bar'])('%j is refused with advice on numbers', async (text) => {
  await expect(compileFormula(text, 'stress')).rejects.toThrow(/with a decimal point/);
});
