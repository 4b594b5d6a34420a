// The sections of MSH 4.1 and of 4.0, which orders its headers otherwise and keeps each tag beside its node.
import { elementType, type GmshFile, type SectionReaders, skipParameters } from './contents.js';
import type { Cursor } from './cursor.js';

export function version4(cursor: Cursor, file: GmshFile, isVersion40: boolean): SectionReaders {
  const groupsByEntity = new Map<string, number[]>();
  const borders = new Set<string>();
  const int = (): number => cursor.int();
  const size = (): number => cursor.size();
  const tag = isVersion40 ? int : size;

  function entities(arePartitioned: boolean): void {
    const partitionCount = arePartitioned ? size() : 1;
    if (arePartitioned) cursor.list(() => [int(), int()]); // ghost entities
    // The numbers of points, curves, surfaces and volumes.
    const counts = Array.from({ length: 4 }, () => cursor.checked(size()));
    counts.forEach((count, dimension) => {
      for (let k = 0; k < count; k++) {
        const entity = int();
        let parentDimension = dimension;
        let partitions: number[] = [];
        if (arePartitioned) {
          parentDimension = int();
          int(); // the parent's tag
          partitions = cursor.list(int);
        }
        // An entity between partitions names those on both sides, even if the file has only one.
        if (partitionCount > 1 && partitions.length === 1) file.partitions.add(partitions[0]);
        cursor.skipDoubles(dimension === 0 && !isVersion40 ? 3 : 6); // a point's place, or a bounding box
        groupsByEntity.set(`${dimension} ${entity}`, [...new Set(cursor.list(int).map(Math.abs))]);
        if (parentDimension !== dimension) borders.add(`${dimension} ${entity}`);
        if (dimension > 0) cursor.list(int); // its boundary
      }
    });
  }

  /** Reads the blocks of a section. `kind` is the type of the elements, or whether the nodes are parametric. */
  function blocks(read: (dimension: number, entity: number, kind: number, count: number) => void): void {
    const blockCount = cursor.checked(size());
    const total = cursor.checked(size());
    if (!isVersion40) {
      size(); // the lowest tag
      size(); // the highest tag
    }
    let found = 0;
    for (let b = 0; b < blockCount; b++) {
      const first = int();
      const second = int();
      const kind = int();
      const count = cursor.checked(size(), 2);
      const dimension = isVersion40 ? second : first;
      const entity = isVersion40 ? first : second;
      read(dimension, entity, kind, count);
      found += count;
    }
    if (found !== total) throw cursor.fault(`The header promises ${total} entries, and the blocks hold ${found}.`);
  }

  return {
    $entities: () => entities(false),
    $partitionedentities: () => entities(true),
    $nodes: () =>
      blocks((dimension, _, areParametric, count) => {
        const tags = isVersion40 ? [] : Array.from({ length: count }, tag);
        for (let k = 0; k < count; k++) {
          file.readNode(cursor, isVersion40 ? tag() : tags[k]);
          if (areParametric) skipParameters(cursor, dimension);
        }
      }),
    $elements: () =>
      blocks((dimension, entity, number, count) => {
        const groups = groupsByEntity.get(`${dimension} ${entity}`) ?? [];
        const block = {
          type: elementType(cursor, number),
          entity,
          groups,
          nodes: [],
          isBorder: borders.has(`${dimension} ${entity}`),
        };
        for (let k = 0; k < count; k++) {
          tag(); // the element's own
          file.readElement(cursor, block, tag);
        }
        if (count > 0) file.blocks.push(block);
      }),
  };
}
