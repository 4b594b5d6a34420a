// The sections of MSH 4.1 and of 4.0, which orders its headers otherwise and keeps each tag beside its node.
import { range } from '../../linalg/vector.js';
import { elementType, type GmshFile, type SectionReaders, skipParameters } from './contents.js';
import type { Cursor } from './cursor.js';

export function version4(cursor: Cursor, file: GmshFile, isOld: boolean): SectionReaders {
  const groupsOf = new Map<string, number[]>();
  const borders = new Set<string>();
  const int = (): number => cursor.int();
  const size = (): number => cursor.size();
  const tag = isOld ? int : size;

  function entities(arePartitioned: boolean): void {
    const partitionCount = arePartitioned ? size() : 1;
    if (arePartitioned) cursor.list(() => [int(), int()]); // ghost entities
    range(4)
      .map(() => cursor.checked(size()))
      .forEach((count, dimension) => {
        for (let k = 0; k < count; k++) {
          const entity = int();
          const [parentDimension] = arePartitioned ? [int(), int()] : [dimension]; // and the parent's tag
          const partitions = arePartitioned ? cursor.list(int) : [];
          // An entity between partitions names those on both sides, even if the file has only one.
          if (partitionCount > 1 && partitions.length === 1) file.partitions.add(partitions[0]);
          cursor.skipDoubles(dimension === 0 && !isOld ? 3 : 6);
          groupsOf.set(`${dimension} ${entity}`, [...new Set(cursor.list(int).map(Math.abs))]);
          if (parentDimension !== dimension) borders.add(`${dimension} ${entity}`);
          if (dimension > 0) cursor.list(int); // its boundary
        }
      });
  }

  /** Reads the blocks of a section. `kind` is the type of the elements, or whether the nodes are parametric. */
  function blocks(read: (dimension: number, entity: number, kind: number, count: number) => void): void {
    const blockCount = cursor.checked(size());
    const total = cursor.checked(size());
    if (!isOld) void [size(), size()]; // the range of the tags
    let found = 0;
    for (let b = 0; b < blockCount; b++) {
      const first = int();
      const second = int();
      const kind = int();
      const count = cursor.checked(size(), 2);
      read(isOld ? second : first, isOld ? first : second, kind, count);
      found += count;
    }
    if (found !== total) throw cursor.fault(`The header promises ${total} entries, and the blocks hold ${found}.`);
  }

  return {
    $entities: () => entities(false),
    $partitionedentities: () => entities(true),
    $nodes: () =>
      blocks((dimension, _, areParametric, count) => {
        const tags = isOld ? [] : Array.from({ length: count }, tag);
        for (let k = 0; k < count; k++) {
          file.readNode(cursor, isOld ? tag() : tags[k]);
          if (areParametric) skipParameters(cursor, dimension);
        }
      }),
    $elements: () =>
      blocks((dimension, entity, number, count) => {
        const groups = groupsOf.get(`${dimension} ${entity}`) ?? [];
        const block = {
          type: elementType(cursor, number),
          entity,
          groups,
          nodes: [],
          isBorder: borders.has(`${dimension} ${entity}`),
        };
        for (let k = 0; k < count; k++) {
          tag();
          file.readElement(cursor, block, tag);
        }
        if (count > 0) file.blocks.push(block);
      }),
  };
}
