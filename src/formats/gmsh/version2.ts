// The sections of MSH 2. Each starts with a count in text, even in a binary file.
import { type ElementBlock, elementType, type GmshFile, type SectionReaders, skipParameters } from './contents.js';
import type { Cursor } from './cursor.js';

/** An element in several physical groups is listed once for each. */
function merged(blocks: readonly ElementBlock[]): ElementBlock[] {
  const kept = new Map<string, ElementBlock[]>();
  for (const block of blocks) {
    const { type, entity, nodes, groups } = block;
    const key = `${type.name} ${entity} ${nodes.length} ${nodes.slice(0, type.nodes).join()}`;
    const twin = kept.get(key)?.find((other) => other.nodes.every((node, k) => node === nodes[k]));
    if (twin) twin.groups.push(...groups);
    else kept.set(key, [...(kept.get(key) ?? []), block]);
  }
  return [...kept.values()].flat();
}

export function version2(cursor: Cursor, file: GmshFile): SectionReaders {
  function count(): number {
    const { binary } = cursor;
    cursor.binary = undefined;
    const value = cursor.checked(cursor.int(), 3);
    if (binary) cursor.line();
    cursor.binary = binary;
    return value;
  }

  function nodes(areParametric: boolean): void {
    for (let left = count(); left > 0; left--) {
      file.readNode(cursor, cursor.int());
      if (!areParametric) continue;
      const dimension = cursor.int();
      cursor.int(); // the entity's tag
      skipParameters(cursor, dimension === 3 ? 0 : dimension);
    }
  }

  function elements(): void {
    const blocks = new Map<string, ElementBlock>();
    function element(number: number, tagCount: number): void {
      const tags = Array.from({ length: cursor.checked(tagCount) }, () => cursor.int());
      // The third tag counts the element's partitions, of which the first owns it.
      const [group = 0, entity = 0, , owner = 0] = tags;
      if (owner > 0) file.partitions.add(owner);
      const key = `${number} ${group} ${entity}`;
      const block = blocks.get(key) ?? {
        type: elementType(cursor, number),
        entity,
        groups: group ? [Math.abs(group)] : [],
        nodes: [],
      };
      blocks.set(key, block);
      file.readElement(cursor, block, () => cursor.int());
    }
    let left = count();
    while (left > 0) {
      // In text each element has its own header; in binary a run of them shares one.
      const first = cursor.int();
      const second = cursor.int();
      const tagCount = cursor.int();
      const number = cursor.binary ? first : second;
      const run = cursor.binary ? second : 1;
      if (run < 1 || run > left) throw cursor.fault(`A run of ${run} elements does not fit their count.`);
      for (let k = 0; k < run; k++) {
        if (cursor.binary) cursor.int(); // the element's tag
        element(number, tagCount);
      }
      left -= run;
    }
    file.blocks = [...file.blocks, ...merged([...blocks.values()])];
  }

  return { $nodes: () => nodes(false), $parametricnodes: () => nodes(true), $elements: elements };
}
