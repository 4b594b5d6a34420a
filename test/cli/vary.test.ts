import { expect, test } from 'vitest';
import { gridOf } from '../../src/cli/vary.js';
import { InputError } from '../../src/runtime/errors.js';

const doubtsOn = (values) => gridOf([`k=${values}`], '.').diagnostics.map(({ message }) => message);

test('0,15 is told how to write either meaning without a remark', () => {
  expect(doubtsOn('0,15')).toEqual([expect.stringMatching(/as in 0\.15\. .* write 0\.0,15\.$/)]);
  expect(['0.15', '0.0,15'].flatMap(doubtsOn)).toEqual([]);
});

test('a key that stands twice in a value warns', () => {
  expect(doubtsOn('{"a":1},{"a":1,"a":2}')).toEqual([expect.stringMatching(/Value 2: .*"a" stands a second time/)]);
});

test('a value that is nested too deeply is refused', () => {
  const read = () => doubtsOn('['.repeat(20_000) + ']'.repeat(20_000));
  expect(read).toThrow(InputError);
  expect(read).toThrow(/^.{0,400}limit of 200/);
});

test('what is no JSON stays text', () => {
  expect(gridOf(['k=ssn,2 GPa,1/2,true,[1,2]'], '.').grid.k.values).toEqual(['ssn', '2 GPa', '1/2', true, [1, 2]]);
});
